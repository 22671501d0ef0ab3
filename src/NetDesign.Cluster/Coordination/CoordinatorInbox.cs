using Akka.Actor;

namespace NetDesign.Cluster.Coordination;

/// <summary>
/// The way to the coordinator. An actor system takes longer to start than a small instance takes to solve, so until the
/// coordinator's actor exists, senders take turns at handling their own messages.
/// </summary>
internal sealed class CoordinatorInbox(Coordinator coordinator)
{
    private readonly Lock turn = new();
    private IActorRef? actor;

    public void Post(object? message)
    {
        lock (turn)
        {
            if (actor is null)
                coordinator.Handle(message);
            else
                actor.Tell(message, ActorRefs.NoSender);
        }
    }

    public void HandOver(IActorRef coordinatorActor)
    {
        lock (turn)
            actor = coordinatorActor;
    }
}
