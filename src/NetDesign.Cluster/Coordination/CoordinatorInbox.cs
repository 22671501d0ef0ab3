using Akka.Actor;
using NetDesign.Cluster.Wire;
using NetDesign.Search;

namespace NetDesign.Cluster.Coordination;

/// <summary>
/// The way to the coordinator. An actor system takes longer to start than a small instance takes to solve, so until the
/// coordinator's actor exists, senders take turns at handling their own messages.
/// </summary>
internal sealed class CoordinatorInbox(Coordinator coordinator, DesignInspector inspector)
{
    private readonly Lock turn = new();
    private IActorRef? actor;

    /// <summary>Designs are checked on the sender's thread, so that the coordinator's is never held up by one.</summary>
    public void Post(object? message)
    {
        switch (message)
        {
            case Found found:
                Pass(Inspect(found.Lease, found.Design));
                break;
            case Finished { HasDesigns: true } finished:
                foreach (var design in finished.Outcome.Designs)
                    Pass(Inspect(finished.Outcome.Lease, design));
                Pass(finished with { Outcome = finished.Outcome with { Designs = [] } });
                break;
            default:
                Pass(message);
                break;
        }
    }

    public void HandOver(IActorRef coordinatorActor)
    {
        lock (turn)
            actor = coordinatorActor;
    }

    private object Inspect(long lease, Design design)
    {
        try
        {
            return new DesignArrived(lease, inspector.Inspect(design));
        }
        catch (Exception error)
        {
            return new CheckerBroke(error);
        }
    }

    private void Pass(object? message)
    {
        lock (turn)
        {
            if (actor is null)
                coordinator.Handle(message);
            else
                actor.Tell(message, ActorRefs.NoSender);
        }
    }
}
