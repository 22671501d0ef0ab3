namespace NetDesign;

/// <summary>
/// The highest convex function of capacity that no level above 0 costs less than. The levels that lie on it are its corners,
/// numbered from 0. A link's gain is concave in its capacity, so its best level lies beside its best corner, however long the
/// staircase is.
/// </summary>
internal sealed class CostHull
{
    private readonly int[] listed;
    private readonly int period;

    /// <param name="stairs">The levels.</param>
    /// <param name="lastListed">A corner, up to which the levels are examined.</param>
    /// <param name="period">From there on, the hull is straight, with a corner after each this many levels.</param>
    public CostHull(Staircase stairs, int lastListed, int period)
    {
        (this.period, Blur) = (period, 4 * (Tolerances.Rounding + stairs.CostRounding));
        List<int> bends = [];
        for (var level = 1; level <= lastListed; level++)
        {
            while (bends.Count > 1 && stairs.Cost(bends[^1]) >= Chord(bends[^2], level, bends[^1]))
                bends.RemoveAt(bends.Count - 1);
            bends.Add(level);
        }

        Bends = [.. bends];
        listed =
        [
            .. bends.Zip(bends.Skip(1)).SelectMany(ends => Enumerable.Range(ends.First, ends.Second - ends.First)
                .Where(level => stairs.Cost(level) <= Chord(ends.First, ends.Second, level) * (1 + Blur / 2))),
            lastListed,
        ];

        double Chord(int low, int high, int level) => stairs.Cost(low) + (stairs.Cost(high) - stairs.Cost(low))
            * ((stairs.Capacity(level) - stairs.Capacity(low)) / (stairs.Capacity(high) - stairs.Capacity(low)));
    }

    /// <summary>The share of its cost by which rounding may put a corner off the hull, or any level below it.</summary>
    public double Blur { get; }

    /// <summary>The levels at which the hull's slope may change, in rising order.</summary>
    public int[] Bends { get; }

    /// <summary>The level of a corner.</summary>
    public int this[int corner] => corner < listed.Length ? listed[corner] : listed[^1] + (corner - listed.Length + 1) * period;

    /// <summary>The last corner at or below a level, or -1 for level 0.</summary>
    public int CornerUpTo(int level)
    {
        if (level >= listed[^1])
            return listed.Length - 1 + (level - listed[^1]) / period;
        var found = Array.BinarySearch(listed, level);
        return found >= 0 ? found : ~found - 1;
    }
}
