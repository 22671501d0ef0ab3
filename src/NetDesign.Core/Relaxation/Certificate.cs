using NetDesign.Jobs;

namespace NetDesign.Relaxation;

/// <summary>The values of one link's levels at some prices.</summary>
/// <param name="Offset">Where the runs of the levels from First to Last start in the table of all links.</param>
/// <param name="Runs">How many they are.</param>
/// <param name="First">The lowest level that the domain allows.</param>
/// <param name="Last">From this level on, more capacity gains the link nothing, so that values only rise.</param>
/// <param name="Best">The level with the least value of those that were valued one by one.</param>
/// <param name="Least">No level has a lower value.</param>
/// <param name="GainBeyond">The gain and rebate of every level above Last.</param>
internal readonly record struct LinkValues(int Offset, int Runs, int First, int Last, int Best, double Least, double GainBeyond);

/// <summary>
/// The pricing function of a domain at one set of prices: the bound, and what holding a link to some levels would add
/// to it. It reads its certifier's tables, so all but the bound lasts only until that certifies again, and throws after.
/// </summary>
/// <param name="certifier">Its maker.</param>
/// <param name="bound">No design in the domain costs less.</param>
/// <param name="costFactor">A little below 1. It takes the rounding of costs off a difference of two values.</param>
internal sealed class Certificate(Certifier certifier, double bound, double costFactor)
{
    public double Bound => bound;

    private Certifier Tables => certifier.Latest == this
        ? certifier
        : throw new InvalidOperationException("A certificate was read after its certifier had made another.");

    public int BestLevel(int link) => Tables.ValuesOf(link).Best;

    /// <summary>The level from which more capacity gains a link nothing.</summary>
    public int Saturation(int link) => Tables.ValuesOf(link).Last;

    /// <summary>A lower estimate of a level's value, exact for the best level. It may be infinite for a level in a hole.</summary>
    public double Value(int link, int level) => Tables.RunOf(link, level).Value;

    /// <summary>The bound on the designs of the domain that put a link at one of these levels.</summary>
    public double BoundWith(LevelRange levels)
    {
        var (link, first, last) = levels;
        var (_, end, least) = Tables.RunOf(link, first);
        while (end < Math.Min(last, Saturation(link)))
        {
            (_, end, var value) = Tables.RunOf(link, end + 1);
            least = Math.Min(least, value);
        }

        return BoundWith(link, least);
    }

    /// <summary>
    /// Reduced-cost fixing: the runs of levels at either end of each link's interval whose bounds reach the cutoff.
    /// Levels above saturation are left alone unless <paramref name="thorough"/>, because no pricing visits them.
    /// </summary>
    public List<LevelBound> Fixings(Domain domain, double cutoff, bool thorough)
    {
        var fixings = new List<LevelBound>();
        for (var link = 0; link < domain.Links; link++)
        {
            if (domain.IsFixed(link))
                continue;
            var (best, lowest) = (BestLevel(link), domain.Lowest(link));
            while (lowest < best && Reaches(link, lowest, cutoff))
                lowest = Tables.RunOf(link, lowest).Last + 1;
            var highest = HighestBelow(link, domain.Highest(link), cutoff);
            if (lowest > domain.Lowest(link))
                fixings.Add(WithBound(domain.Below(link, lowest)));
            if (highest < domain.Highest(link) && (thorough || highest < Saturation(link) || highest == 0))
                fixings.Add(WithBound(domain.Above(link, highest)));
        }

        return fixings;
    }

    /// <summary>The bounds of putting each link below its best level, or one to three levels above it.</summary>
    public IEnumerable<LevelBound> MoveBounds(Domain domain) =>
        from link in Enumerable.Range(0, domain.Links)
        let best = BestLevel(link)
        from levels in Enumerable.Range(best, 3).Select(level => domain.Above(link, level)).Prepend(domain.Below(link, best))
        where levels.First <= levels.Last
        select WithBound(levels);

    private LevelBound WithBound(LevelRange levels) => new(levels, BoundWith(levels));

    private double BoundWith(int link, double value) =>
        double.IsFinite(bound) ? bound + (value - Tables.ValuesOf(link).Least) * costFactor : bound;

    private bool Reaches(int link, int level, double cutoff) => BoundWith(link, Value(link, level)) >= cutoff;

    private int HighestBelow(int link, int highest, double cutoff)
    {
        // Values rise above saturation, so that part is searched by halves.
        var low = Math.Min(highest, Saturation(link));
        while (low < highest)
        {
            var middle = (low + highest + 1) >>> 1;
            (low, highest) = Reaches(link, middle, cutoff) ? (low, middle - 1) : (middle, highest);
        }

        while (highest > BestLevel(link) && Reaches(link, highest, cutoff))
            highest = Tables.RunOf(link, highest).First - 1;
        return highest;
    }
}
