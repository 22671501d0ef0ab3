using NetDesign.Jobs;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Capacity;

/// <summary>The levels of a basis: a key for each link, and the extras.</summary>
internal record BasicLevels(int[] Keys, (int Link, int Level)[] Extras);

/// <summary>
/// The levels for which the capacity master has columns, numbered by their places. A short staircase has all of its levels, each
/// in the place of its own number. A long one has those near the ends of its domain, and ever fewer of the hull's corners
/// between them. The certifier looks at all levels, so a missing one can only weaken a bound, and a narrow domain misses none.
/// </summary>
internal sealed class LevelColumns(Staircase[] stairs)
{
    /// <summary>The step from one corner with a column to the next is this share of the way from the first.</summary>
    private const double Spacing = 0.04;

    /// <summary>In a wide range, only this many of the lowest levels all have columns.</summary>
    private const int DenseLevels = 48;

    /// <summary>For each long staircase, the levels in rising order, and the range that they were chosen for.</summary>
    private readonly (int[]? Levels, int Lowest, int Highest)[] chosen = new (int[]?, int, int)[stairs.Length];

    private readonly int[] longLinks =
        [.. Enumerable.Range(0, stairs.Length).Where(link => stairs[link].Top > CutTerm.ShortStaircase)];

    /// <summary>The staircases as the master sees them, with places for levels. A long one is empty until it has been covered.</summary>
    public Staircase[] Stairs { get; } =
        [.. stairs.Select(own => own.Top > CutTerm.ShortStaircase ? new Part(own, [0]) : own)];

    /// <summary>Makes columns for a domain and for the levels of some bases. Returns whether any places have changed.</summary>
    public bool Cover(Domain domain, IEnumerable<BasicLevels> bases)
    {
        var hasChanged = false;
        foreach (var link in longLinks)
        {
            var (levels, lowest, highest) = (chosen[link].Levels, domain.Lowest(link), domain.Highest(link));
            int[] basic = [.. bases.SelectMany(
                basis => basis.Extras.Where(extra => extra.Link == link).Select(extra => extra.Level).Append(basis.Keys[link]))];
            if (chosen[link] == (levels, lowest, highest) && levels is not null && basic.All(level => Place(link, level) >= 0))
                continue;
            levels = [.. Choose(stairs[link], lowest, highest).Concat(basic).Append(0).Distinct().Order()];
            (chosen[link], Stairs[link], hasChanged) = ((levels, lowest, highest), new Part(stairs[link], levels), true);
        }

        return hasChanged;
    }

    /// <summary>The places that a covered domain allows.</summary>
    public Domain Places(Domain domain) => longLinks.Length == 0 ? domain : new Domain(Stairs).Without(
    [
        .. Enumerable.Range(0, stairs.Length).SelectMany(link => new LevelRange[]
        {
            new(link, 0, Place(link, domain.Lowest(link)) - 1), new(link, Place(link, domain.Highest(link)) + 1, Stairs[link].Top),
        }),
    ]);

    public int Level(int link, int place) => LevelsOf(link)?[place] ?? place;

    /// <summary>Negative if the level has no column.</summary>
    public int Place(int link, int level) => LevelsOf(link) is { } levels ? Array.BinarySearch(levels, level) : level;

    /// <summary>A term's coefficients by place, as far as they change.</summary>
    public double[] TableOf(CutTerm term) => LevelsOf(term.Link) is { } levels ? term.TableAt(levels) : term.LevelTable;

    private static IEnumerable<int> Choose(Staircase stairs, int lowest, int highest)
    {
        var outline = new LevelOutline(stairs).Of(lowest, highest, steady: 0);
        var isWide = outline.HeadCount < outline.Count;
        for (var place = 0; place < outline.Count; place++)
        {
            if (!isWide || place < DenseLevels || place >= outline.HeadCount)
                yield return outline[place].Level;
        }

        var (first, last) = isWide ? (stairs.Hull.CornerUpTo(lowest) + 1, stairs.Hull.CornerUpTo(highest)) : default;
        for (var corner = first; corner < last; corner += 1 + (int)(Spacing * (corner - first)))
            yield return stairs.Hull[corner];
    }

    /// <summary>The cost of flow, which follows the last link, has no staircase.</summary>
    private int[]? LevelsOf(int link) => link < chosen.Length ? chosen[link].Levels : null;

    private sealed class Part(Staircase whole, int[] levels) : Staircase
    {
        public override int Top => levels.Length - 1;

        public override double Installed(int level) => whole.Capacity(levels[level]);

        public override double Cost(int level) => whole.Cost(levels[level]);

        public override int[] ModuleCounts(int level) => whole.ModuleCounts(levels[level]);
    }
}
