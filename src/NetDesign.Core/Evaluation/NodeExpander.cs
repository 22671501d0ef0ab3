using NetDesign.Branching;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>Passes a node through its steps until one closes or splits it, and bounds the children of a split.</summary>
internal sealed class NodeExpander
{
    private readonly NodeRelaxer relaxer;
    private readonly ReliabilityBranching branching;
    private readonly OutcomeBuilder outcome;
    private readonly WorkMeter meter;
    private readonly INodeStep[] steps;

    public NodeExpander(NodeRelaxer relaxer, ReliabilityBranching branching, Workbench bench)
    {
        (this.relaxer, this.branching) = (relaxer, branching);
        (_, _, outcome, meter, var designer) = bench;
        var exact = new ExactArithmetic(designer, outcome, meter);
        var fractional = new SplitFractional(branching, outcome);
        var lp = new SolveLp(relaxer, fractional, designer);
        steps =
        [
            new RelaxIfCold(relaxer),
            exact.WhereDataIsWide,
            new SolveIfUnroutable(lp, designer, outcome),
            fractional,
            new Refine(relaxer, fractional, designer, outcome),
            lp,
            new SplitRoutes(bench.Problem, relaxer, fractional, outcome),
            exact.WhereLpIsWhole,
            new SplitAnyLink(outcome),
        ];
    }

    /// <summary>Replaces a node by its surviving children, or by itself if the work was cancelled.</summary>
    public void Expand(LocalNode node, long nodeBudget, List<LocalNode> open)
    {
        foreach (var step in steps)
        {
            if (relaxer.IsClosed(node))
                break;
            if (meter.IsCancelled)
            {
                open.Add(node);
                return;
            }

            if (step.Take(node) is { } branch)
            {
                Divide(node, branch, nodeBudget, open);
                return;
            }
        }

        // The bound of what is dropped counts towards the search's own, so even a node that no step could close is safe.
        outcome.Discard(node.Bound);
    }

    private void Divide(LocalNode node, Branch branch, long nodeBudget, List<LocalNode> open)
    {
        var parent = node.Estimate;
        node.Estimate = null;
        foreach (var up in (ReadOnlySpan<bool>)[false, true])
        {
            var child = new LocalNode(node, branch.DecisionsOf(node.Domain, up), node.Depth + 1);
            if (outcome.NodesEvaluated < nodeBudget && !meter.IsCancelled)
            {
                var estimate = relaxer.Relax(child, ((up ? branch.Up : branch.Down) ?? parent)?.Start, Effort.Node).Estimate;
                outcome.NodesEvaluated++;
                if (branch.OnRoutes is null && parent is not null && estimate is not null && !meter.IsCancelled)
                    branching.Observe(branch.Split, up, Math.Min(estimate.Value, outcome.Cutoff) - parent.Value);
            }

            if (relaxer.IsClosed(child))
                outcome.Discard(child.Bound);
            else
                open.Add(child);
        }
    }
}
