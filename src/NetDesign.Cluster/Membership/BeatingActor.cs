using Akka.Actor;

namespace NetDesign.Cluster.Membership;

/// <summary>An actor with a heartbeat. Each beat schedules the next, so that beats missed in a pause do not arrive in a burst.</summary>
internal abstract class BeatingActor : UntypedActor
{
    private static readonly object Beat = new();

    protected override void PreStart() => Self.Tell(Beat);

    protected sealed override void OnReceive(object message)
    {
        if (message != Beat)
        {
            OnMessage(message);
            return;
        }

        Context.System.Scheduler.ScheduleTellOnce(Liveness.BeatInterval, Self, Beat, Self);
        OnBeat();
    }

    protected abstract void OnMessage(object message);

    protected abstract void OnBeat();
}
