using Akka.Actor;
using NetDesign.Cluster.Runtime;
using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Membership;

/// <summary>
/// Stands for one worker process in the coordinator's, and does the encoding and decoding that would slow the
/// coordinator.
/// </summary>
internal sealed class DownlinkActor(
    Hello hello, RunDescription run, Action<Packet> transmit, Action<object> toCoordinator, RunLog log) : BeatingActor
{
    private readonly Channel channel = new(hello.Session, transmit);
    private readonly RemoteCrew crew = new(hello.Name, hello.Workers, Context.Self);

    /// <summary>Pseudocosts change with every outcome, and are larger than most jobs.</summary>
    private readonly Every pseudocosts = new(TimeSpan.FromMilliseconds(200));
    private Knowledge? known;
    private Outbox outbox = null!;
    private bool saidGoodbye;

    /// <summary>The last message that waits for the check of a design on its way to the coordinator.</summary>
    private Task backlog = Task.CompletedTask;

    protected override void PreStart()
    {
        outbox = new Outbox(channel, reminder => Self.Tell(reminder));
        run.Encoded.PipeTo(Self);
        base.PreStart();
    }

    protected override void PostStop() => Forward(new CrewLeft(crew, WasLost: !saidGoodbye));

    protected override void OnBeat() => channel.Beat();

    protected override void OnMessage(object message)
    {
        switch (message)
        {
            case Packet packet when channel.Receive(packet) is { } bytes:
                Array.ForEach(Outbox.Open(bytes), Pass);
                break;
            case Outbox:
                outbox.Flush();
                break;
            case Order order:
                var change = KnowledgeChange.Between(known, order.Knowledge, pseudocosts.IsDue());
                known = change.ApplyTo(known);
                outbox.Add(new RemoteOrder(order.Slot, order.Job, change));
                break;
            case StopWork or LowerCutoff or ReplaceWorker or RecallLease:
                outbox.Add((IMessage)message);
                break;
            case byte[][] instance:
                foreach (var part in instance)
                    channel.Send(part);
                break;
            case Status.Failure failure:
                log.Membership.Error(failure.Cause, "Cannot send the instance to {Process}", crew.Name);
                Context.Stop(Self);
                break;
            case Goodbye:
                saidGoodbye = true;
                Context.Stop(Self);
                break;
        }
    }

    private void Pass(IMessage message)
    {
        if (message is Ready)
        {
            toCoordinator(new CrewJoined(crew));
            log.Membership.Information("{Process} joined the run with {Workers} workers", crew.Name, crew.Size);
        }
        else if (message is Report report)
        {
            if (report is Failed failed)
                log.Job.Warning("A job failed on {Process}: {Cause}", crew.Name, failed.Error);
            Forward(report);
        }
    }

    /// <summary>A design gets a thread of its own, because its check must not hold up heartbeats. The order is kept.</summary>
    private void Forward(object message)
    {
        var isSlow = message is Report { HasDesigns: true };
        if (!isSlow && backlog.IsCompleted)
        {
            toCoordinator(message);
            return;
        }

        var options = isSlow ? TaskContinuationOptions.LongRunning : TaskContinuationOptions.ExecuteSynchronously;
        backlog = backlog.ContinueWith(_ => toCoordinator(message), CancellationToken.None, options, TaskScheduler.Default);
    }

    private sealed class RemoteCrew(string name, int size, IActorRef downlink) : ICrew
    {
        public string Name => name;

        public int Size => size;

        public void Give(Order order) => downlink.Tell(order, ActorRefs.NoSender);

        public void Lower(double cutoff) => downlink.Tell(new LowerCutoff(cutoff), ActorRefs.NoSender);

        public void Recall(int slot, long lease) => downlink.Tell(new RecallLease(slot, lease), ActorRefs.NoSender);

        public void Replace(int slot) => downlink.Tell(new ReplaceWorker(slot), ActorRefs.NoSender);

        public void Stop() => downlink.Tell(new StopWork(), ActorRefs.NoSender);
    }
}
