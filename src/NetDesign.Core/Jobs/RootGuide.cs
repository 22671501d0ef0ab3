using MessagePack;

namespace NetDesign.Jobs;

/// <summary>What the root taught, for every later job to start from. The coordinator reads only the bound.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RootGuide
{
    [Key(0)]
    public required double Bound { get; init; }

    /// <summary>The root's potentials, then its cut prices. Ascents only start from them, so no bound depends on them.</summary>
    [Key(1)]
    public required float[] Multipliers { get; init; }

    /// <summary>Whether nodes are bounded by simplex on the compact master, and not by ascent.</summary>
    [Key(2)]
    public bool IsCompact { get; init; }

    /// <summary>The cuts that bind at the root; null for none.</summary>
    [Key(3)]
    public CutDefinition[]? Cuts { get; init; }

    /// <summary>The scale of the ascent's steps.</summary>
    [Key(4)]
    public double UnitPrice { get; init; }

    /// <summary>Whether the commodities of one origin form one flow.</summary>
    [Key(5)]
    public bool IsByOrigin { get; init; }

    public bool HasSameBounderAs(RootGuide? other) => ReferenceEquals(this, other)
        || (other?.IsCompact == IsCompact && other.IsByOrigin == IsByOrigin && other.Multipliers.SequenceEqual(Multipliers));
}
