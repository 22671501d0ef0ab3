using NetDesign.Jobs;
using NetDesign.Search.Disk;

namespace NetDesign.Search;

/// <summary>
/// Accounts for every design: it lies in a node that is in the pool, on disk, on lease or set aside, or it costs
/// at least <see cref="Discarded"/>.
/// </summary>
internal sealed class SearchTree(ColdPool cold)
{
    private readonly NodePool pool = new();
    private readonly SortedSet<Lease> leased =
        new(Comparer<Lease>.Create((a, b) => (a.Bound, a.Id).CompareTo((b.Bound, b.Id))));
    private readonly List<(OpenNode Node, long SinceWork)> setAside = [];
    private double cutoff = double.PositiveInfinity;
    private int leasedNodes;

    /// <summary>The least bound of all that was pruned or fixed away.</summary>
    public double Discarded { get; private set; } = double.PositiveInfinity;

    public double LeastBound => Math.Min(
        Math.Min(Discarded, Math.Min(pool.LeastBound, cold.LeastBound)),
        Math.Min(leased.Min?.Bound ?? double.PositiveInfinity, SetAsideBound));

    public long Pooled => pool.Count + cold.Count;

    public bool HasLeases => leased.Count > 0;

    public int SetAside => setAside.Count;

    public long Open => Pooled + leasedNodes + setAside.Count;

    public bool DepthFirst
    {
        get => pool.DepthFirst;
        set => pool.SetDepthFirst(value);
    }

    private double SetAsideBound => setAside.Count > 0 ? setAside.Min(item => item.Node.Bound) : double.PositiveInfinity;

    private IEnumerable<OpenNode> OutOfPool => leased.SelectMany(NodesOf).Concat(setAside.Select(item => item.Node));

    public void Discard(double bound) => Discarded = Math.Min(Discarded, bound);

    public void Add(OpenNode node, string home = NodePool.Nowhere)
    {
        if (node.Bound >= cutoff)
            Discard(node.Bound);
        else
            pool.Add(node, home);
    }

    public void Prune(double newCutoff)
    {
        cutoff = newCutoff;
        Discard(pool.Prune(cutoff));
        Discard(cold.Prune(cutoff));
        Readmit(item => item.Node.Bound >= cutoff);
    }

    /// <summary>
    /// Keeps the best nodes in memory, and no more than <paramref name="mostResident"/> while the disk takes the others.
    /// </summary>
    public void Balance(int mostResident)
    {
        if (pool.Count > mostResident)
        {
            // This also takes the nodes of a depth-first search off their stack.
            var depthFirst = DepthFirst;
            DepthFirst = false;
            cold.Spill(pool.TakeWorst(kept: mostResident / 2));
            DepthFirst = depthFirst && !cold.CanWrite;
        }

        Refill();
    }

    public Lease Lend(long id, Worker worker, JobPlan plan)
    {
        var nodes = plan.MostNodes > 0 ? pool.Take(plan.MostNodes, worker.Process, plan.HomeSlack, Refill) : [];
        var lease = new Lease(id, worker, plan, nodes);
        if (lease.Nodes.Length > 0)
            leased.Add(lease);
        leasedNodes += lease.Nodes.Length;
        return lease;
    }

    public void Raise(Lease lease, double bound)
    {
        if (!(bound > lease.Bound) || !leased.Remove(lease))
            return;
        lease.Bound = bound;
        leased.Add(lease);
    }

    /// <summary>Puts the outcome's open descendants in the place of the lease's nodes.</summary>
    public void Replace(Lease lease, Outcome outcome)
    {
        var nodes = Recall(lease);
        Discard(Math.Max(lease.Bound, outcome.DiscardedBound));
        var leaves = OpenNode.Leaves(nodes, outcome.Descendants);
        if (DepthFirst)
            leaves.Sort((a, b) => (a.Depth, b.Bound).CompareTo((b.Depth, a.Bound)));
        foreach (var leaf in leaves)
            Add(leaf, lease.Worker.Process);
    }

    /// <summary>
    /// Takes back the nodes of a lease that ended without an outcome, and returns how many it newly set aside.
    /// </summary>
    public int Return(Lease lease, int strikes, long work)
    {
        var count = 0;
        foreach (var node in Recall(lease))
        {
            // The nodes of a shared lease are only suspects; each is tried alone before it is set aside.
            var struck = node with { Strikes = node.Strikes + (lease.Nodes.Length > 1 ? Math.Min(1, strikes) : strikes) };
            if (strikes > 0 && lease.Kind == JobKind.Nodes && struck.Strikes >= FailurePolicy.StrikesToSetAside
                && struck.Bound < cutoff)
            {
                setAside.Add((struck, work));
                count += node.Strikes < FailurePolicy.StrikesToSetAside ? 1 : 0;
            }
            else
            {
                Add(struck);
            }
        }

        return count;
    }

    /// <summary>Gives set-aside nodes another try, in case it was the machines that failed.</summary>
    public void Retry(long work)
    {
        var nothingElse = Pooled == 0 && !HasLeases;
        if (setAside.Count > 0)
            Readmit(item => item.Node.Strikes < FailurePolicy.StrikesToGiveUp
                && (nothingElse || FailurePolicy.IsRetryDue(item.SinceWork, work)));
    }

    /// <summary>Tells the bounds of all open nodes; those of a block on disk by their mean.</summary>
    public void Survey(RemainingWork remaining)
    {
        pool.TellBounds(bound => remaining.Add(bound));
        foreach (var node in OutOfPool)
            remaining.Add(node.Bound);
        foreach (var block in cold.Blocks)
            remaining.Add(block.MeanBound, block.Count);
    }

    /// <summary>The open nodes that are not on disk.</summary>
    public OpenNode[] Snapshot()
    {
        var nodes = GC.AllocateUninitializedArray<OpenNode>((int)(Open - cold.Count));
        pool.CopyTo(nodes);
        var count = pool.Count;
        foreach (var node in OutOfPool)
            nodes[count++] = node;
        return nodes;
    }

    private static IEnumerable<OpenNode> NodesOf(Lease lease) =>
        lease.Nodes.Select(node => node with { Bound = Math.Max(node.Bound, lease.Bound) });

    /// <summary>Reads blocks until the node that is due next is in memory.</summary>
    private void Refill()
    {
        while (cold.Count > 0 && (pool.Count == 0 || (!DepthFirst && cold.LeastBound < pool.LeastBound))
            && cold.TakeBest() is { } nodes)
        {
            foreach (var node in nodes)
                Add(node);
        }
    }

    private OpenNode[] Recall(Lease lease)
    {
        leased.Remove(lease);
        leasedNodes -= lease.Nodes.Length;
        return [.. NodesOf(lease)];
    }

    private void Readmit(Predicate<(OpenNode Node, long SinceWork)> isDue)
    {
        foreach (var (node, _) in setAside.FindAll(isDue))
            Add(node);
        setAside.RemoveAll(isDue);
    }
}
