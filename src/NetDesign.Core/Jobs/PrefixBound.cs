namespace NetDesign.Jobs;

/// <summary>
/// A limit on how many parts of a commodity take a path that begins in a given way. If these counts are whole for every
/// beginning, then every path carries whole parts. So one kind of split serves single paths, routing units and pairs.
/// </summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Commodity">The commodity, in that scenario's table.</param>
/// <param name="Arcs">The first arcs of the path, from the origin on.</param>
/// <param name="IsLower">Whether the count is the least, and not the most.</param>
/// <param name="Count">The number of parts.</param>
internal sealed record PrefixBound(int Scenario, int Commodity, int[] Arcs, bool IsLower, int Count)
{
    /// <summary>The bounds that a node's decisions on routes state.</summary>
    public static IEnumerable<PrefixBound> Read(IEnumerable<Decision> decisions) =>
        from parts in decisions.GroupBy(decision => decision.Subject)
        let flow = parts.Single(part => part.Kind == DecisionKind.PrefixFlow)
        let count = parts.Single(part => part.Kind == DecisionKind.PrefixCount)
        let steps = parts.Where(part => part.Kind == DecisionKind.PrefixArc).OrderBy(part => part.First)
        select new PrefixBound(flow.First, flow.Second, [.. steps.Select(step => step.Second)], count.First == 1, count.Second);

    /// <summary>The bound as decisions, which belong together by a <paramref name="number"/> that the node does not use yet.</summary>
    public Decision[] ToDecisions(int number) =>
    [
        Decision.Of(DecisionKind.PrefixFlow, number, Scenario, Commodity),
        Decision.Of(DecisionKind.PrefixCount, number, IsLower ? 1 : 0, Count),
        .. Arcs.Select((arc, step) => Decision.Of(DecisionKind.PrefixArc, number, step, arc)),
    ];
}
