using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>A link's load and level in a <see cref="PathPlan"/>, with what the search for paths reads most at hand.</summary>
internal struct LinkState
{
    /// <summary>A load may pass a capacity by this share, which covers the drift of its sum.</summary>
    private const double Drift = 1e-10;

    /// <summary>So many levels are kept in a table. Higher ones are looked up in the staircase, which is slower.</summary>
    private const int TabledLevels = 256;

    private readonly Staircase stairs;
    private readonly (double Capacity, double Cost)[] levels;
    private readonly IReadOnlyList<double>? commodityCosts;
    private readonly double unitCost;
    private readonly int channelMask;
    private double forth, back, capacityBelow, levelCost;

    public LinkState(Link link, Staircase stairs, Problem problem)
    {
        (this.stairs, commodityCosts, unitCost) = (stairs, link.CommodityCosts, link.UnitCost);
        levels = [.. Enumerable.Range(0, Math.Min(TabledLevels, stairs.Top + 1))
            .Select(level => (stairs.Capacity(level), stairs.Cost(level)))];
        channelMask = link.Direction == LinkDirection.Bidirected ? 1 : 0;
        Price = link.Modules.Where(module => module.Capacity > 0)
            .Select(module => module.Cost / Math.Min(problem.MaxUtilisation * module.Capacity, problem.TotalDemand))
            .DefaultIfEmpty(0).Min() / (1 + channelMask);
        HasLimits = link.CommodityLimits is not null;
        MoveTo(Math.Min(stairs.Lowest, stairs.Top));
    }

    public bool HasLimits { get; }

    public int Level { get; private set; }

    public double Capacity { get; private set; }

    /// <summary>The best price of a unit of capacity, in one direction where the two are bought together.</summary>
    public double Price { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double UnitCostOf(int commodity) => commodityCosts is null ? unitCost : commodityCosts[commodity];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Spare(int arc) => Capacity - LoadOn(arc);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Takes(int arc, double amount) => (LoadOn(arc) + amount) * (1 - Drift) <= Capacity;

    /// <summary>
    /// The cost and capacity that must be added for an amount that does not fit. Above the top level the cost is infinite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (double Cost, double Capacity) Upgrade(int arc, double amount)
    {
        var (table, load) = (levels, (LoadOn(arc) + amount) * (1 - Drift));
        for (var next = Level + 1; next < table.Length; next++)
        {
            if (load <= table[next].Capacity)
                return (table[next].Cost - levelCost, table[next].Capacity - Capacity);
        }

        var level = table.Length < TabledLevels ? table.Length : stairs.LevelFor(load);
        return level > stairs.Top
            ? (double.PositiveInfinity, 0)
            : (stairs.Cost(level) - levelCost, stairs.Capacity(level) - Capacity);
    }

    /// <summary>Changes the load, and returns the change in the level's cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Carry(int arc, double change, bool isEmpty)
    {
        (forth, back) = isEmpty ? (0, 0) : (arc & channelMask) == 0 ? (forth + change, back) : (forth, back + change);
        var (load, before) = (double.MaxNative(forth, back) * (1 - Drift), levelCost);
        if (load > Capacity || load <= capacityBelow)
            MoveTo(LevelFor(load));
        return levelCost - before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double LoadOn(int arc) => (arc & channelMask) == 0 ? forth : back;

    private readonly int LevelFor(double load)
    {
        if (load > levels[^1].Capacity || stairs.Lowest >= levels.Length)
            return Math.Min(stairs.Top, stairs.LevelFor(load));
        var level = Math.Min(Level, levels.Length - 1);
        while (levels[level].Capacity < load)
            level++;
        while (level > stairs.Lowest && levels[level - 1].Capacity >= load)
            level--;
        return level;
    }

    private void MoveTo(int level)
    {
        (Capacity, levelCost) = level < levels.Length ? levels[level] : (stairs.Capacity(level), stairs.Cost(level));
        (Level, capacityBelow) = (level, level > stairs.Lowest ? stairs.Capacity(level - 1) : double.NegativeInfinity);
    }
}
