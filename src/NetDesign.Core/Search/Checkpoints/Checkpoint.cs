using MessagePack;
using NetDesign.Jobs;
using NetDesign.Presolve;
using NetDesign.Search.Disk;

namespace NetDesign.Search.Checkpoints;

/// <summary>A search at one moment. Nothing in it changes afterwards.</summary>
internal sealed record Checkpoint(PresolvedNetwork Presolved, CheckpointSummary Summary, OpenNode[] Nodes)
{
    /// <summary>The network by which its links, levels and commodities are numbered.</summary>
    public Network Network => Presolved.Reduced;

    /// <summary>The open nodes that are on disk, and not among <see cref="Nodes"/>.</summary>
    public NodeBlock[] Blocks { get; init; } = [];

    public long OpenNodes => Nodes.Length + Blocks.Sum(block => (long)block.Count);
}

/// <summary>
/// All of a checkpoint but its open nodes. Keys are part of the file format: add new ones, and never reuse any.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record CheckpointSummary
{
    [Key(0)]
    public required RunSettings Settings { get; init; }

    [Key(1)]
    public required double? UpperBound { get; init; }

    [Key(2)]
    public required double Bound { get; init; }

    [Key(3)]
    public required double Discarded { get; init; }

    [Key(4)]
    public required Design? Incumbent { get; init; }

    [Key(5)]
    public required Elite[] Elites { get; init; }

    [Key(6)]
    public required LevelRange[] Fixings { get; init; }

    [Key(7)]
    public required LevelBound[] LevelBounds { get; init; }

    [Key(8)]
    public required Pseudocosts Pseudocosts { get; init; }

    [Key(9)]
    public required RootGuide? Guide { get; init; }

    [Key(10)]
    public required double Seconds { get; init; }

    [Key(11)]
    public required long NodesEvaluated { get; init; }

    [Key(12)]
    public required long Work { get; init; }

    [Key(13)]
    public required long RootWork { get; init; }

    [Key(14)]
    public required long JobsMade { get; init; }

    [Key(15)]
    public required long NextLease { get; init; }

    [Key(16)]
    public required SavedPoint[] History { get; init; }

    /// <summary>The presolve rules that were applied, in order. Null in version 1, which has no presolve.</summary>
    [Key(17)]
    public string[]? PresolveSteps { get; init; }

    /// <summary>The fingerprint of the network that they gave; null where there are none.</summary>
    [Key(18)]
    public byte[]? PresolvedHash { get; init; }

    /// <summary>The time that workers spent on <see cref="Work"/>; null in a file that does not say.</summary>
    [Key(20)]
    public double? WorkerSeconds { get; init; }

    /// <summary>Null unless the run was deterministic.</summary>
    [Key(21)]
    public double? VirtualSeconds { get; init; }

    /// <summary>See <see cref="RecordedOptions"/>. Null in version 1.</summary>
    [Key(25)]
    public Dictionary<string, string>? Options { get; init; }

    /// <summary>See <see cref="RecordedParts"/>. It is filled in as the file is written, and null in older files.</summary>
    [Key(26)]
    public Dictionary<string, string>? Parts { get; init; }
}

/// <summary>A <see cref="HistoryPoint"/> in a checkpoint, which keeps the file format out of the public type.</summary>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct SavedPoint(
    [property: Key(0)] double Seconds, [property: Key(1)] double Bound, [property: Key(2)] double? Objective)
{
    public static SavedPoint From(HistoryPoint point) => new(point.Seconds, point.Bound, point.Objective);

    public HistoryPoint ToPoint() => new(Seconds, Bound, Objective);
}
