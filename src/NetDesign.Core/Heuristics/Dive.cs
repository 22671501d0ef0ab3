using NetDesign.Branching;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>Raises the links that are nearest their next level, relaxes again, and repeats until the design is whole.</summary>
internal sealed class Dive(IBounder bounder, Designer designer, WorkMeter meter)
{
    /// <summary>A link this near its next level is always raised.</summary>
    private const double Nearly = 0.85;

    /// <summary>Each step raises at least this share of the fractional links.</summary>
    private const double Pace = 0.06;

    /// <summary>Links that all stay below this fraction are dropped, not raised.</summary>
    private const double Faint = 0.1;

    private readonly NearestRounding nearest = new(designer.Problem);

    /// <summary>
    /// Narrows <paramref name="domain"/>. Gives null once the relaxation passes the cutoff, or if the design is not new.
    /// </summary>
    public CheckedDesign? Run(Domain domain, Estimate? start, double cutoff, double noise, Random random)
    {
        var estimate = start;
        (Domain Domain, Estimate Estimate)? beforeLowering = null;
        bool? roundsBothWays = null;
        while (true)
        {
            estimate = bounder.Relax(domain, estimate?.Start, Effort.Dive, cutoff).Estimate;

            // A step that lowered links and failed is taken back, and links are raised in its place.
            var failed = estimate is null || estimate.Value >= cutoff;
            if (failed && beforeLowering is { } earlier)
                (domain, estimate) = earlier;
            beforeLowering = null;
            if (estimate is null || estimate.Value >= cutoff || meter.IsCancelled)
                return null;
            var splits = Split.Candidates(domain, estimate);
            if (splits.Count == 0 || (estimate.IsAveraged && splits.TrueForAll(split => split.Fraction < Faint)))
                return designer.BuildIfNew(
                    designer.RoundUp(domain, estimate, estimate.IsAveraged ? Faint : Tolerances.Whole));
            roundsBothWays ??= nearest.Suits(estimate, splits);
            if (failed || !roundsBothWays.Value)
                Raise(domain, splits, noise, random);
            else if (domain.Clone() is var wider && nearest.Narrow(domain, estimate, splits, noise, random))
                beforeLowering = (wider, estimate);
        }
    }

    private static void Raise(Domain domain, List<Split> splits, double noise, Random random)
    {
        var ranked = splits.OrderByDescending(split => split.Fraction + noise * random.NextDouble());
        foreach (var (rank, split) in ranked.Index())
        {
            if (rank <= Pace * splits.Count || split.Fraction >= Nearly)
                domain.Exclude(split.Excluded(domain, up: true));
        }
    }
}
