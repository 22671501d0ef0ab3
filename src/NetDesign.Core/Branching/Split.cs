using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Branching;

/// <summary>A way to divide a domain in two.</summary>
/// <param name="Link">The link whose levels are divided.</param>
/// <param name="Level">
/// Down keeps the levels up to this one and up the rest; for a single level, down removes it and up keeps only it.
/// </param>
/// <param name="Fraction">How far the fractional design lies towards up, from 0 to 1.</param>
/// <param name="IsSingleLevel">Whether this branches on one level's binary variable.</param>
internal readonly record struct Split(int Link, int Level, double Fraction, bool IsSingleLevel = false)
{
    public double Distance(bool up) => Math.Max(0.02, up ? 1 - Fraction : Fraction);

    public LevelRange[] Excluded(Domain domain, bool up) => (IsSingleLevel, up) switch
    {
        (false, false) => [domain.AllAbove(Link, Level)],
        (false, true) => [Domain.AllBelow(Link, Level + 1)],
        (true, false) => [new LevelRange(Link, Level, Level)],
        (true, true) =>
            [.. new[] { Domain.AllBelow(Link, Level), domain.AllAbove(Link, Level) }.Where(range => range.First <= range.Last)],
    };

    /// <summary>The splits that cut off a fractional design. Both sides of each hold an allowed level.</summary>
    public static List<Split> Candidates(Domain domain, Estimate estimate)
    {
        var tolerance = estimate.Blur;
        var candidates = new List<Split>();
        for (var link = 0; link < domain.Links; link++)
        {
            if (domain.IsFixed(link) || estimate.Capacities[link] == 0)
                continue;
            if (estimate.Modes is { } modes)
            {
                if (modes[link].Share < 1 - tolerance && domain.Allows(link, modes[link].Level))
                    candidates.Add(new Split(link, modes[link].Level, modes[link].Share, IsSingleLevel: true));
                continue;
            }

            // A link that is open only in part shares out its setup cost. Splitting at its mean capacity would let it go
            // on doing so.
            if (domain.Lowest(link) == 0 && estimate.Openings?[link] is { } opening
                && Math.Min(opening, 1 - opening) > tolerance)
            {
                candidates.Add(new Split(link, 0, opening));
                continue;
            }

            var (split, stairs) = (Around(domain, estimate, link), domain.Stairs(link));
            var nearest = split.Level + (split.Fraction > 0.5 ? 1 : 0);
            if (Math.Min(split.Fraction, 1 - split.Fraction) > tolerance)
                candidates.Add(split);

            // A mix of better-priced levels can have a level's capacity without paying its cost.
            else if (stairs.Cost(nearest) - estimate.Costs[link] > 2 * tolerance * stairs.Cost(Math.Max(1, nearest)))
                candidates.Add(new Split(link, Math.Min(nearest, domain.Highest(link) - 1), 0.5));
        }

        return candidates;
    }

    /// <summary>
    /// The split between the two levels that enclose a link's fractional capacity. The link must not be fixed.
    /// </summary>
    public static Split Around(Domain domain, Estimate estimate, int link)
    {
        var (stairs, capacity) = (domain.Stairs(link), estimate.Capacities[link]);
        var level = Math.Clamp(stairs.LevelFor(capacity) - 1, domain.Lowest(link), domain.Highest(link) - 1);
        var fraction = (capacity - stairs.Capacity(level)) / (stairs.Capacity(level + 1) - stairs.Capacity(level));
        return new Split(link, level, fraction > 0 ? Math.Min(1, fraction) : 0);
    }
}
