using NetDesign.Branching;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>The jobs that need a bounder: searching below leased nodes, and probing the root.</summary>
/// <remarks>Restarts lengthened proofs, and dives from open nodes found no better designs.</remarks>
internal sealed class TreeWork : IDisposable
{
    /// <summary>Of a lease that others wait for, this many of the best nodes take their warm starts along.</summary>
    private const int MostShipped = 8;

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

    /// <summary>Expands nodes, best first, until the budget is spent or the lease is recalled. Returns the open ones.</summary>
    public List<LocalNode> Search(Job job, Knowledge knowledge, WarmStartCache cache)
    {
        branching.Begin(knowledge.Pseudocosts, outcome.Observations);
        var root = new Domain(stairs).Without(knowledge.Fixings);
        List<LocalNode> made = [.. job.Nodes.Select((node, index) => new LocalNode(node, index, root.With(node.Decisions)))];
        made.RemoveAll(node => node.Domain.IsEmpty);
        var (due, serial, isRecalled) = (new PriorityQueue<LocalNode, (int Height, double Bound, int Serial)>(), 0, false);
        var workLimit = meter.Spent + Math.Max(1, job.WorkBudget);
        Sort(made);
        while (meter.Spent < workLimit && outcome.NodesEvaluated < job.NodeBudget && !meter.IsCancelled && !isRecalled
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
            isRecalled = due.Count > 1 && outcome.IsRecalled();
        }

        List<LocalNode> open = [.. due.UnorderedItems.Select(item => item.Element)];
        if (job.IsAwaited || isRecalled)
            Ship(open, knowledge.Guide!);
        return open;

        void Sort(List<LocalNode> nodes)
        {
            foreach (var node in nodes)
                due.Enqueue(node, (job.DepthFirst ? -node.Depth : 0, node.Bound, serial++));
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

    private static void Ship(List<LocalNode> open, RootGuide guide)
    {
        foreach (var node in open.OrderBy(node => node.Bound).Take(MostShipped))
            node.Shipped = node.Estimate is null ? node.Shipped : ShippedStart.Pack(node.Estimate.Start, guide);
    }

    private void WarmUp(LocalNode leased, Knowledge knowledge, WarmStartCache cache)
    {
        if (cache.Take(leased.WarmKey, leased.Bound, leased.Domain) is { } start)
            leased.Resume(start, knowledge.Fixings);
        else if (leased.Shipped is { } bytes && !Relaxer.IsClosed(leased))
            Relaxer.Relax(leased, ShippedStart.Unpack(bytes, knowledge.Guide!, Bounder), Effort.Node);
        else
            outcome.ColdStarts++;
        (leased.WarmKey, leased.Shipped) = (0, null);

        // The levels that an earlier job fixed are part of the leased node, so this job must account for them too.
        outcome.Discard(leased.FixedBound);
    }
}
