using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;
using NetDesign.Evaluation;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Simulation;

/// <summary>
/// The virtual workers that stand for one process, and so share their warm starts. These move to a worker as its order is
/// given, and back as its outcome is delivered, so that what the cache holds does not depend on which job is computed first.
/// </summary>
internal sealed class VirtualHost(string name, VirtualWorker[] workers, long cacheBytes, VirtualCluster cluster) : ICrew
{
    private readonly WarmStartCache cache = new(cacheBytes);
    private Pseudocosts? known;

    public string Name => name;

    public int Size => workers.Length;

    public void Give(Order order)
    {
        var worker = workers[order.Slot];
        foreach (var node in order.Job.Nodes)
            cache.Move(node.WarmKey, node.Bound, worker.Desk);
        var cost = MessageCosts.OfSending(order.Job, withPseudocosts: !ReferenceEquals(known, order.Knowledge.Pseudocosts));
        known = order.Knowledge.Pseudocosts;
        cluster.Send(cost, timeline => timeline.Send(worker, order));
    }

    /// <summary>Clears a worker's desk of the job that this report ends.</summary>
    public void Collect(Delivery delivery)
    {
        var desk = delivery.Worker.Desk;
        foreach (var node in (delivery.Report as Finished)?.Outcome.Descendants ?? [])
            desk.Move(node.WarmKey, node.Bound, cache);
        foreach (var node in delivery.Order.Job.Nodes)
            desk.Forget(node.WarmKey);
    }

    public void Lower(double cutoff) =>
        cluster.Send(MessageCosts.Message, timeline => Array.ForEach(workers, worker => timeline.Send(worker, new Notice(cutoff))));

    public void Recall(int slot, long lease) =>
        cluster.Send(MessageCosts.Message, timeline => timeline.Send(workers[slot], new Notice(Recalled: lease)));

    public void Replace(int slot) =>
        throw new NotSupportedException("A virtual worker waits for a core, and is never given up.");

    public void Stop() => cluster.Stop();
}
