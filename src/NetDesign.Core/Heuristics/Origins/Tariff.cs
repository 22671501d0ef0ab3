using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>What a link's capacity costs for a load in whole quanta: its staircase, made quick to ask.</summary>
internal sealed class Tariff
{
    /// <summary>So many levels are kept in a table. Higher ones are looked up in the staircase, which is slower.</summary>
    private const int TabledLevels = 64;

    private readonly double scale;
    private readonly int[] capacities;
    private readonly double[] costs;

    /// <param name="link">The link.</param>
    /// <param name="stairs">Its levels.</param>
    /// <param name="scale">The quanta in a unit of load.</param>
    public Tariff(Link link, Staircase stairs, double scale)
    {
        (Stairs, this.scale) = (stairs, scale);
        var levels = Enumerable.Range(stairs.Lowest, Math.Min(TabledLevels, stairs.Top - stairs.Lowest + 1));
        (capacities, costs) = ([.. levels.Select(Capacity)], [.. levels.Select(stairs.Cost)]);
        Most = Capacity(stairs.Top);
        Setup = stairs.Lowest == 0 && stairs.Top > 0 ? link.SetupCost : 0;
        Price = Most > Free ? (stairs.Cost(stairs.Top) - costs[0] - Setup) / (Most - Free) : 0;
        Step = costs.Length > 1 ? costs[1] - costs[0] : 0;
    }

    public Staircase Stairs { get; }

    /// <summary>The capacity that every design has.</summary>
    public int Free => capacities[0];

    /// <summary>The capacity of the top level.</summary>
    public int Most { get; }

    /// <summary>What is paid once for going beyond <see cref="Free"/>.</summary>
    public double Setup { get; }

    /// <summary>The cost of the first level beyond <see cref="Free"/>, setup included.</summary>
    public double Step { get; }

    /// <summary>The price of a quantum of capacity when much is bought.</summary>
    public double Price { get; }

    /// <summary>
    /// The most that a level carries. It is rounded down, and amounts are rounded up, so what fits here does fit.
    /// </summary>
    public int Capacity(int level) =>
        (int)Math.Min(Stairs.Capacity(level) * scale * (1 + Tolerances.Rounding), OriginDemands.MostQuanta);

    /// <summary>The lowest level that carries a load, or the top if none does.</summary>
    public int LevelFor(int load) =>
        load <= capacities[^1] ? Stairs.Lowest + Find(load) : Math.Min(Stairs.Top, Stairs.LevelFor(load / scale));

    /// <summary>The cost of that level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int load) => load <= capacities[^1] ? costs[Find(load)] : Stairs.Cost(LevelFor(load));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(int load)
    {
        var (table, low) = (capacities, 0);
        for (var count = table.Length; count > 1; count -= count >> 1)
            low += (count >> 1) & ((table[low + (count >> 1) - 1] - load) >> 31);
        return low;
    }
}
