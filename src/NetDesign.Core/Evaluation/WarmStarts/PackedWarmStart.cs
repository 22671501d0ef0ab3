using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>
/// A warm start in about a fifth of its size. Most links carry nothing, and most potentials stay where the root left
/// them, so the lists are mostly zeros. Only the potentials are rounded, and no bound depends on them.
/// </summary>
internal sealed class PackedWarmStart
{
    private readonly Estimate rest;
    private readonly double fixedBound;
    private readonly float[] reference;
    private readonly byte[] packed;

    /// <param name="start">What to keep.</param>
    /// <param name="reference">Potentials of a like node, which must never change; empty if the start has none.</param>
    public PackedWarmStart(RelaxedNode start, float[] reference)
    {
        var (estimate, domain) = (start.Estimate, start.Domain);
        (rest, fixedBound) = (estimate with { Capacities = [], Costs = [], Start = estimate.Start with { Bulk = [] } }, start.FixedBound);
        var writer = new SparseWriter();
        writer.Reals(estimate.Capacities);
        writer.Reals(estimate.Costs);
        writer.Wholes([.. Enumerable.Range(0, domain.Links).Select(domain.Lowest)]);
        writer.Wholes([.. Enumerable.Range(0, domain.Links).Select(domain.Highest)]);
        this.reference = reference;
        writer.Near(estimate.Start.Bulk, reference);
        packed = writer.ToArray();
    }

    /// <summary>The memory that it takes, with its objects and its place in a cache.</summary>
    public long Bytes =>
        400 + packed.Length + 16L * (rest.Modes?.Length ?? 0) + 4L * (rest.Openings?.Length ?? 0) + rest.Start.OtherBytes;

    /// <param name="branched">The node's levels by its branchings alone. They hold any holes, which are not packed.</param>
    public RelaxedNode Unpack(Domain branched)
    {
        var reader = new SparseReader(packed);
        var estimate = rest with { Capacities = reader.Reals(), Costs = reader.Reals() };
        var (lowest, highest, domain) = (reader.Wholes(), reader.Wholes(), branched.Clone());
        for (var link = 0; link < lowest.Length; link++)
            domain.Exclude(new LevelRange(link, 0, lowest[link] - 1), new LevelRange(link, highest[link] + 1, int.MaxValue));
        return new RelaxedNode(estimate with { Start = rest.Start with { Bulk = reader.Near(reference) } }, domain, fixedBound);
    }
}
