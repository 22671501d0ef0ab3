using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using NetDesign.Cluster.Runtime;
using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;

namespace NetDesign.Cluster.Membership;

/// <summary>
/// Decides which worker processes are members of the run. Each has a <see cref="DownlinkActor"/> for as long as it is
/// one.
/// </summary>
internal sealed class GatewayActor(
    RunDescription run, int protocol, TimeSpan failureTimeout, Action<object> toCoordinator, RunLog log) : BeatingActor
{
    public const string Name = "gateway";

    /// <summary>The end of a run does not wait for a process that has been silent this long.</summary>
    private static readonly TimeSpan Unresponsive = TimeSpan.FromMilliseconds(750);

    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Dictionary<long, Session> sessions = [];
    private readonly Complaints refusals = new();
    private Close? closing;

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void PreStart()
    {
        cluster.Join(cluster.SelfAddress);
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberRemoved));
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        base.PreStart();
    }

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case Packet packet when sessions.TryGetValue(packet.Session, out var session):
                session.Liveness.Heard();
                session.Downlink.Tell(packet);
                break;
            case Goodbye goodbye when sessions.Remove(goodbye.Session, out var session):
                session.Downlink.Tell(goodbye);
                if (goodbye.Objection is { } objection)
                    log.Membership.Warning("Turned away {Process}: {Cause}", session.Name, objection);
                else if (closing is null)
                    log.Membership.Information("{Process} left the run", session.Name);
                break;
            case Hello or Packet when closing is not null:
                Sender.Tell(new Dismissal(((ISignal)message).Session, DismissalKind.Ended, closing.Ending));
                break;
            case Packet packet:
                Sender.Tell(
                    new Dismissal(packet.Session, DismissalKind.Unknown, "the coordinator no longer knows this process"));
                break;
            case Hello hello when !sessions.ContainsKey(hello.Session):
                Consider(hello);
                break;
            case DisassociatedEvent broken:
                foreach (var session in sessions.Values.Where(session => session.Address == broken.RemoteAddress))
                    session.Liveness.ConnectionBroke();
                break;
            case ClusterEvent.MemberRemoved removed:
                Drop(session => session.Id == removed.Member.UniqueAddress.Uid, "it was removed from the cluster");
                break;
            case Terminated ended:
                Drop(session => session.Downlink.Equals(ended.ActorRef), "its messages cannot be read");
                break;
            case Close close:
                closing = close;
                AnnounceEnd();
                break;
        }

        CloseIfAllKnow();
    }

    protected override void OnBeat()
    {
        foreach (var session in sessions.Values)
            session.Liveness.Beat();
        Drop(session => session.Liveness.IsLost, "it does not answer");
        if (closing is not null)
            AnnounceEnd();
        CloseIfAllKnow();

        // Downing goes by address, so one that a newer session uses is left to Akka, which downs its former owner.
        var inUse = sessions.Values.Select(session => session.Address).Append(cluster.SelfAddress).ToHashSet();
        foreach (var member in cluster.State.Members.Where(member => member.Status != MemberStatus.Down && !inUse.Contains(member.Address)))
            cluster.Down(member.Address);
    }

    private void Consider(Hello hello)
    {
        var objection = hello.Protocol != protocol
            ? $"the worker speaks protocol version {hello.Protocol} and the coordinator version {protocol}; run the same release of netdesign on both"
            : hello.Workers is < 1 or > ICrew.MostWorkers ? $"a process cannot have {hello.Workers} workers" : null;
        if (objection is not null)
        {
            if (refusals.IsDue())
                log.Membership.Warning("Turned away {Process}: {Cause}", hello.Name, objection);
            Sender.Tell(new Dismissal(hello.Session, DismissalKind.Refused, objection));
            return;
        }

        var (peer, gateway) = (Sender, Self);
        Drop(session => session.Address == peer.Path.Address, "it started afresh");
        var downlink = Context.ActorOf(
            ActorSystems.PropsOf(
                () => new DownlinkActor(hello, run, packet => peer.Tell(packet, gateway), toCoordinator, log)));
        sessions[hello.Session] =
            new Session(hello.Session, hello.Name, peer, Context.Watch(downlink), new Liveness(failureTimeout));
    }

    private void Drop(Func<Session, bool> isGone, string cause)
    {
        foreach (var session in sessions.Values.Where(isGone).ToList())
        {
            sessions.Remove(session.Id);
            Context.Stop(session.Downlink);
            log.Membership.Warning("Lost {Process}, because {Cause}; its nodes return to the pool", session.Name, cause);
        }
    }

    private void AnnounceEnd()
    {
        foreach (var session in sessions.Values)
            session.Peer.Tell(new Dismissal(session.Id, DismissalKind.Ended, closing!.Ending));
    }

    private void CloseIfAllKnow()
    {
        if (closing is not null && sessions.Values.All(session => session.Liveness.Silence >= Unresponsive))
            closing.Done.TrySetResult();
    }

    /// <summary>The run is over. <paramref name="Done"/> is set when every process that still answers knows it.</summary>
    public sealed record Close(string Ending, TaskCompletionSource Done);

    private sealed record Session(long Id, string Name, IActorRef Peer, IActorRef Downlink, Liveness Liveness)
    {
        public Address Address => Peer.Path.Address;
    }
}
