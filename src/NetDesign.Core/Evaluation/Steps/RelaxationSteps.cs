using NetDesign.Branching;
using NetDesign.Heuristics;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Routes;

namespace NetDesign.Evaluation;

/// <summary>Relaxes a node that has come without its estimate.</summary>
internal sealed class RelaxIfCold(NodeRelaxer relaxer) : INodeStep
{
    public Branch? Take(LocalNode node)
    {
        if (node.Estimate is null)
            relaxer.Relax(node, null, Effort.Node);
        return null;
    }
}

/// <summary>
/// An ascent climbs too slowly to show that a node is infeasible, while simplex proves it at once. So until there is a
/// design, a node whose highest levels do not carry the demand gets its LP solved.
/// </summary>
internal sealed class SolveIfUnroutable(SolveLp lp, Designer designer, OutcomeBuilder outcome) : INodeStep
{
    public Branch? Take(LocalNode node) =>
        !outcome.KnowsDesign && node.Estimate is { IsAveraged: true } && !designer.CanRoute(node.Domain) ? lp.Take(node) : null;
}

/// <summary>
/// Looks more closely at a node that seems whole, where the bounder prefers that to its LP. If it still seems whole,
/// it is split anyway.
/// </summary>
internal sealed class Refine(NodeRelaxer relaxer, SplitFractional branching, Designer designer, OutcomeBuilder outcome)
    : INodeStep
{
    public Branch? Take(LocalNode node)
    {
        if (!relaxer.Bounder.Refines || node.Estimate is not { IsAveraged: true } || node.Domain.IsLeaf)
            return null;
        relaxer.Relax(node, node.Estimate.Start, Effort.Fine);
        if (relaxer.IsClosed(node))
            return null;
        designer.BuildIfNew(designer.RoundUp(node.Domain, node.Estimate!, SolveLp.Rounding));

        // An ascent cannot close the last few millionths, however the levels are divided. Those are left to simplex.
        var isNearlyClosed = node.Bound >= outcome.Cutoff * (1 - 10 * Tolerances.OptimalGap);
        return relaxer.IsClosed(node) ? null : branching.Take(node) ?? (isNearlyClosed ? null : SplitAnyLink.Of(node));
    }
}

/// <summary>An estimate that seems whole gives a design, but only the LP shows that nothing in the node is cheaper.</summary>
internal sealed class SolveLp(NodeRelaxer relaxer, SplitFractional branching, Designer designer) : INodeStep
{
    /// <summary>For that design, a link within this share of a step above a level is rounded down to it.</summary>
    public const double Rounding = 0.05;

    public Branch? Take(LocalNode node)
    {
        // The route master has solved its LP already, and has offered its design.
        if (node.Estimate?.Start is RouteStart)
            return null;
        if (node.Estimate is not null)
            designer.BuildIfNew(designer.RoundUp(node.Domain, node.Estimate, Rounding));
        if (!relaxer.IsClosed(node))
            relaxer.Relax(node, node.Estimate?.Start, Effort.Exact);
        if (relaxer.IsClosed(node))
            return null;
        if (branching.Take(node) is { } branch)
            return branch;
        designer.Build(node.Estimate is null
            ? [.. Enumerable.Range(0, node.Domain.Links).Select(node.Domain.Highest)]
            : designer.RoundUp(node.Domain, node.Estimate, Tolerances.Whole));
        return null;
    }
}
