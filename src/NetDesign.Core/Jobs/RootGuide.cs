using MessagePack;

namespace NetDesign.Jobs;

/// <summary>What the root taught, for every later job to start from. The coordinator reads only the bound.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RootGuide
{
    [Key(0)]
    public required double Bound { get; init; }

    /// <summary>The root's multipliers. They only start ascents, so no bound depends on them.</summary>
    [Key(1)]
    public required float[] Multipliers { get; init; }
}
