using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// The dual side of the capacity master: each allowed level's value, which is its cost less the cuts' rebates, and the
/// slope at which that falls as the prices move in some direction. The cost of flow is one more link, whose level 1 may
/// have any share.
/// </summary>
internal sealed class LevelValues
{
    /// <summary>
    /// Costs differ from the true ones by about this share, so that ties are rare and simplex does not cycle.
    /// </summary>
    private const double Perturbation = 1e-9;

    private readonly double[][] costs, values, slopes;
    private readonly bool[] isSloped;

    public LevelValues(Staircase[] stairs, double flowUnit)
    {
        var random = new Random(1);
        costs = [.. stairs.Select(own => Perturb(own, random.NextDouble())), [0, flowUnit]];
        (values, slopes) =
            ([.. costs.Select(own => new double[own.Length])], [.. costs.Select(own => new double[own.Length])]);
        (Lowest, Highest, isSloped) = (new int[costs.Length], new int[costs.Length], new bool[costs.Length]);
        Highest[^1] = 1;
    }

    public int[] Lowest { get; }

    public int[] Highest { get; }

    /// <summary>The links whose values move.</summary>
    public List<int> Sloped { get; } = [];

    /// <summary>Numbers read and written so far.</summary>
    public long Steps { get; private set; }

    public bool Allows(int link, int level) => level >= Lowest[link] && level <= Highest[link];

    public double Cost(int link, int level) => costs[link][level];

    public double Value(int link, int level) => values[link][level];

    /// <summary>Sets the allowed levels' values at these prices.</summary>
    public void Reset(Domain domain, List<DenseRow> cuts, ReadOnlySpan<double> prices)
    {
        for (var link = 0; link < costs.Length; link++)
        {
            if (link < domain.Links)
                (Lowest[link], Highest[link]) = (domain.Lowest(link), domain.Highest(link));
            Allowed(costs, link).CopyTo(Allowed(values, link));
        }

        BeginDirection();
        for (var row = 0; row < cuts.Count; row++)
            AddToDirection(cuts[row], prices[row]);
        Move(1);
    }

    public int Best(int link)
    {
        var (own, best) = (values[link], Lowest[link]);
        for (var level = best + 1; level <= Highest[link]; level++)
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
        foreach (var link in cut.Links)
        {
            var own = Allowed(slopes, link);
            if (!isSloped[link])
            {
                own.Clear();
                isSloped[link] = true;
                Sloped.Add(link);
            }

            var table = cut.Tables[link]!;
            var changing = table.AsSpan(Math.Min(Lowest[link], table.Length));
            var tabled = Math.Min(own.Length, changing.Length);
            DenseVectors.AddMultiple(own[..tabled], weight * cut.Scale, changing);
            DenseVectors.Add(own[tabled..], weight * cut.Scale * table[^1]);
            Steps += 16 + own.Length;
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
        var (own, rates) = (values[link], slopes[link]);
        var (best, bestLead, bestGain) = (-1, 1.0, 0.0);
        for (var level = Lowest[link]; level <= Highest[link]; level++)
        {
            var gain = rates[level] - slope;
            if (gain > leastGain && (own[level] - value + tolerance) * bestGain < bestLead * gain)
                (best, bestLead, bestGain) = (level, own[level] - value + tolerance, gain);
        }

        Steps += 30 + 4 * (Highest[link] - Lowest[link]);
        return new Overtaking(best, best < 0
            ? double.PositiveInfinity
            : bestLead / bestGain, (bestLead - tolerance) / bestGain, bestGain);
    }

    public double Slope(int link, int level) => slopes[link][level];

    public void Move(double step)
    {
        foreach (var link in Sloped)
            DenseVectors.AddMultiple(Allowed(values, link), -step, Allowed(slopes, link));
    }

    /// <summary>
    /// The perturbation is convex, so that where costs are linear, neighbouring levels are mixed and not distant ones.
    /// </summary>
    private static double[] Perturb(Staircase stairs, double noise) =>
        [.. Enumerable.Range(0, stairs.Top + 1)
            .Select(level => stairs.Cost(level) * (1 + Perturbation * (noise + level / (level + 20.0))))];

    private Span<double> Allowed(double[][] table, int link) => table[link].AsSpan(Lowest[link]..(Highest[link] + 1));

    /// <param name="Level">The level that overtakes.</param>
    /// <param name="Rank">The step at which it does so with the tolerance, by which candidates are compared.</param>
    /// <param name="Step">The step at which it truly does.</param>
    /// <param name="Gain">How much steeper its slope is.</param>
    public readonly record struct Overtaking(int Level, double Rank, double Step, double Gain);
}
