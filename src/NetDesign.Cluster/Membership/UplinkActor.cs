using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using NetDesign.Cluster.Runtime;
using NetDesign.Cluster.Wire;

namespace NetDesign.Cluster.Membership;

/// <summary>
/// One session of a worker process: finds the coordinator, keeps in touch with it, and ends by setting
/// <paramref name="ended"/>.
/// </summary>
internal sealed class UplinkActor(WorkerPlan plan, TaskCompletionSource<SessionResult> ended) : BeatingActor, IDisposable
{
    private const string OtherLevels =
        "the worker's build numbers the links' capacity levels differently from the coordinator's; run the same build of netdesign on both";

    /// <summary>How long a process that is asked to leave waits to hand in its cancelled jobs.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Liveness coordinator = new(plan.FailureTimeout);
    private readonly Complaints rebuffs = new();
    private IActorRef gateway = ActorRefs.Nobody;
    private Channel? channel;
    private Outbox? outbox;
    private Shift? shift;
    private TimeSpan? leavingFor;

    private long Session => cluster.SelfUniqueAddress.Uid;

    public void Dispose() => shift?.Dispose();

    protected override void PreStart()
    {
        var address = new Address(cluster.SelfAddress.Protocol, ActorSystems.Name, Aliases.Coordinator, plan.CoordinatorPort);
        gateway = ((ExtendedActorSystem)Context.System).Provider.ResolveActorRef($"{address}/user/{GatewayActor.Name}");
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        Context.System.EventStream.Subscribe(Self, typeof(ThisActorSystemQuarantinedEvent));
        Context.System.EventStream.Subscribe(Self, typeof(Greeted));
        Context.System.EventStream.Subscribe(Self, typeof(Rebuffed));
        base.PreStart();
    }

    protected override void PreRestart(Exception reason, object message) => End(SessionEnd.Broken, reason.ToString());

    protected override void PostStop() => Dispose();

    protected override void OnBeat()
    {
        if (ended.Task.IsCompleted)
            return;
        coordinator.Beat();
        leavingFor += Liveness.BeatInterval;
        if (channel is null && coordinator.Silence > plan.RetryTime + Grace)
            End(SessionEnd.NoCoordinator, "");
        else if (channel is null)
            gateway.Tell(new Hello(Session, plan.Protocol, RunLog.ProcessName, plan.Workers));
        else if (leavingFor > Grace)
            SayGoodbye(SessionEnd.Left, "");
        else if (coordinator.IsLost)
            End(SessionEnd.Lost, "it does not answer");
        else
            channel.Beat();
    }

    protected override void OnMessage(object message)
    {
        if (ended.Task.IsCompleted || (message is ISignal signal && signal.Session != Session))
            return;
        switch (message)
        {
            case Packet packet:
                Receive(packet);
                break;
            case Outbox:
                outbox!.Flush();
                break;
            case Report report:
                shift!.Note(report);
                outbox!.Add(report);
                if (shift.IsBroken)
                    SayGoodbye(SessionEnd.Broken, "its jobs keep failing");
                break;
            case Shift.Built { HasSameLevels: true } built:
                shift!.Start(built.Network);
                outbox!.Add(new Ready());
                break;
            case Shift.Built:
                SayGoodbye(SessionEnd.Refused, OtherLevels);
                break;
            case Status.Failure failure:
                SayGoodbye(SessionEnd.Broken, $"it cannot build the instance: {failure.Cause.GetBaseException().Message}");
                break;
            case Dismissal { Kind: DismissalKind.Ended } dismissal:
                SayGoodbye(SessionEnd.RunEnded, dismissal.Reason);
                break;
            case Dismissal dismissal:
                End(dismissal.Kind == DismissalKind.Unknown ? SessionEnd.Lost : SessionEnd.Refused, dismissal.Reason);
                break;
            case Greeted greeted when greeted.Port != plan.CoordinatorPort:
                End(SessionEnd.Redirected, "", greeted.Port);
                break;
            case Rebuffed when channel is null && !plan.UsesTls && rebuffs.IsDue():
                TlsProbe.ShowsCertificateAsync(plan.Coordinator).PipeTo(Self, success: usesTls => new Probed(usesTls));
                break;
            case Probed { UsesTls: true }:
                End(SessionEnd.Refused, "it uses TLS and this worker does not; give the worker --tls with the run's certificate");
                break;
            case DisassociatedEvent broken when broken.RemoteAddress == gateway.Path.Address:
                coordinator.ConnectionBroke();
                break;
            case ThisActorSystemQuarantinedEvent quarantined when quarantined.RemoteAddress == gateway.Path.Address:
            case ClusterEvent.MemberDowned downed when downed.Member.UniqueAddress == cluster.SelfUniqueAddress:
                End(SessionEnd.Lost, "it gave this process up");
                break;
            case Leave:
                leavingFor ??= TimeSpan.Zero;
                shift?.Stop();
                break;
        }

        if (leavingFor is not null && !ended.Task.IsCompleted && (channel is null || (shift!.IsIdle && outbox!.IsEmpty && channel.IsDrained)))
            SayGoodbye(SessionEnd.Left, "");
    }

    private void Receive(Packet packet)
    {
        coordinator.Heard();
        if (channel is null)
        {
            var self = Self;
            channel = new Channel(Session, outgoing => gateway.Tell(outgoing, self));
            outbox = new Outbox(channel, reminder => self.Tell(reminder, ActorRefs.NoSender));
            shift = new Shift(plan, Context, report => self.Tell(report, ActorRefs.NoSender));
            cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberDowned));
            cluster.Join(gateway.Path.Address);
        }

        // A process that is leaving keeps new orders unanswered; the coordinator takes them back at its goodbye.
        foreach (var message in channel.Receive(packet) is { } bytes && leavingFor is null ? Outbox.Open(bytes) : [])
            shift!.Handle(message)?.PipeTo(Self);
    }

    private void SayGoodbye(SessionEnd end, string cause)
    {
        outbox?.Flush();
        gateway.Tell(new Goodbye(Session, end == SessionEnd.Refused ? cause : null));
        End(end, cause);
    }

    private void End(SessionEnd end, string cause, int port = 0)
    {
        Dispose();
        ended.TrySetResult(new SessionResult(end, cause, port));
    }

    /// <summary>The user wants this process to hand in its work and exit.</summary>
    public sealed record Leave;

    private sealed record Probed(bool UsesTls);
}
