using Akka.Actor;
using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Membership;

/// <summary>
/// The work of one session in a worker process. Nothing outlives it, because the next session may be another run.
/// </summary>
internal sealed class Shift(WorkerPlan plan, IActorRefFactory parent, Action<Report> report) : IDisposable
{
    /// <summary>
    /// A process whose first jobs all fail is broken itself, by a missing library perhaps. It must leave before the coordinator
    /// takes its nodes for the cause.
    /// </summary>
    private const int FailuresOfABrokenProcess = 2;

    private List<LinkBatch> links = [];
    private InstanceHead? head;
    private LocalCrew? crew;
    private Knowledge? knowledge;
    private int unanswered;
    private int failures;
    private bool hasFinishedAJob;

    public bool IsIdle => unanswered == 0;

    public bool IsBroken => !hasFinishedAJob && failures >= FailuresOfABrokenProcess;

    /// <summary>Returns null, except for the last part of the instance, which sets off the building of the network.</summary>
    public Task<Built>? Handle(IMessage message)
    {
        switch (message)
        {
            case RemoteOrder order:
                knowledge = order.Change.ApplyTo(knowledge);
                unanswered++;
                crew!.Give(new Order(order.Slot, order.Job, knowledge));
                return null;
            case LowerCutoff lower:
                crew!.Lower(lower.Cutoff);
                return null;
            case RecallLease recall:
                crew!.Recall(recall.Slot, recall.Lease);
                return null;
            case ReplaceWorker replace:
                crew!.Replace(replace.Slot);
                return null;
            case StopWork:
                Stop();
                return null;
            case InstanceHead first:
                head = first;
                return BuildIfComplete();
            case LinkBatch batch:
                links.Add(batch);
                return BuildIfComplete();
            default:
                throw new InvalidDataException($"A coordinator does not send {message.GetType().Name}.");
        }
    }

    /// <summary>Starts the workers, which then wait for orders.</summary>
    public void Start(Network network)
    {
        var log = plan.Log.With("Run", head!.Run);
        crew = new LocalCrew(plan.Workers, plan.Evaluators(() => network, head.Settings, plan.Workers, plan.MemoryLimitBytes), report, log);
        crew.StartActors(parent);
        plan.OnJoined(log);
    }

    public void Note(Report sent)
    {
        unanswered -= sent is LastReport ? 1 : 0;
        failures += sent is Failed ? 1 : 0;
        hasFinishedAJob |= sent is Finished;
    }

    public void Stop() => crew?.Stop();

    public void Dispose() => crew?.Dispose();

    private Task<Built>? BuildIfComplete()
    {
        if (links.Sum(batch => batch.Count) < head!.Links)
            return null;
        var received = links;
        links = [];

        // Building the staircases can take seconds, and must not hold a thread that heartbeats need.
        return Task.Factory.StartNew(
            () => Build(head, received), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private Built Build(InstanceHead instance, List<LinkBatch> received)
    {
        var network = instance.ToNetwork(received);
        return new Built(network, plan.DigestLevels(network).AsSpan().SequenceEqual(instance.Levels));
    }

    /// <summary>The run's network as this process has built it, and whether its levels are the coordinator's.</summary>
    public sealed record Built(Network Network, bool HasSameLevels);
}
