using Akka.Actor;

namespace NetDesign.Cluster.Working;

/// <summary>One worker. It computes on its own thread, because actors and heartbeats share the thread pool.</summary>
internal sealed class WorkerActor(WorkerThread thread) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is Order order)
            thread.Enqueue(order);
    }
}
