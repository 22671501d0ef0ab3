using NetDesign.Branching;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// A step of a dive for links that carry many modules of several sizes. The next level up is then often a dear mix of small
/// modules, and it is cheaper to move a little flow to or from the link so that it fills a well-priced level nearby.
/// </summary>
internal sealed class NearestRounding(Problem problem)
{
    private const int ManyLevels = 8;

    /// <summary>How many levels on each side of a link's capacity are looked at.</summary>
    private const int Reach = 4;

    /// <summary>
    /// What moving a unit of flow to or from a link is taken to cost, as a share of the price of its capacity.
    /// </summary>
    private const double DetourCost = 0.3;

    /// <summary>Each step rounds this share of the fractional links.</summary>
    private const double Pace = 0.1;

    /// <summary>Only simplex gives capacities that are precise enough.</summary>
    public bool Suits(Estimate estimate, List<Split> splits) => !estimate.IsAveraged
        && 2 * splits.Count(split => split.Level >= ManyLevels && problem.Links[split.Link].Modules.Count > 1) > splits.Count;

    /// <summary>
    /// Rounds the links that lose least by it, and says whether it lowered any. A lowered link is fixed; a raised one may
    /// rise again.
    /// </summary>
    public bool Narrow(Domain domain, Estimate estimate, List<Split> splits, double noise, Random random)
    {
        var lowered = false;
        var ranked = splits.Select(split => (Split: split, Best: BestLevel(domain, estimate, split)))
            .OrderBy(each => each.Best.Loss * (1 + 3 * noise * random.NextDouble()));
        foreach (var (split, (level, _)) in ranked.Take(1 + (int)(Pace * splits.Count)))
        {
            domain.Exclude(domain.Below(split.Link, level));
            if (level > split.Level)
                continue;
            domain.Exclude(domain.Above(split.Link, level));
            lowered = true;
        }

        return lowered;
    }

    /// <summary>The loss is in units of capacity, so that cheap and dear links compare.</summary>
    private (int Level, double Loss) BestLevel(Domain domain, Estimate estimate, Split split)
    {
        var (link, stairs) = (split.Link, domain.Stairs(split.Link));
        var rent = problem.Links[link].Modules.Where(module => module.Capacity > 0)
            .Min(module => module.Cost / module.Capacity);
        var best = (Level: domain.Highest(link), Loss: double.PositiveInfinity);
        for (var level = split.Level + 1 - Reach; level <= split.Level + Reach; level++)
        {
            if (!domain.Allows(link, level))
                continue;
            var more = stairs.Capacity(level) - estimate.Capacities[link];
            var loss = (stairs.Cost(level) - estimate.Costs[link]) / rent - more + DetourCost * Math.Abs(more);
            if (loss < best.Loss)
                best = (level, loss);
        }

        return best;
    }
}
