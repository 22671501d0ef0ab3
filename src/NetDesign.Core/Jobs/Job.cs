using MessagePack;

namespace NetDesign.Jobs;

internal enum JobKind
{
    /// <summary>Bound the one node of the job, the root, and make the <see cref="RootGuide"/>.</summary>
    Root,

    /// <summary>Search below the job's nodes.</summary>
    Nodes,

    /// <summary>Look for a better design. Needs neither an incumbent nor the root's guide.</summary>
    Design,

    /// <summary>Try a share of the root's branching candidates, for pseudocosts and level bounds.</summary>
    Probe,
}

/// <summary>An open node of the search tree, as a worker receives it.</summary>
/// <param name="Decisions">Those of the node and of all its ancestors.</param>
/// <param name="Bound">No design in the node costs less.</param>
/// <param name="Depth">Branchings above the node.</param>
/// <param name="WarmKey">Names the node's warm start in the cache of the process that made it; 0 for none.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record SearchNode(
    [property: Key(0)] Decision[] Decisions,
    [property: Key(1)] double Bound,
    [property: Key(2)] int Depth,
    [property: Key(3)] long WarmKey)
{
    /// <summary>The <see cref="Descendant.Start"/> of a node that another process made, if it came with one.</summary>
    [Key(4)]
    public byte[]? Start { get; init; }
}

/// <summary>A bounded piece of work for one worker.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Job
{
    /// <summary>Positive, and never used twice in a run, resumed runs included.</summary>
    [Key(0)]
    public required long Lease { get; init; }

    [Key(1)]
    public required JobKind Kind { get; init; }

    [Key(2)]
    public required int Seed { get; init; }

    /// <summary>
    /// The work after which no new step starts. Work is counted, not timed, so that runs repeat; a unit is about a
    /// microsecond. A root job ignores it.
    /// </summary>
    [Key(3)]
    public required long WorkBudget { get; init; }

    [Key(4)]
    public required SearchNode[] Nodes { get; init; }

    /// <summary>The most search nodes to evaluate.</summary>
    [Key(5)]
    public required long NodeBudget { get; init; }

    /// <summary>Whether other workers wait for the nodes that this job makes, as they do for those of a recalled one.</summary>
    [Key(6)]
    public bool IsAwaited { get; init; }

    /// <summary>Search depth first whatever the bounds, because memory is short.</summary>
    [Key(7)]
    public bool DepthFirst { get; init; }

    /// <summary>A probe job takes the candidates whose rank is <see cref="Part"/> modulo <see cref="Parts"/>.</summary>
    [Key(8)]
    public int Part { get; init; }

    [Key(9)]
    public int Parts { get; init; }

    /// <summary>No other worker looks for designs while this root job runs, so it must do that too.</summary>
    [Key(10)]
    public bool IsAlone { get; init; }
}
