using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Branching;

/// <summary>The chosen split, with whatever strong branching learnt about its two sides.</summary>
internal sealed record Branch(Split Split, Estimate? Down = null, Estimate? Up = null)
{
    /// <summary>The decisions of the two sides, where routes are divided in place of a link's levels.</summary>
    public (Decision[] Down, Decision[] Up)? OnRoutes { get; init; }

    public Decision[] DecisionsOf(Domain domain, bool up) =>
        OnRoutes is { } sides ? (up ? sides.Up : sides.Down) : [.. Split.Excluded(domain, up)];
}

/// <summary>Chooses the split whose sides gain most, by pseudocosts where they are reliable and by probing where not.</summary>
/// <remarks>Probing at every node halves the nodes but takes twice the time, and probing near the top alone gains nothing.</remarks>
internal sealed class ReliabilityBranching(IBounder bounder, Staircase[] staircases, WorkMeter meter, bool hasFlowCosts = false)
{
    private const int MostProbed = 8;

    /// <summary>Probing ends after this many candidates in a row that are not the best.</summary>
    private const int Lookahead = 4;

    /// <summary>An ascent's bounds are noisy, so the gain of a short move counts as that of a move this long.</summary>
    private const double LeastObservedDistance = 0.2;

    /// <summary>So much of a fraction is only the blur of an ascent's average, and promises no gain.</summary>
    private const double Blur = 0.02;

    /// <summary>A gain grows faster than the distance that a link is moved: with this power of it, by strong branching.</summary>
    private const double DistancePower = 1.3;

    /// <summary>
    /// One observation says less about a link than its cost and capacity do, so the guess from those counts as this many.
    /// </summary>
    private const double GuessWeight = 3;

    private readonly bool capacityCounts = hasFlowCosts && staircases.All(stairs => stairs.ModuleCounts(0).Length == 1);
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
        var (down, up) = (MeanGainPerWeight(candidates, up: false), MeanGainPerWeight(candidates, up: true));
        var ranked = candidates.ConvertAll(
            split => (Split: split, Score: Score(Expected(split, false, down), Expected(split, true, up), floor)));
        ranked.Sort((first, second) => second.Score.CompareTo(first.Score));
        return ranked;
    }

    public void Observe(Split split, bool up, double gain)
    {
        var moved = Math.Pow(Math.Max(LeastObservedDistance, split.Distance(up)), DistancePower) * Size(split);
        var observation = new BranchObservation(split.Link, up, (float)(Math.Max(0, gain) / moved));
        if (!float.IsFinite(observation.Gain))
            return;
        pseudocosts.Add(observation);
        observations.Add(observation);
    }

    /// <summary>Weighing the lesser gain less shortens some proofs, but lowers the bound of a run that stops early.</summary>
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
    /// The gain to expect from one side of a split. The link's own observations are averaged with a guess: that it gains as
    /// much for the weight of its step as the other candidates do.
    /// </summary>
    private double Expected(Split split, bool up, double gainPerWeight)
    {
        var (count, guess) = (Count(split, up), gainPerWeight * StepWeight(split));
        var perStep = (count * Observed(split, up) + GuessWeight * guess) / (count + GuessWeight);
        return Math.Pow(Math.Max(0.1 * Blur, split.Distance(up) - Blur), DistancePower) * perStep;
    }

    private double MeanGainPerWeight(List<Split> candidates, bool up)
    {
        double gains = 0, weights = 0;
        foreach (var split in candidates.Where(split => Count(split, up) > 0))
            (gains, weights) = (gains + Observed(split, up), weights + StepWeight(split));
        return weights > 0 ? gains / weights : 1;
    }

    private double Observed(Split split, bool up) => Size(split) * pseudocosts.Means[Pseudocosts.IndexOf(split.Link, up)];

    /// <summary>
    /// A link's pseudocosts are those of its first step. Other steps are taken to gain in proportion to their cost.
    /// </summary>
    private double Size(Split split) =>
        staircases[split.Link].Cost(1) is > 0 and var first && Step(split).Cost is > 0 and var step ? step / first : 1;

    /// <summary>
    /// Where flow is costly and links have one size of module, a split gains by the traffic that it moves, and the powers
    /// were fitted to what strong branching finds. Elsewhere the cost alone guesses better.
    /// </summary>
    private double StepWeight(Split split) =>
        capacityCounts ? Math.Pow(Step(split).Cost, 0.4) * Math.Pow(Step(split).Capacity, 0.7) : Step(split).Cost;

    /// <summary>What the level above the split costs and carries more than the one below it.</summary>
    private (double Cost, double Capacity) Step(Split split)
    {
        var stairs = staircases[split.Link];
        var upper = Math.Min(split.Level + 1, stairs.Top);
        return (Math.Max(0, stairs.Cost(upper) - stairs.Cost(upper - 1)), stairs.Capacity(upper) - stairs.Capacity(upper - 1));
    }
}
