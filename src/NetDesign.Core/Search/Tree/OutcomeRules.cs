using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>The shape that an outcome must have. One that breaks it counts as a failed job, and leaves the tree as it was.</summary>
internal static class OutcomeRules
{
    /// <summary>The first broken rule, or null.</summary>
    public static string? Violation(Network network, Lease lease, Outcome outcome)
    {
        if (double.IsNaN(outcome.DiscardedBound) || outcome.Guide is { Bound: double.NaN })
            return "a bound is not a number";
        if (outcome.Work < 0 || outcome.NodesEvaluated < 0)
            return "a count is negative";
        foreach (var (index, descendant) in outcome.Descendants.Index())
        {
            if (descendant.Parent < 0 || descendant.Parent >= lease.Nodes.Length + index)
                return "a node has no parent";
            if (double.IsNaN(descendant.Bound) || descendant.Depth < 0 || !AreValid(network, descendant.Decisions))
                return "a node has an invalid bound, depth or decision";
        }

        if (lease.Kind == JobKind.Root && outcome.Guide is null && outcome.Descendants.Count(descendant => descendant.IsOpen) > 1)
            return "the root was branched without a guide";
        if (!outcome.LevelBounds.All(bound => IsValid(network, bound)))
            return "a level bound is invalid";
        return outcome.Observations.All(observation => (uint)observation.Link < network.Staircases.Length) ? null : "a pseudocost has no link";
    }

    public static bool AreValid(Network network, ReadOnlySpan<Decision> decisions)
    {
        foreach (var decision in decisions)
        {
            if (!decision.IsValidFor(network))
                return false;
        }

        return true;
    }

    public static bool IsValid(Network network, LevelRange levels) =>
        (uint)levels.Link < network.Staircases.Length && levels.First >= 0 && levels.First <= levels.Last;

    public static bool IsValid(Network network, LevelBound bound) => IsValid(network, bound.Levels) && !double.IsNaN(bound.Bound);
}
