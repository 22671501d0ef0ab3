using NetDesign.Branching;
using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>The jobs that need a bounder: searching below leased nodes, and probing the root.</summary>
internal sealed class TreeWork : IDisposable
{
    private readonly Findings findings;
    private readonly WorkMeter meter;
    private readonly Staircase[] stairs;
    private readonly ReliabilityBranching branching;

    public TreeWork(IBounder bounder, Designer designer, Findings findings, WorkMeter meter)
    {
        (Bounder, this.findings, this.meter, stairs) = (bounder, findings, meter, designer.Problem.Staircases);
        branching = new ReliabilityBranching(bounder, stairs, meter);
        Expander = new NodeExpander(bounder, branching, designer, findings, meter);
    }

    public IBounder Bounder { get; }

    public NodeExpander Expander { get; }

    /// <summary>
    /// Expands nodes until the budget is spent or none is worth keeping from the pool. Returns the open ones.
    /// </summary>
    public List<LocalNode> Search(Job job, Knowledge knowledge, WarmStartCache cache)
    {
        branching.Begin(knowledge.Pseudocosts, findings.Observations);
        var root = new Domain(stairs).Without(knowledge.Fixings);
        List<LocalNode> made = [.. job.Nodes.Select((node, index) => new LocalNode(node, index, root.With(node.Decisions)))];
        made.RemoveAll(node => node.Domain.IsEmpty);
        var (due, forPool, serial) =
            (new PriorityQueue<LocalNode, (int Height, double Bound, int Serial)>(), new List<LocalNode>(), 0);
        var workLimit = meter.Spent + Math.Max(1, job.WorkBudget);
        Sort(made);
        while (meter.Spent < workLimit && findings.NodesEvaluated < job.NodeBudget && !meter.IsCancelled
            && due.TryDequeue(out var next, out _))
        {
            findings.Listen();
            if (next.Parent is null)
                WarmUp(next, knowledge, cache);
            meter.Add(5 + 0.05 * root.Links);
            if (!next.Domain.IsEmpty)
                Expander.Expand(next, job.NodeBudget, made);
            Sort(made);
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
        if (root.IsEmpty || Bounder.Bound(root, null, findings.Cutoff).Estimate is not { } estimate)
            return;

        // The parts agree on the ranking only if it ignores pseudocosts, which change between their leases.
        branching.Begin(Pseudocosts.Empty(root.Links), findings.Observations);
        var ranked = branching.Rank(Split.Candidates(root, estimate), 0);
        for (var rank = job.Part; rank < ranked.Count && meter.Spent < workLimit && !meter.IsCancelled; rank += Math.Max(1, job.Parts))
        {
            var split = ranked[rank].Split;
            foreach (var up in (ReadOnlySpan<bool>)[false, true])
            {
                var side = Bounder.Bound(root.Without(split.Excluded(root, up)), estimate, findings.Cutoff);
                findings.Add(new LevelBound(split.Excluded(root, !up)[0], side.Bound));
                if (side.Estimate is not null && !meter.IsCancelled)
                    branching.Observe(split, up, Math.Min(side.Estimate.Value, findings.Cutoff) - estimate.Value);
            }
        }
    }

    public void Dispose() => Bounder.Dispose();

    private void WarmUp(LocalNode leased, Knowledge knowledge, WarmStartCache cache)
    {
        if (cache.Take(leased.WarmKey, leased.Bound, leased.Domain) is { } start)
            leased.Resume(start, knowledge.Fixings);
        else
            findings.ColdStarts++;
        leased.WarmKey = 0;

        // The levels that an earlier job fixed are part of the leased node, so this job must account for them too.
        findings.Discard(leased.FixedBound);
    }
}
