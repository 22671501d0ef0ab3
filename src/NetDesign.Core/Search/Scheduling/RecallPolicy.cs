using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// Keeps as many node leases on their way back as there are workers with nothing to do. A lease that is given out at such a
/// time is short from the start, and others are recalled, the oldest first, since they have the most nodes to share.
/// </summary>
internal sealed class RecallPolicy(SearchTree tree, WorkerRoster workers)
{
    private readonly SortedSet<Lease> unhurried = new(Comparer<Lease>.Create((a, b) => a.Id.CompareTo(b.Id)));
    private readonly HashSet<long> awaited = [];

    /// <summary>Whether the pool and the awaited leases together cannot feed the idle workers.</summary>
    public bool NodesAreWanted => workers.Idle > tree.Pooled + awaited.Count;

    public void Lent(Lease lease)
    {
        if (lease.Plan.IsAwaited)
            awaited.Add(lease.Id);
        else if (lease.Kind == JobKind.Nodes)
            unhurried.Add(lease);
    }

    public void Ended(Lease lease)
    {
        awaited.Remove(lease.Id);
        unhurried.Remove(lease);
    }

    /// <summary>The next lease to recall, or null.</summary>
    public Lease? Next()
    {
        if (!NodesAreWanted || unhurried.Min is not { } oldest)
            return null;
        unhurried.Remove(oldest);
        awaited.Add(oldest.Id);
        return oldest;
    }
}
