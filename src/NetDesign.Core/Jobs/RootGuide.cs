using MessagePack;

namespace NetDesign.Jobs;

/// <summary>The bounders that a guide can name. Checkpoints store these names.</summary>
internal static class BounderNames
{
    public const string Ascent = "ascent", AscentByOrigin = "ascent by origin", Compact = "compact master";
    public const string Oriented = "oriented ascent", Capacities = "capacity master", Thesis = "thesis";
    public const string Routes = "route master";
}

/// <summary>What the root taught, for every later job to start from. The coordinator reads only the bound.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RootGuide
{
    [Key(0)]
    public required double Bound { get; init; }

    /// <summary>
    /// The root's potentials, then its cut prices. Ascents only start from them, so no bound depends on them.
    /// </summary>
    [Key(1)]
    public required float[] Multipliers { get; init; }

    /// <summary>The scale of the ascent's steps.</summary>
    [Key(4)]
    public double UnitPrice { get; init; }

    /// <summary>The bounder that the root chose for the whole tree.</summary>
    [Key(6)]
    public string Bounder
    {
        get => field ?? (Version1IsCompact ? BounderNames.Compact
            : Version1IsByOrigin ? BounderNames.AscentByOrigin
            : BounderNames.Ascent);
        init;
    }

    /// <summary>The cuts that bind at the root.</summary>
    [Key(7)]
    public CutDefinition[] Cuts { get => field ?? Version1Cuts ?? []; init; }

    // Checkpoints of version 1 have these three in place of the two above.
    [Key(2)]
    public bool Version1IsCompact { get; init; }

    [Key(3)]
    public FlowCutsetDefinition[]? Version1Cuts { get; init; }

    [Key(5)]
    public bool Version1IsByOrigin { get; init; }

    public bool HasSameBounderAs(RootGuide? other) =>
        ReferenceEquals(this, other) || (other?.Bounder == Bounder && other.Multipliers.SequenceEqual(Multipliers));
}
