using Akka.Actor;

namespace NetDesign.Cluster.Membership;

/// <summary>An actor with a heartbeat. Each beat schedules the next, so that beats missed in a pause do not arrive in a burst.</summary>
internal abstract class BeatingActor : UntypedActor, IWithTimers
{
    private static readonly object Beat = new();

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Self.Tell(Beat);

    protected sealed override void OnReceive(object message)
    {
        if (message != Beat)
        {
            OnMessage(message);
            return;
        }

        Timers.StartSingleTimer(Beat, Beat, Liveness.BeatInterval);
        OnBeat();
    }

    protected abstract void OnMessage(object message);

    protected abstract void OnBeat();
}
