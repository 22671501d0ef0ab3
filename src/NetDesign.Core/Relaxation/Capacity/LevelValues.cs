using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// The dual side of the capacity master: each allowed level's value, which is its cost less the cuts' rebates, and the
/// slope at which that falls as the prices move in some direction. The cost of flow is one more link, whose level 1 may
/// have any share. Above the level where a link's rebates stop changing, values only rise, so its tables end there.
/// </summary>
internal sealed class LevelValues
{
    /// <summary>Costs differ from the true ones by about this share, so that ties are rare and simplex does not cycle.</summary>
    private const double Perturbation = 1e-9;

    private readonly Staircase[] stairs;
    private readonly double[][] costs, values, slopes;
    private readonly double[] noise;

    /// <summary>The last level in each link's tables.</summary>
    private readonly int[] ends;

    private readonly bool[] isSloped;

    public LevelValues(Staircase[] stairs, double flowUnit)
    {
        var (random, links) = (new Random(1), stairs.Length + 1);
        (this.stairs, noise) = (stairs, [.. stairs.Select(_ => random.NextDouble())]);
        (costs, values, slopes) = (Tables(), Tables(), Tables());
        (Lowest, Highest, ends, isSloped) = (new int[links], new int[links], new int[links], new bool[links]);
        Highest[^1] = 1;

        double[][] Tables() => [.. stairs.Select(_ => Array.Empty<double>()), [0, flowUnit]];
    }

    public int[] Lowest { get; }

    public int[] Highest { get; }

    /// <summary>The links whose values move.</summary>
    public List<int> Sloped { get; } = [];

    /// <summary>Numbers read and written so far.</summary>
    public long Steps { get; private set; }

    public bool Allows(int link, int level) => level >= Lowest[link] && level <= Highest[link];

    /// <summary>The perturbation is convex, so that where costs are linear, neighbouring levels are mixed and not distant ones.</summary>
    public double Cost(int link, int level) => level < costs[link].Length
        ? costs[link][level]
        : stairs[link].Cost(level) * (1 + Perturbation * (noise[link] + level / (level + 20.0)));

    public double Value(int link, int level) => level <= ends[link]
        ? values[link][level]
        : values[link][ends[link]] + Cost(link, level) - Cost(link, ends[link]);

    public double Slope(int link, int level) => slopes[link][Math.Min(level, ends[link])];

    /// <summary>Sets the allowed levels' values at these prices.</summary>
    public void Reset(Domain domain, List<DenseRow> cuts, ReadOnlySpan<double> prices)
    {
        for (var link = 0; link < costs.Length; link++)
        {
            if (link < domain.Links)
                (Lowest[link], Highest[link]) = (domain.Lowest(link), domain.Highest(link));
            MakeRoom(link, ends[link] = Lowest[link]);
            values[link][Lowest[link]] = costs[link][Lowest[link]];
        }

        Extend(stairs.Length, 1);
        BeginDirection();
        for (var row = 0; row < cuts.Count; row++)
            AddToDirection(cuts[row], prices[row]);
        Move(1);
    }

    public int Best(int link)
    {
        var (own, best) = (values[link], Lowest[link]);
        for (var level = best + 1; level <= ends[link]; level++)
            best = own[level] < own[best] ? level : best;
        return best;
    }

    public void BeginDirection()
    {
        Sloped.ForEach(link => isSloped[link] = false);
        Sloped.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddToDirection(DenseRow cut, double weight)
    {
        weight *= cut.Scale;
        foreach (var link in cut.Links)
        {
            var (table, lowest) = (cut.Tables[link]!, Lowest[link]);
            var last = Math.Clamp(table.Length - 1, lowest, Highest[link]);
            if (last > ends[link])
                Extend(link, last);
            var own = slopes[link].AsSpan(lowest..(ends[link] + 1));
            if (!isSloped[link])
            {
                own.Clear();
                isSloped[link] = true;
                Sloped.Add(link);
            }

            DenseVectors.AddMultiple(own[..(last - lowest)], weight, table.AsSpan(Math.Min(lowest, table.Length)));
            DenseVectors.Add(own[(last - lowest)..], weight * table[Math.Min(last, table.Length - 1)]);
            Steps += 24 + own.Length;
        }
    }

    /// <summary>
    /// The level of a link that will first be as good as one with this value and slope. Values count as higher by the
    /// tolerance, which among near ties chooses the one that gains fastest, and so the safest pivot. The level is -1 if
    /// none gains.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Overtaking Next(int link, double value, double slope, double tolerance, double leastGain)
    {
        var (own, rates, last) = (values[link], slopes[link], ends[link]);
        var (best, bestLead, bestGain) = (-1, 1.0, 0.0);
        for (var level = Lowest[link]; level <= last; level++)
        {
            var gain = rates[level] - slope;
            if (gain > leastGain && (own[level] - value + tolerance) * bestGain < bestLead * gain)
                (best, bestLead, bestGain) = (level, own[level] - value + tolerance, gain);
        }

        Steps += 30 + 4 * (last - Lowest[link]);
        var rank = best < 0 ? double.PositiveInfinity : bestLead / bestGain;
        return new Overtaking(best, rank, (bestLead - tolerance) / bestGain, bestGain);
    }

    public void Move(double step)
    {
        foreach (var link in Sloped)
            DenseVectors.AddMultiple(values[link].AsSpan(Lowest[link]..(ends[link] + 1)), -step, slopes[link].AsSpan(Lowest[link]));
    }

    /// <summary>Lengthens a link's tables. The new levels have the rebates of the last one so far.</summary>
    private void Extend(int link, int last)
    {
        MakeRoom(link, last);
        var old = ends[link];
        for (var level = old + 1; level <= last; level++)
            values[link][level] = values[link][old] + (costs[link][level] - costs[link][old]);
        slopes[link].AsSpan((old + 1)..(last + 1)).Fill(slopes[link][old]);
        ends[link] = last;
        Steps += 4 * (last - old);
    }

    private void MakeRoom(int link, int last)
    {
        if (last < costs[link].Length)
            return;
        var length = (int)Math.Min(stairs[link].Top + 1L, 2L * last + 1);
        costs[link] = [.. Enumerable.Range(0, length).Select(level => Cost(link, level))];
        Array.Resize(ref values[link], length);
        Array.Resize(ref slopes[link], length);
    }

    /// <param name="Level">The level that overtakes.</param>
    /// <param name="Rank">The step at which it does so with the tolerance, by which candidates are compared.</param>
    /// <param name="Step">The step at which it truly does.</param>
    /// <param name="Gain">How much steeper its slope is.</param>
    public readonly record struct Overtaking(int Level, double Rank, double Step, double Gain);
}
