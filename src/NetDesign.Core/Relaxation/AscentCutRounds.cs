using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;
using NetDesign.Routing;

namespace NetDesign.Relaxation;

/// <summary>Strengthens an ascent's root with the cuts that its fractional design violates, where that pays.</summary>
internal static class AscentCutRounds
{
    /// <summary>
    /// No round starts this much work after the last one that made good progress. Where passes are slow the
    /// tree gains little, so the rounds may go on for the work of a number of passes.
    /// </summary>
    private const double MostWork = 2e6, MostPasses = 4000;

    private static readonly Rules LevelRules = new(LeastGain: 0.004, SearchFactor: 1, Rounds: 25, Stalls: 3, KeptSlack: 0.1, Progress: 0.01);

    /// <summary>Sums need many cutsets to choose their parts from.</summary>
    private static readonly Rules SumRules = LevelRules with { LeastGain = 0.002, SearchFactor = 3 };

    /// <summary>Cuts on flows about halve the nodes a second.</summary>
    private static readonly Rules FlowRules = LevelRules with { LeastGain = 0.012, SearchFactor = 2 };

    /// <summary>Where covers alone are asked for, they decide the bound, and their random search keeps finding more.</summary>
    private static readonly Rules CoverRules = FlowRules with { SearchFactor = 4, Rounds = 60, Stalls = 10, KeptSlack = 0.02 };

    /// <summary>Without flows the cuts are the whole bound, and no tree will add much to it.</summary>
    private static readonly Rules FlowlessRules =
        new(LeastGain: 0, SearchFactor: 4, Rounds: 400, Stalls: 8, KeptSlack: 0.03, Progress: 0.0003);

    private static readonly AscentPlan RoundPlan = new(300, 0.07, 0.025);
    private static readonly AscentPlan LastPlan = new(600, 0.025, 0.015);

    /// <summary>
    /// Returns the better of <paramref name="start"/> and a root with more cuts, and leaves the bounder set up for it.
    /// </summary>
    public static Relaxed Strengthen(
        AscentBounder bounder, Domain domain, Relaxed start, CutKinds kinds, double cutoff, WorkMeter meter, Action<double> progress,
        Router? router = null)
    {
        var model = bounder.Model;
        if (start.Bound >= cutoff || meter.IsCancelled)
            return start;

        var separator = new CutSeparator(model, meter) { Router = router };
        var withFlows = kinds.HasFlag(CutKinds.Covers);
        var rules = model.Flows.Length == 0 ? FlowlessRules
            : kinds == CutKinds.Covers ? CoverRules
            : kinds.HasFlag(CutKinds.Sums) ? SumRules
            : withFlows ? FlowRules : LevelRules;
        var earlier = bounder.Cuts;
        Array.ForEach(earlier, cut => separator.Pool.Add(cut));
        var worthwhile = rules.LeastGain * start.Estimate!.Costs.Sum();
        var (point, best, stalls) = (Multipliers.Of(start.Estimate), start.Bound, 0);
        var mostWork = Math.Max(MostWork, MostPasses * bounder.PassWork);
        var workLimit = meter.Spent + mostWork;
        for (var round = 0; round < rules.Rounds && meter.Spent < workLimit && stalls < rules.Stalls && !meter.IsCancelled; round++)
        {
            var (record, before) = (new AscentRecord(model, withFlows), meter.Spent);
            var (bound, climbed, _) = bounder.Climb(domain, point, bounder.Paced(RoundPlan), cutoff, record);
            point = Multipliers.Of(climbed!);
            stalls = round > 0 && bound - best < Math.Max(0.1 * worthwhile, rules.Progress * (best - start.Bound)) ? stalls + 1 : 0;
            workLimit = bound > best * (1 + rules.Progress) ? meter.Spent + mostWork : workLimit;
            progress(best = Math.Max(best, bound));
            if (best >= cutoff || (round >= 2 && best - start.Bound < worthwhile / 2))
                break;
            record.Fill(separator.Point);
            var searchWork = Math.Max(50 * model.Nodes, rules.SearchFactor * (meter.Spent - before));
            var found = separator.Separate(new(kinds, searchWork, 2 * model.Nodes)).Except(bounder.Cuts).ToList();
            if (found.Count == 0)
                break;
            int[] kept = [.. Enumerable.Range(0, bounder.Cuts.Length)
                .Where(cut => bounder.Cuts[cut].Definition.IsStated()
                    || point.CutPrices[cut] > 0 || separator.Point.Violation(bounder.Cuts[cut]) > -rules.KeptSlack)];
            point =
                point with { CutPrices = [.. kept.Select(cut => point.CutPrices[cut]), .. new float[found.Count]] };
            bounder.Cuts = [.. kept.Select(cut => bounder.Cuts[cut]), .. found];
        }

        if (best - start.Bound >= worthwhile || best >= cutoff)
        {
            var result = bounder.Climb(domain, point, bounder.Paced(LastPlan), cutoff);
            best = Math.Max(best, result.Bound);

            // Every node without a warm start would begin where this climb ended.
            if (result.Bound > start.Bound)
            {
                bounder.Root = Multipliers.Of(result.Estimate!);
                return result with { Bound = best };
            }
        }

        bounder.Cuts = earlier;
        return bounder.Certify(domain, start.Estimate) with { Bound = best };
    }

    /// <summary>How much a kind of cut is worth trying for.</summary>
    /// <param name="LeastGain">
    /// Cuts slow every later pass. They must raise the bound by this share of the cost of capacity.
    /// </param>
    /// <param name="SearchFactor">A round searches for cuts this many times as long as it climbed.</param>
    /// <param name="Rounds">The most rounds.</param>
    /// <param name="Stalls">The most rounds in a row that gain little.</param>
    /// <param name="KeptSlack">
    /// A cut without a price stays while its slack is below this, because branching may soon violate it.
    /// </param>
    /// <param name="Progress">
    /// A round makes good progress if it raises the bound by this share, and stalls if it adds less to the gain so far.
    /// </param>
    private sealed record Rules(double LeastGain, double SearchFactor, int Rounds, int Stalls, double KeptSlack, double Progress);
}
