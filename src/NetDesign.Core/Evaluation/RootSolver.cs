using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Evaluation;

/// <summary>Bounds the root, and by what it measures there chooses the bounder for the whole tree.</summary>
internal sealed class RootSolver(FlowModel model, RunSettings settings, Findings findings, WorkMeter meter)
{
    /// <summary>The compact master is tried where used links average this many levels, or some capacity exists already.</summary>
    private static readonly double ManyLevels = Tune.Get("manylevels", 3);

    /// <summary>It must have at most this many flow columns.</summary>
    private const long MostCompactColumns = 200_000;

    /// <summary>It is given up if, before its cuts, it trails the ascent by more than this share.</summary>
    private static readonly double MostCompactLag = Tune.Get("lag", 0.04);

    private static readonly double CompactCutWork = Tune.Get("cutwork", 3e6);

    /// <summary>The bounder that a guide prescribes, for a worker that did not solve the root itself.</summary>
    public IBounder BounderFor(RootGuide guide)
    {
        if (settings.Method != SolveMethod.Auto)
            return SimplexBounder.ForMethod(model, settings.Method, meter);
        if (guide.IsCompact)
            return SimplexBounder.ForCompact(FlowModel.ByOrigin(model.Network), guide.Cuts ?? [], meter);
        var ascent = new AscentBounder(model, meter) { UnitPrice = guide.UnitPrice, Cuts = [.. (guide.Cuts ?? []).Select(cut => new Cut(model, cut))] };
        if (guide.Multipliers.Length == model.PotentialCount + ascent.Cuts.Length)
            ascent.Root = ascent.Root with { Potentials = guide.Multipliers[..model.PotentialCount], CutPrices = guide.Multipliers[model.PotentialCount..] };
        return ascent;
    }

    public (IBounder Bounder, Bounded Result, RootGuide Guide) Solve(Domain domain)
    {
        var (bounder, result) = settings.Method == SolveMethod.Auto ? SolveByAscent(domain) : SolveByMethod(domain);
        var guide = new RootGuide { Bound = findings.Lift(Math.Max(result.Bound, model.Network.ConstantCost)), Multipliers = [] };
        return (bounder, result, bounder switch
        {
            AscentBounder ascent => guide with
            {
                Multipliers = [.. ascent.Root.Potentials!, .. ascent.Root.CutPrices ?? []],
                UnitPrice = ascent.UnitPrice,
                Cuts = [.. ascent.Cuts.Select(cut => cut.Definition)],
            },
            SimplexBounder { Master.Style.Pooled: true } compact => guide with { IsCompact = true, Cuts = compact.Cuts },
            _ => guide,
        });
    }

    private (IBounder, Bounded) SolveByMethod(Domain domain)
    {
        var simplex = SimplexBounder.ForMethod(model, settings.Method, meter);
        return (simplex, simplex.BoundRoot(domain, findings.Cutoff, 0, findings.Proved));
    }

    private (IBounder, Bounded) SolveByAscent(Domain domain)
    {
        var ascent = new AscentBounder(model, meter);
        var plain = ascent.BoundRoot(domain, findings.Cutoff, findings.Proved);
        findings.Proved(plain.Bound);
        if (settings.RootOnly)
            return (ascent, Best(ascent.SettleRoot(domain, findings.Cutoff, findings.Proved), plain));
        var climbed = AscentCutRounds.Strengthen(ascent, domain, plain, findings.Cutoff, meter, findings.Proved);
        if (climbed.Bound >= findings.Cutoff || meter.IsCancelled || !CarriesManyModules(plain.Estimate!) || Tune.Get("mode", 0) == 1)
            return (ascent, climbed);
        var aggregated = FlowModel.ByOrigin(model.Network);
        if (aggregated.Flows.Length * Enumerable.Range(0, model.Links.Length).Sum(link => (long)model.ArcsOf(link)) > MostCompactColumns)
            return (ascent, climbed);
        var compact = SimplexBounder.ForCompact(aggregated, [], meter);
        var solved = compact.BoundRoot(domain, findings.Cutoff, 0, findings.Proved);
        Tune.Log($"  plain {plain.Bound:F1} climbed {climbed.Bound:F1} compact0 {solved.Bound:F1} work {meter.Spent / 1e6:F2}");
        if (solved.Bound >= plain.Bound * (1 - MostCompactLag) || Tune.Get("mode", 0) == 2)
            solved = compact.BoundRoot(domain, findings.Cutoff, CompactCutWork, findings.Proved);
        Tune.Log($"  compact {solved.Bound:F1} work {meter.Spent / 1e6:F2}");
        if (solved.Bound > climbed.Bound || Tune.Get("mode", 0) == 2)
            return (compact, solved);
        compact.Dispose();
        return (ascent, climbed);
    }

    private static Bounded Best(Bounded latest, Bounded earlier) => latest with { Bound = Math.Max(latest.Bound, earlier.Bound) };

    private bool CarriesManyModules(Estimate estimate)
    {
        var levels = model.Stairs.Select((stairs, link) => stairs.LevelFor(estimate.Capacities[link])).ToArray();

        // Weighted by capacity, so that the many links that are barely open do not count.
        return model.Stairs.Any(stairs => stairs.Capacity(0) > 0)
            || levels.Select((level, link) => level * estimate.Capacities[link]).Sum() >= ManyLevels * estimate.Capacities.Sum();
    }
}
