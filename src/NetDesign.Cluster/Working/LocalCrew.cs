using Akka.Actor;
using NetDesign.Cluster.Runtime;
using NetDesign.Cluster.Wire;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Working;

/// <summary>The workers of this process.</summary>
internal sealed class LocalCrew : ICrew, IDisposable
{
    private readonly WorkerThread[] threads;
    private readonly Func<int, WorkerThread> newThread;
    private volatile IActorRef[]? actors;
    private bool stopped;

    public LocalCrew(int size, Func<IEvaluator> newEvaluator, Action<Report> report, RunLog log)
    {
        newThread = slot => new WorkerThread(ICrew.WorkerName(Name, slot), newEvaluator, report, log.Job);
        threads = [.. Enumerable.Range(0, size).Select(newThread)];
    }

    public string Name => RunLog.ProcessName;

    public int Size => threads.Length;

    /// <summary>
    /// Until this is called, orders go straight to the threads, so that the root need not wait for the actor system.
    /// </summary>
    public void StartActors(IActorRefFactory parent) =>
        actors = Array.ConvertAll(threads, _ => parent.ActorOf(ActorSystems.PropsOf(() => new WorkerActor())));

    public void Give(Order order)
    {
        if (actors is { } started)
            started[order.Slot].Tell(new WorkerActor.Delivery(threads[order.Slot], order), ActorRefs.NoSender);
        else
            threads[order.Slot].Enqueue(order);
    }

    public void Lower(double cutoff)
    {
        foreach (var thread in threads)
            thread.Lower(cutoff);
    }

    public void Recall(int slot, long lease) => threads[slot].Recall(lease);

    public void Replace(int slot)
    {
        var hung = threads[slot];
        threads[slot] = newThread(slot);
        if (stopped)
            threads[slot].Cancel();
        hung.Abandon();
    }

    public void Stop()
    {
        stopped = true;
        foreach (var thread in threads)
            thread.Cancel();
    }

    public void Dispose()
    {
        foreach (var thread in threads)
            thread.Dispose();
    }
}
