using MessagePack;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Wire;

/// <summary>The parts of the knowledge that a process does not have yet; null where it is up to date.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record KnowledgeChange(
    [property: Key(0)] double Cutoff,
    [property: Key(1)] Elite[]? Elites,
    [property: Key(2)] LevelRange[]? Fixings,
    [property: Key(3)] Pseudocosts? Pseudocosts,
    [property: Key(4)] RootGuide? Guide)
{
    /// <summary>A part keeps its identity until it changes, so references are compared.</summary>
    public static KnowledgeChange Between(Knowledge? known, Knowledge current, bool withPseudocosts) => new(
        current.Cutoff,
        IfNew(known?.Elites, current.Elites),
        IfNew(known?.Fixings, current.Fixings),
        withPseudocosts || known is null ? IfNew(known?.Pseudocosts, current.Pseudocosts) : null,
        IfNew(known?.Guide, current.Guide));

    /// <summary>The first change of a session has every part, except a guide that does not exist yet.</summary>
    public Knowledge ApplyTo(Knowledge? known) =>
        new(Cutoff, Elites ?? known!.Elites, Fixings ?? known!.Fixings, Pseudocosts ?? known!.Pseudocosts, Guide ?? known?.Guide);

    private static T? IfNew<T>(T? known, T? current)
        where T : class => ReferenceEquals(known, current) ? null : current;
}
