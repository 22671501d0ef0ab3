using NetDesign.Branching;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Improves the best design by searching small trees around it, depth first. A link keeps its level unless the root's
/// fractional design or another good design disagrees. A search goes on from job to job.
/// </summary>
/// <remarks>Starting afresh from dives, to have more varied designs to recombine, gave worse ones in the same work.</remarks>
internal sealed class Recombination(IBounder bounder, Designer designer, WorkMeter meter) : IHeuristic
{
    /// <summary>A tree is given up after this many nodes. Trees get wider while they end sooner, and narrower otherwise.</summary>
    private const int MostNodes = 60;

    private readonly Staircase[] stairs = designer.Problem.Staircases;
    private readonly Stack<(Domain Domain, WarmStart Start)> open = [];
    private Estimate? root;
    private int nodes;
    private double reach = 0.2;

    public void Run(Elite[] elites, Random random, double workLimit)
    {
        root ??= bounder.Relax(new Domain(stairs), null, Effort.Dive, double.PositiveInfinity).Estimate;
        if (root is null || elites.Length == 0)
            return;
        var best = elites[0];
        while (meter.Spent < workLimit && !meter.IsCancelled)
        {
            meter.Add(5 + 0.05 * stairs.Length);
            if (open.Count == 0 || nodes >= MostNodes)
            {
                (reach, nodes) = (Math.Clamp(reach * (open.Count == 0 ? 1.15 : 0.85), 0.01, 1), 0);
                var other = random.Next(2) == 0 ? best : elites[random.Next(elites.Length)];
                open.Clear();
                open.Push((Between(best.Levels, other.Levels, random), root.Start));
            }

            if (Expand(best.Cost * (1 - Tolerances.OptimalGap)) is { } design && design.Cost < best.Cost)
                best = new Elite(design.Cost, design.Design.Levels);
        }
    }

    private Domain Between(int[] levels, int[] other, Random random)
    {
        var domain = new Domain(stairs);
        for (var link = 0; link < levels.Length; link++)
        {
            var (own, level) = (stairs[link], levels[link]);
            var (lowest, highest) = (Math.Min(level, other[link]), Math.Max(level, other[link]));

            // The farther the root lies from the design, the likelier is the link to be free to move a step that way.
            // Links that may rise cost few nodes, since most of them stay closed.
            var surplus = root!.Capacities[link] - own.Capacity(level);
            var toward = Math.Clamp(level + Math.Sign(surplus), own.Lowest, own.Top);
            var distance = toward == level ? 0 : surplus / (own.Capacity(toward) - own.Capacity(level));
            if (random.NextDouble() < (surplus > 0 ? 10 : 2) * reach * distance)
                (lowest, highest) = (Math.Min(lowest, toward), Math.Max(highest, toward));
            domain.Exclude(domain.Below(link, lowest), domain.Above(link, highest));
        }

        return domain;
    }

    /// <summary>Relaxes the newest node, and either drops it, makes a design of it, or splits it.</summary>
    private CheckedDesign? Expand(double cutoff)
    {
        var (domain, start) = open.Pop();
        nodes++;
        var (bound, estimate, certificate) = bounder.Relax(domain, start, Effort.Node, cutoff);
        if (estimate is null || Math.Max(bound, estimate.Value) >= cutoff)
            return null;
        foreach (var fixing in certificate?.Fixings(domain, cutoff, thorough: false) ?? [])
            domain.Exclude(fixing.Levels);
        var splits = Split.Candidates(domain, estimate);
        if (splits.Count == 0)
            return designer.BuildIfNew(designer.RoundUp(domain, estimate, estimate.Blur));
        var split = splits.MaxBy(each => each.Fraction * (1 - each.Fraction) * StepCapacity(each));
        var isUpFirst = split.Fraction > 0.4;
        open.Push((domain.Without(split.Excluded(domain, !isUpFirst)), estimate.Start));
        open.Push((domain.Without(split.Excluded(domain, isUpFirst)), estimate.Start));
        return null;
    }

    private double StepCapacity(Split split) =>
        stairs[split.Link].Capacity(split.Level + 1) - stairs[split.Link].Capacity(split.Level);
}
