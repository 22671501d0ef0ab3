using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// The capacities that scenarios ask of one link in a <see cref="Negotiation"/>. The link takes the capacity y at which
/// cost(y) + stiffness / 2 * (the sum of the squares of what bids exceed y by) is least.
/// </summary>
internal sealed class Bids(Tariff tariff)
{
    /// <summary>So many levels on each side of the best fractional capacity are tried, and the lowest.</summary>
    private const int Reach = 16;

    private readonly List<double> bids = [];

    public int Count => bids.Count;

    public void Clear() => bids.Clear();

    public void Add(double bid) => bids.Add(bid);

    /// <summary>The best capacity if it were sold by the quantum: that at which the tolls add up to its price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double BestFraction(double stiffness)
    {
        bids.Sort();
        var (sum, count) = (-tariff.Price / stiffness, 0);
        for (; count < bids.Count && (count == 0 || bids[^(count + 1)] > sum / count); count++)
            sum += bids[^(count + 1)];
        return Math.Clamp(count == 0 ? 0 : sum / count, tariff.Free, tariff.Most);
    }

    /// <summary>The capacity of the best level among those that carry <paramref name="least"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double BestLevel(double stiffness, double least)
    {
        var (middle, lowest) = (tariff.LevelFor((int)BestFraction(stiffness)), tariff.LevelFor((int)least));
        var (best, bestTotal, above, sum, squares) = (0.0, double.PositiveInfinity, 0, 0.0, 0.0);
        for (var level = (int)Math.Min(tariff.Stairs.Top, (long)Math.Max(lowest, middle) + Reach); level >= lowest; level--)
        {
            level = level < middle - Reach ? lowest : level;
            double capacity = tariff.Capacity(level);
            for (; above < bids.Count && bids[^(above + 1)] > capacity; above++)
                (sum, squares) = (sum + bids[^(above + 1)], squares + bids[^(above + 1)] * bids[^(above + 1)]);
            var total = tariff.Stairs.Cost(level) + stiffness / 2 * (squares - capacity * (2 * sum - capacity * above));
            if (total < bestTotal)
                (best, bestTotal) = (capacity, total);
        }

        return best;
    }
}
