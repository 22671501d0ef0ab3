using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>A link's level and cost as functions of its highest load, with the first levels in a table.</summary>
internal sealed class LoadCurve
{
    /// <summary>A load may pass a capacity by this share, which covers the drift of its sum.</summary>
    private const double Drift = 1e-13;

    private const int TabledLevels = 2048;

    private readonly Staircase stairs;
    private readonly double[] capacities, costs;

    public LoadCurve(Staircase stairs)
    {
        (this.stairs, Lowest, Top) = (stairs, Math.Min(stairs.Lowest, stairs.Top), stairs.Top);
        var levels = Enumerable.Range(0, Math.Min(TabledLevels, Top + 1));
        (capacities, costs) = ([.. levels.Select(level => stairs.Capacity(level) * (1 + Drift))], [.. levels.Select(stairs.Cost)]);
    }

    public int Lowest { get; }

    public int Top { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Capacity(int level) => (uint)level < capacities.Length ? capacities[level] : stairs.Capacity(level) * (1 + Drift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int level) => (uint)level < costs.Length ? costs[level] : stairs.Cost(level);

    /// <summary>The lowest level that carries a load, or the top if none does. The search starts at <paramref name="near"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LevelFor(double load, int near)
    {
        var table = capacities;
        if (load > table[^1] || Lowest >= table.Length)
            return table.Length > Top ? Top : Math.Min(Top, stairs.LevelFor(load));
        var level = Math.Min(near, table.Length - 1);
        while (table[level] < load)
            level++;
        while (level > Lowest && table[level - 1] >= load)
            level--;
        return level;
    }
}
