using NetDesign.Branching;

namespace NetDesign.Evaluation;

/// <summary>Splits a node whose estimate has links between two levels. Nearly all nodes end here.</summary>
internal sealed class SplitFractional(ReliabilityBranching branching, OutcomeBuilder outcome) : INodeStep
{
    public Branch? Take(LocalNode node) => node.Estimate is { } estimate && Split.Candidates(node.Domain, estimate) is [_, ..] splits
        ? branching.Choose(node.Domain, estimate, splits, outcome.Cutoff)
        : null;
}

/// <summary>
/// The last resort, where the LP has failed or is whole only within its tolerances: any split makes progress. A node
/// that the best design meets as closely as an LP can certify is left to be closed.
/// </summary>
internal sealed class SplitAnyLink(OutcomeBuilder outcome) : INodeStep
{
    /// <summary>Splits the link that lies farthest from a level. Null if every link is fixed.</summary>
    public static Branch? Of(LocalNode node)
    {
        var domain = node.Domain;
        var splits = Enumerable.Range(0, domain.Links).Where(link => !domain.IsFixed(link)).Select(link => node.Estimate is null
            ? new Split(link, (domain.Lowest(link) + domain.Highest(link) - 1) / 2, 0.5)
            : Split.Around(domain, node.Estimate, link));
        return domain.IsLeaf ? null : new Branch(splits.MaxBy(split => Math.Min(split.Fraction, 1 - split.Fraction)));
    }

    public Branch? Take(LocalNode node) => outcome.IsMetBy(node.Bound) ? null : Of(node);
}
