using NetDesign.Branching;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>The jobs that need a bounder: searching below leased nodes, and probing the root.</summary>
internal sealed class TreeWork : IDisposable
{
    private readonly OutcomeBuilder outcome;
    private readonly WorkMeter meter;
    private readonly Staircase[] stairs;
    private readonly ReliabilityBranching branching;
    private readonly NodeExpander expander;

    public TreeWork(IBounder bounder, Workbench bench)
    {
        (outcome, meter, stairs) = (bench.Outcome, bench.Meter, bench.Model.Stairs);
        Relaxer = new NodeRelaxer(bounder, outcome);
        branching = new ReliabilityBranching(bounder, stairs, meter, bench.Model.Problem.HasFlowCosts);
        expander = new NodeExpander(Relaxer, branching, bench);
    }

    public NodeRelaxer Relaxer { get; }

    public IBounder Bounder => Relaxer.Bounder;

    /// <summary>
    /// Expands nodes until the budget is spent or none is worth keeping from the pool. Returns the open ones.
    /// </summary>
    public List<LocalNode> Search(Job job, Knowledge knowledge, WarmStartCache cache)
    {
        branching.Begin(knowledge.Pseudocosts, outcome.Observations);
        var root = new Domain(stairs).Without(knowledge.Fixings);
        List<LocalNode> made = [.. job.Nodes.Select((node, index) => new LocalNode(node, index, root.With(node.Decisions)))];
        made.RemoveAll(node => node.Domain.IsEmpty);
        var (due, forPool, serial) =
            (new PriorityQueue<LocalNode, (int Height, double Bound, int Serial)>(), new List<LocalNode>(), 0);
        var workLimit = meter.Spent + Math.Max(1, job.WorkBudget);
        Sort(made);
        while (meter.Spent < workLimit && outcome.NodesEvaluated < job.NodeBudget && !meter.IsCancelled
            && due.TryDequeue(out var next, out _))
        {
            outcome.Listen();
            if (next.Parent is null)
                WarmUp(next, knowledge, cache);
            meter.Add(5 + 0.05 * root.Links);
            if (!next.Domain.IsEmpty)
                expander.Expand(next, job.NodeBudget, made);
            Sort(made);

            // A lease with one open node has nothing to share.
            if (due.Count > 0 && due.Count + forPool.Count > 1 && outcome.IsRecalled())
                break;
        }

        return [.. forPool, .. due.UnorderedItems.Select(item => item.Element)];

        void Sort(List<LocalNode> nodes)
        {
            foreach (var node in nodes)
            {
                if (job.DepthFirst || node.Parent is null || node.Bound <= job.PlungeLimit)
                    due.Enqueue(node, (job.DepthFirst ? -node.Depth : 0, node.Bound, serial++));
                else
                    forPool.Add(node);
            }

            nodes.Clear();
        }
    }

    /// <summary>
    /// Bounds both sides of some of the root's splits. That teaches pseudocosts, and what each side would cost anywhere.
    /// </summary>
    public void Probe(Job job, Knowledge knowledge)
    {
        var root = new Domain(stairs).Without(knowledge.Fixings);
        var workLimit = meter.Spent + job.WorkBudget;
        if (root.IsEmpty || Bounder.Relax(root, null, Effort.Node, outcome.Cutoff).Estimate is not { } estimate)
            return;

        // The parts agree on the ranking only if it ignores pseudocosts, which change between their leases.
        branching.Begin(Pseudocosts.Empty(root.Links), outcome.Observations);
        var ranked = branching.Rank(Split.Candidates(root, estimate), 0);
        for (var rank = job.Part; rank < ranked.Count && meter.Spent < workLimit && !meter.IsCancelled; rank += Math.Max(1, job.Parts))
        {
            var split = ranked[rank].Split;
            foreach (var up in (ReadOnlySpan<bool>)[false, true])
            {
                var side = Bounder.Relax(root.Without(split.Excluded(root, up)), estimate.Start, Effort.Node, outcome.Cutoff);
                outcome.Add(new LevelBound(split.Excluded(root, !up)[0], side.Bound));
                if (side.Estimate is not null && !meter.IsCancelled)
                    branching.Observe(split, up, Math.Min(side.Estimate.Value, outcome.Cutoff) - estimate.Value);
            }
        }
    }

    public void Dispose() => Bounder.Dispose();

    private void WarmUp(LocalNode leased, Knowledge knowledge, WarmStartCache cache)
    {
        if (cache.Take(leased.WarmKey, leased.Bound, leased.Domain) is { } start)
            leased.Resume(start, knowledge.Fixings);
        else
            outcome.ColdStarts++;
        leased.WarmKey = 0;

        // The levels that an earlier job fixed are part of the leased node, so this job must account for them too.
        outcome.Discard(leased.FixedBound);
    }
}
