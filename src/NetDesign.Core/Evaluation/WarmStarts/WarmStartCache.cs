using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>What a worker knew of an open node beyond its branchings. All of it can be found again.</summary>
/// <param name="Estimate">The node's relaxation.</param>
/// <param name="Domain">The node's levels after reduced-cost fixing, which can be too many changes to keep in the pool.</param>
/// <param name="FixedBound">The least bound of what that fixing removed.</param>
internal sealed record RelaxedNode(Estimate Estimate, Domain Domain, double FixedBound);

/// <summary>
/// Keeps the warm starts of open nodes for the workers of one process, within a size limit. A miss only costs time. When
/// full it drops the node with the highest bound, which best-first search reaches last.
/// </summary>
/// <param name="bytes">The size limit.</param>
/// <param name="lastKey">Keys count on from here. Keys of other caches reach this one too, and must not match.</param>
internal sealed class WarmStartCache(long bytes, long lastKey)
{
    /// <summary>The least bound that was asked for is renewed after this many requests.</summary>
    private const int Window = 2000;

    private readonly Lock gate = new();
    private readonly Dictionary<long, (PackedWarmStart Start, double Bound)> entries = [];
    private readonly SortedSet<(double Bound, long Key)> byBound = [];
    private float[]? reference;
    private long used;
    private int requests;
    private double leastAsked = double.PositiveInfinity;
    private double passed = double.NegativeInfinity;

    public WarmStartCache(long bytes)
        : this(bytes, Random.Shared.NextInt64(1, long.MaxValue / 2))
    {
    }

    public long Put(RelaxedNode start, double bound)
    {
        var key = Interlocked.Increment(ref lastKey);
        Keep(key, new PackedWarmStart(start, ReferenceFor(start.Estimate.Start.Bulk)), bound);
        return key;
    }

    /// <summary>
    /// The warm start of a node with this bound, whose branchings leave it the levels of <paramref name="branched"/>.
    /// </summary>
    public RelaxedNode? Take(long key, double bound, Domain branched) => Request(key, bound)?.Unpack(branched);

    /// <summary>Moves a node's warm start, if it is here, to another cache. It keeps its key.</summary>
    public void Move(long key, double bound, WarmStartCache other)
    {
        if (Request(key, bound) is { } start)
            other.Keep(key, start, bound);
    }

    public void Forget(long key)
    {
        lock (gate)
            Remove(key);
    }

    /// <summary>
    /// Potentials are packed as differences from the first that came, which are those of the root or near it.
    /// </summary>
    private float[] ReferenceFor(float[] potentials)
    {
        lock (gate)
            return potentials.Length == 0 ? [] : reference?.Length == potentials.Length ? reference : reference = [.. potentials];
    }

    private void Keep(long key, PackedWarmStart start, double bound)
    {
        lock (gate)
        {
            entries.Add(key, (start, bound));
            byBound.Add((bound, key));
            used += start.Bytes;

            // Nodes that the search has passed went to another process, or were pruned.
            while (used > bytes && byBound.Count > 0)
                Remove(byBound.Min.Bound < passed ? byBound.Min.Key : byBound.Max.Key);
        }
    }

    private PackedWarmStart? Request(long key, double bound)
    {
        lock (gate)
        {
            leastAsked = Math.Min(leastAsked, bound);
            if (++requests % Window == 0)
                (passed, leastAsked) = (leastAsked, double.PositiveInfinity);
            return Remove(key);
        }
    }

    private PackedWarmStart? Remove(long key)
    {
        if (!entries.Remove(key, out var entry))
            return null;
        byBound.Remove((entry.Bound, key));
        used -= entry.Start.Bytes;
        return entry.Start;
    }
}
