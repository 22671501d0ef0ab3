using MessagePack;

namespace NetDesign.Jobs;

/// <summary>What a <see cref="Decision"/> rules out. The numbers are part of the checkpoint format.</summary>
internal enum DecisionKind
{
    /// <summary>A <see cref="LevelRange"/>: its link, its first level, and its last level less its first.</summary>
    Levels = 0,

    /// <summary>A part of a <see cref="PrefixBound"/>: the bound's number in its node, its scenario and its commodity.</summary>
    PrefixFlow = 1,

    /// <summary>Another part: the bound's number, 1 if it is a lower bound, and its count.</summary>
    PrefixCount = 2,

    /// <summary>One of its arcs: the bound's number, the arc's place in the path, and the arc.</summary>
    PrefixArc = 3,
}

/// <summary>
/// One restriction of a search node, which is a list of them in any order. Every kind is a subject and two more numbers,
/// none negative, so jobs, the pool and checkpoints carry decisions without knowing their kinds. Small numbers take the
/// least room. A new kind needs a case in <see cref="IsValidFor"/> and one in the domain that applies it.
/// </summary>
/// <param name="Head">The kind in the top byte, and the subject below it.</param>
/// <param name="First">See <see cref="DecisionKind"/>.</param>
/// <param name="Second">See <see cref="DecisionKind"/>.</param>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct Decision([property: Key(0)] int Head, [property: Key(1)] int First, [property: Key(2)] int Second)
{
    private const int SubjectBits = 24;

    [IgnoreMember]
    public DecisionKind Kind => (DecisionKind)(Head >> SubjectBits);

    /// <summary>What the decision is about, such as a link.</summary>
    [IgnoreMember]
    public int Subject => Head & ((1 << SubjectBits) - 1);

    public static Decision Of(DecisionKind kind, int subject, int first, int second) =>
        new(((int)kind << SubjectBits) | subject, first, second);

    public static implicit operator Decision(LevelRange levels) =>
        Of(DecisionKind.Levels, levels.Link, levels.First, levels.Last - levels.First);

    /// <summary>The levels that a decision of that kind excludes.</summary>
    public LevelRange ToLevels() => new(Subject, First, First + Second);

    /// <summary>Whether a decision from a message or a file is of a known kind, and names what the network has.</summary>
    public bool IsValidFor(Network network) => First >= 0 && Second >= 0 && Kind switch
    {
        DecisionKind.Levels => Subject < network.Staircases.Length && Second <= int.MaxValue - First,
        DecisionKind.PrefixFlow => First < network.Scenarios.Length && network.Tables[network.Scenarios[First].Table] is var table
            && Second < table.Count && table[Second].HasWholeRoutes && network.Scenarios[First].Carries(table[Second]),
        DecisionKind.PrefixCount => network.HasWholeRoutes && First <= 1,
        DecisionKind.PrefixArc => network.HasWholeRoutes && First < network.Nodes.Count + 2,
        _ => false,
    };
}
