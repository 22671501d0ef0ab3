using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>What a worker knew of an open node beyond its branchings. All of it can be found again.</summary>
/// <param name="Estimate">The node's relaxation.</param>
/// <param name="Domain">The node's levels after reduced-cost fixing, which can be too many changes to keep in the pool.</param>
/// <param name="FixedBound">The least bound of what that fixing removed.</param>
internal sealed record WarmStart(Estimate Estimate, Domain Domain, double FixedBound);

/// <summary>
/// Keeps the warm starts of open nodes for the workers of one process, within a size limit. A miss only costs time. When
/// full it drops the node with the highest bound, which best-first search reaches last.
/// </summary>
internal sealed class WarmStartCache(long bytes)
{
    /// <summary>The least bound that was asked for is renewed after this many requests.</summary>
    private const int Window = 2000;

    private readonly Lock gate = new();
    private readonly Dictionary<long, Entry> entries = [];
    private readonly SortedSet<(double Bound, long Key)> byBound = [];

    // Keys of other processes reach this cache too, and must not match.
    private long lastKey = Random.Shared.NextInt64(1, long.MaxValue / 2);
    private long used;
    private int requests;
    private double leastAsked = double.PositiveInfinity;
    private double passed = double.NegativeInfinity;

    public long Put(WarmStart start, double bound)
    {
        var entry = new Entry(start, bound);
        lock (gate)
        {
            entries[++lastKey] = entry;
            byBound.Add((bound, lastKey));
            used += entry.Bytes;

            // Nodes that the search has passed went to another process, or were pruned.
            while (used > bytes && byBound.Count > 0)
                Remove(byBound.Min.Bound < passed ? byBound.Min.Key : byBound.Max.Key);
            return lastKey;
        }
    }

    public WarmStart? Take(long key, double bound)
    {
        Entry? entry;
        lock (gate)
        {
            leastAsked = Math.Min(leastAsked, bound);
            if (++requests % Window == 0)
                (passed, leastAsked) = (leastAsked, double.PositiveInfinity);
            entry = Remove(key);
        }

        return entry?.Unpack();
    }

    private Entry? Remove(long key)
    {
        if (!entries.Remove(key, out var entry))
            return null;
        byBound.Remove((entry.Bound, key));
        used -= entry.Bytes;
        return entry;
    }

    /// <summary>Potentials are kept in 16 bits, which is finer than an ascent's last steps.</summary>
    private sealed class Entry
    {
        private readonly WarmStart start;
        private readonly short[]? potentials;
        private readonly float unit;

        public Entry(WarmStart start, double bound)
        {
            var estimate = start.Estimate;
            (this.start, Bound) = (start with { Estimate = estimate with { Potentials = null } }, bound);
            if (estimate.Potentials is { } exact)
                (potentials, unit) = Quantiser.Pack(exact);
            Bytes = 300 + (estimate.Modes is null ? 16L : 32L) * estimate.Capacities.Length + 8L * start.Domain.Links
                + 2L * (potentials?.Length ?? 0) + 4L * (estimate.CutPrices?.Length ?? 0) + (estimate.Basis?.Bytes ?? 0);
        }

        public double Bound { get; }

        public long Bytes { get; }

        public WarmStart Unpack() =>
            potentials is null ? start : start with { Estimate = start.Estimate with { Potentials = Quantiser.Unpack(potentials, unit) } };
    }
}
