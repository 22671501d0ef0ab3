using NetDesign.Cluster.Coordination;
using NetDesign.Cluster.Membership;
using NetDesign.Cluster.Runtime;
using NetDesign.Cluster.Simulation;
using NetDesign.Cluster.Working;
using NetDesign.Evaluation;
using NetDesign.Search;
using NetDesign.Search.Disk;

namespace NetDesign.Cluster.Hosting;

/// <summary>The process that coordinates a run, from its options to its result.</summary>
internal static class SolveRun
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>
    /// Starting Akka takes as much processor time as solving a small instance, so a run this short does without.
    /// </summary>
    private static readonly TimeSpan ShortRun = TimeSpan.FromSeconds(1);

    public static async Task<SolveResult> RunAsync(
        Network network, SolveOptions options, RunContext context, CancellationToken cancellation)
    {
        OptionRules.Validate(options, listens: context.Cluster is not null);
        var runId = Random.Shared.GetHexString(8, lowercase: true);
        var log = RunLog.ForThisHost(context.Log).With("Run", runId);
        using var checkpoints = new CheckpointWriter(options, context.Checkpoints, log.Checkpoint);
        using var disk = NodeDisk.For(options, work => new Thread(work.Invoke) { IsBackground = true, Name = "node disk" }.Start());
        var state = new SearchState(SearchStart.Prepare(network, options, TimeProvider.System, disk, presolve: true));
        var reporter = new Reporter(state, context, log);

        // A virtual worker waits for a real core, so the time of its job says nothing.
        var watch = options.Deterministic
            ? null
            : new JobWatch(context.JobTimeout, watchesRoot: options.Method != SolveMethod.RootHeuristic);
        var coordinator = new Coordinator(state, reporter, checkpoints, watch);
        var inbox = new CoordinatorInbox(coordinator, state.Inspector);

        // A port or certificate that cannot be used must fail before the search starts.
        var gateway = context.Cluster is { } cluster
            ? OpenGateway(cluster, new RunDescription(runId, state.Network, state.Settings), inbox, log)
            : null;
        checkpoints.KeepEarlierFile();
        var size = options.Workers ?? Environment.ProcessorCount;
        log.Run.Debug("Run {Run} starts with {Workers} workers in this process", runId, size);
        using var simulation = options.Deterministic ? Simulate(state, size, log) : null;
        using var crew = options.Deterministic
            ? null
            : new LocalCrew(
                size, context.Evaluators(() => state.Network, state.Settings, size, state.MemoryLimitBytes), inbox.Post, log);
        using var interruption = cancellation.Register(() => inbox.Post(new Interrupt()));
        simulation?.Start(inbox.Post, Environment.ProcessorCount);
        if (crew is not null)
            inbox.Post(new CrewJoined(crew));
        using var ticks = new Timer(inbox.Post, new Tick(), TimeSpan.Zero, TickInterval);
        var over = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var ending = "an error";
        try
        {
            if (gateway is null)
                await Task.WhenAny(coordinator.Stopped, Task.Delay(ShortRun, CancellationToken.None)).ConfigureAwait(false);

            // Virtual time needs each message handled before the next is sent, so it does without actors.
            Exception? failure = null;
            if (crew is not null && (gateway is not null || !coordinator.Stopped.IsCompleted))
            {
                var actors = HostActorsAsync(gateway, coordinator, crew, inbox, log, over.Task);
                await Task.WhenAny(actors, coordinator.Stopped).ConfigureAwait(false);
                failure = actors.Exception?.InnerException;
                if (failure is not null)
                    inbox.Post(new Interrupt());
            }

            var result = await new RunEnding(state, options, reporter, checkpoints)
                .ConcludeAsync(coordinator.Stopped, failure).ConfigureAwait(false);
            ending = result.Status.ToString();
            return result;
        }
        finally
        {
            await reporter.Snapshots.ConfigureAwait(false);
            if (gateway is not null)
                await gateway.CloseAsync(ending).ConfigureAwait(false);
            over.SetResult();
        }
    }

    private static VirtualCluster Simulate(SearchState state, int workers, RunLog log) => new(
        workers, cache => new Evaluator(Problem.Of(state.Network), state.Settings, cache),
        Evaluators.CacheBytes(workers, state.PlannedMemoryBytes), log.Job);

    /// <summary>A method of its own, so that a run in one process loads none of Akka's remoting.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static Gateway OpenGateway(ClusterSettings settings, RunDescription run, CoordinatorInbox inbox, RunLog log) =>
        new(settings, run, inbox.Post, log);

    /// <summary>
    /// Keeps the actors until the run is over. Nobody waits for their start or their shutdown, unless it fails.
    /// </summary>
    private static async Task HostActorsAsync(
        Gateway? gateway, Coordinator coordinator, LocalCrew crew, CoordinatorInbox inbox, RunLog log, Task over)
    {
        var system = gateway?.System ?? await Task.Factory
            .StartNew(() =>
                ActorSystems.StartLocal(log), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .ConfigureAwait(false);
        var actor = system.ActorOf(ActorSystems.PropsOf(() => new CoordinatorActor(coordinator)), "coordinator");
        crew.StartActors(system);
        inbox.HandOver(actor);
        log.Run.Debug("The actors have taken over");
        await over.ConfigureAwait(false);
        await system.Terminate().ConfigureAwait(false);
    }
}
