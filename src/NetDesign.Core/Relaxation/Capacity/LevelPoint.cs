namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// A solution of the capacity master: the shares of each link's levels, lowest first, and what it pays for flow.
/// </summary>
internal sealed class LevelPoint(Staircase[] stairs)
{
    /// <summary>
    /// Where each link's entries begin in <see cref="Levels"/> and <see cref="Shares"/>, and then their end.
    /// </summary>
    public int[] Starts { get; } = new int[stairs.Length + 1];

    public List<int> Levels { get; } = [];

    public List<double> Shares { get; } = [];

    /// <summary>Each link's mean capacity.</summary>
    public double[] Capacities { get; private set; } = [];

    /// <summary>Each link's mean cost.</summary>
    public double[] Costs { get; private set; } = [];

    /// <summary>The cost of flow, above the least that it can be.</summary>
    public double FlowCost { get; private set; }

    /// <summary>Starts a new point. Links are then added in order.</summary>
    public void Begin(double flowCost)
    {
        (Capacities, Costs, FlowCost) = (new double[stairs.Length], new double[stairs.Length], flowCost);
        Levels.Clear();
        Shares.Clear();
    }

    public void Add(int link, int level, double share)
    {
        Levels.Add(level);
        Shares.Add(share);
        Starts[link + 1] = Levels.Count;
        Capacities[link] += share * stairs[link].Capacity(level);
        Costs[link] += share * stairs[link].Cost(level);
    }

    public int LowestOf(int link) => Levels[Starts[link]];

    public int HighestOf(int link) => Levels[Starts[link + 1] - 1];

    /// <summary>
    /// The levels with the point's capacities and no more than its costs, or null if some link lies between levels.
    /// </summary>
    public int[]? WholeLevels()
    {
        var levels = new int[stairs.Length];
        for (var link = 0; link < levels.Length; link++)
        {
            var (own, level) = (stairs[link], LowestOf(link));
            if (level < HighestOf(link))
            {
                var upper = Math.Clamp(own.LevelFor(Capacities[link]), level + 1, HighestOf(link));
                var fraction = (Capacities[link] - own.Capacity(upper - 1)) / (own.Capacity(upper) - own.Capacity(upper - 1));
                level = fraction > 0.5 ? upper : upper - 1;
                if (Math.Min(fraction, 1 - fraction) > Tolerances.Whole
                    || own.Cost(level) - Costs[link] > 2 * Tolerances.Whole * own.Cost(upper))
                    return null;
            }

            levels[link] = level;
        }

        return levels;
    }

    /// <summary>The lowest levels that have the point's capacities.</summary>
    public int[] RoundedUp() =>
        [.. stairs.Select(
            (own, link) => Math.Clamp(own.LevelFor(Capacities[link] * (1 - 1e-9)), LowestOf(link), HighestOf(link)))];
}
