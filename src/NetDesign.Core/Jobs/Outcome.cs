using MessagePack;

namespace NetDesign.Jobs;

/// <summary>A node that a job made, as a difference from its parent.</summary>
/// <param name="Parent">Counts through the job's nodes and then on through the outcome's earlier descendants.</param>
/// <param name="Decisions">Those beyond the parent's. Empty for a node that comes back unchanged.</param>
/// <param name="Bound">No design in the node costs less.</param>
/// <param name="Depth">Branchings above the node.</param>
/// <param name="WarmKey">See <see cref="SearchNode.WarmKey"/>.</param>
/// <param name="IsOpen">True for a leaf that joins the pool, false for an ancestor of such leaves.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Descendant(
    [property: Key(0)] int Parent,
    [property: Key(1)] Decision[] Decisions,
    [property: Key(2)] double Bound,
    [property: Key(3)] int Depth,
    [property: Key(4)] long WarmKey,
    [property: Key(5)] bool IsOpen)
{
    /// <summary>A warm start that any process can use. It is large, so only nodes for which others wait bring one.</summary>
    [Key(6)]
    public byte[]? Start { get; init; }
}

/// <summary>
/// All that a job found. It replaces the job's nodes: each design in them lies in an open descendant, or costs at least
/// <see cref="DiscardedBound"/>, or uses a level in <see cref="Knowledge.Fixings"/>.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Outcome
{
    [Key(0)]
    public required long Lease { get; init; }

    [Key(1)]
    public required Descendant[] Descendants { get; init; }

    /// <summary>
    /// The least bound of all that was pruned or fixed away. Infinite if that was nothing, or all infeasible.
    /// </summary>
    [Key(2)]
    public required double DiscardedBound { get; init; }

    /// <summary>Good designs, not yet checked by the coordinator. Some may be no better than the incumbent.</summary>
    [Key(3)]
    public required Design[] Designs { get; init; }

    [Key(4)]
    public required BranchObservation[] Observations { get; init; }

    [Key(5)]
    public required LevelBound[] LevelBounds { get; init; }

    /// <summary>Set when a root job ran to its end. A cancelled one returns the root as open, and no guide.</summary>
    [Key(6)]
    public RootGuide? Guide { get; init; }

    [Key(7)]
    public long NodesEvaluated { get; init; }

    /// <summary>The leased nodes that had to be bounded again, because their warm starts were not at hand.</summary>
    [Key(8)]
    public int ColdStarts { get; init; }

    /// <summary>In the units of <see cref="Job.WorkBudget"/>.</summary>
    [Key(9)]
    public long Work { get; init; }
}
