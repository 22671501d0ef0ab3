using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Branching;

/// <summary>The chosen split, with whatever strong branching learnt about its two sides.</summary>
internal sealed record Branch(Split Split, Estimate? Down = null, Estimate? Up = null);

/// <summary>Chooses the split whose sides gain most, by pseudocosts where they are reliable and by probing where not.</summary>
internal sealed class ReliabilityBranching(IBounder bounder, Staircase[] staircases, WorkMeter meter)
{
    private const int MostProbed = 8;

    /// <summary>Probing ends after this many candidates in a row that are not the best.</summary>
    private const int Lookahead = 4;

    /// <summary>An ascent's bounds are noisy, so the gain of a short move counts as that of a move this long.</summary>
    private const double LeastObservedDistance = 0.2;

    /// <summary>So much of a fraction is only the blur of an ascent's average, and promises no gain.</summary>
    private const double Blur = 0.02;

    private Pseudocosts pseudocosts = Pseudocosts.Empty(0);
    private List<BranchObservation> observations = [];

    /// <summary>Starts a job from the shared pseudocosts. What it observes is added to <paramref name="observed"/>.</summary>
    public void Begin(Pseudocosts shared, List<BranchObservation> observed) =>
        (pseudocosts, observations) = (shared.Copy(), observed);

    public Branch Choose(Domain domain, Estimate estimate, List<Split> candidates, double cutoff)
    {
        var floor = 1e-7 * Math.Abs(estimate.Value) + double.Epsilon;
        var (best, bestScore, probed, sinceBest) = (new Branch(candidates[0]), -1.0, 0, 0);
        foreach (var (split, expected) in Rank(candidates, floor))
        {
            var (branch, score) = (new Branch(split), expected);
            var reliable = Math.Min(Count(split, up: false), Count(split, up: true)) >= bounder.ReliableObservations;
            if (!reliable && probed < MostProbed && candidates.Count > 1 && !meter.IsCancelled)
            {
                probed++;
                var (down, downGain) = Probe(domain, estimate, split, up: false, cutoff);
                var (up, upGain) = Probe(domain, estimate, split, up: true, cutoff);
                (branch, score) = (new Branch(split, down, up), Score(downGain, upGain, floor));
                if (down is null || up is null || Math.Max(down.Value, up.Value) >= cutoff)
                    return branch;
            }

            if (score > bestScore)
                (best, bestScore, sinceBest) = (branch, score, 0);
            else if (++sinceBest >= Lookahead)
                break;
        }

        return best;
    }

    /// <summary>The candidates with their expected scores, best first.</summary>
    public List<(Split Split, double Score)> Rank(List<Split> candidates, double floor)
    {
        var (down, up) = (MeanGainPerCost(candidates, up: false), MeanGainPerCost(candidates, up: true));
        var ranked = candidates.ConvertAll(
            split => (Split: split, Score: Score(Expected(split, false, down), Expected(split, true, up), floor)));
        ranked.Sort((first, second) => second.Score.CompareTo(first.Score));
        return ranked;
    }

    public void Observe(Split split, bool up, double gain)
    {
        var moved = Math.Max(LeastObservedDistance, split.Distance(up)) * Size(split);
        var observation = new BranchObservation(split.Link, up, (float)(Math.Max(0, gain) / moved));
        if (!float.IsFinite(observation.Gain))
            return;
        pseudocosts.Add(observation);
        observations.Add(observation);
    }

    private static double Score(double down, double up, double floor) => Math.Max(down, floor) * Math.Max(up, floor);

    private (Estimate? Side, double Gain) Probe(Domain domain, Estimate estimate, Split split, bool up, double cutoff)
    {
        var side = bounder.Relax(domain.Without(split.Excluded(domain, up)), estimate.Start, Effort.Trial, cutoff).Estimate;
        var gain = side is null ? double.PositiveInfinity : Math.Min(side.Value, cutoff) - estimate.Value;
        Observe(split, up, gain);
        return (side, gain);
    }

    private int Count(Split split, bool up) => pseudocosts.Counts[Pseudocosts.IndexOf(split.Link, up)];

    /// <summary>
    /// The gain to expect from one side of a split. The link's own observations are averaged with one more, made up: that
    /// it gains as much for the cost of its step as the other candidates do. So a link that was never split has a guess.
    /// </summary>
    private double Expected(Split split, bool up, double gainPerCost)
    {
        var (count, mean) = (Count(split, up), pseudocosts.Means[Pseudocosts.IndexOf(split.Link, up)]);
        return Math.Max(
            0.1 * Blur, split.Distance(up) - Blur) * (count * mean * Size(split) + gainPerCost * StepCost(split)) / (count + 1);
    }

    private double MeanGainPerCost(List<Split> candidates, bool up)
    {
        double gains = 0, costs = 0;
        foreach (var split in candidates.Where(split => Count(split, up) > 0))
            (gains, costs) =
                (gains + Size(split) * pseudocosts.Means[Pseudocosts.IndexOf(split.Link, up)], costs + StepCost(split));
        return costs > 0 ? gains / costs : 1;
    }

    /// <summary>
    /// A link's pseudocosts are those of its first step. Other steps are taken to gain in proportion to their cost.
    /// </summary>
    private double Size(Split split) =>
        staircases[split.Link].Cost(1) is > 0 and var first && StepCost(split) is > 0 and var step ? step / first : 1;

    private double StepCost(Split split)
    {
        var stairs = staircases[split.Link];
        var upper = Math.Min(split.Level + 1, stairs.Top);
        return stairs.Cost(upper) - stairs.Cost(upper - 1);
    }
}
