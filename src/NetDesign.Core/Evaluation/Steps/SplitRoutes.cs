using NetDesign.Branching;
using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Routes;

namespace NetDesign.Evaluation;

/// <summary>
/// Levels that carry split flows need not carry whole ones. So a node without a split on levels goes to the route master, and
/// is then split on levels after all, or on the beginning of a path.
/// </summary>
internal sealed class SplitRoutes(Problem problem, NodeRelaxer relaxer, SplitFractional fractional, OutcomeBuilder outcome) : INodeStep
{
    public Branch? Take(LocalNode node)
    {
        if (!problem.HasWholeRoutes)
            return null;
        if (node.Estimate?.Start is not RouteStart)
        {
            relaxer.Relax(node, new RouteStart(), Effort.Node);
            if (relaxer.IsClosed(node))
                return null;
            if (fractional.Take(node) is { } onLevels)
                return onLevels;
        }

        if (outcome.IsMetBy(node.Bound) || node.Estimate?.Start is not RouteStart { Split: var (down, up) })
            return null;
        var number = node.Domain.RouteDecisions.Count(decision => decision.Kind == DecisionKind.PrefixFlow);
        return new Branch(default) { OnRoutes = (down.ToDecisions(number), [.. up.ToDecisions(number), .. TooLow(node.Domain, up)]) };
    }

    /// <summary>
    /// The levels that cannot carry what the lower bounds hold on their links. This needs no LP, so it also ends a node whose
    /// routes overload a link by less than simplex can tell.
    /// </summary>
    private IEnumerable<Decision> TooLow(Domain domain, PrefixBound added)
    {
        var held = PrefixBound.Read(domain.RouteDecisions).Append(added).Where(bound => bound.IsLower && bound.Scenario == added.Scenario)
            .GroupBy(bound => bound.Commodity, (commodity, bounds) => (Flow: problem.FlowOf(added.Scenario, commodity), Bounds: bounds.ToList()))
            .ToList();
        foreach (var arc in added.Arcs.Where(arc => arc >> 1 < domain.Links))
        {
            var link = arc >> 1;
            int[] channel = problem.Links[link].Direction == LinkDirection.Bidirected ? [arc] : [arc, arc ^ 1];
            var load = PreciseSum.Of(held.Select(
                each => each.Flow.LoadOn(arc) * Parts([.. each.Bounds.Where(bound => bound.Arcs.AsSpan().ContainsAny(channel))])));
            var level = domain.Stairs(link).LevelFor(load * (1 - 4 * Tolerances.Shortfall));
            if (level > domain.Lowest(link))
                yield return Domain.AllBelow(link, level);
        }
    }

    /// <summary>The least number of parts that meet these lower bounds. Beginnings that part from each other have different parts.</summary>
    private static int Parts(PrefixBound[] bounds, int length = 0) => Math.Max(
        bounds.Where(bound => bound.Arcs.Length == length).Select(bound => bound.Count).DefaultIfEmpty().Max(),
        bounds.Where(bound => bound.Arcs.Length > length).GroupBy(bound => bound.Arcs[length]).Sum(onwards => Parts([.. onwards], length + 1)));
}
