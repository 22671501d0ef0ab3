using Akka.Actor;
using NetDesign.Cluster.Membership;
using NetDesign.Cluster.Runtime;
using Serilog;

namespace NetDesign.Cluster.Hosting;

/// <summary>A process that lends its cores to a coordinator, in as many sessions as it takes.</summary>
internal static class WorkerProcess
{
    private static readonly TimeSpan ShutdownDeadline = TimeSpan.FromSeconds(3);

    /// <summary>Returns true when the run has ended or the process was asked to leave, and false when it gave up.</summary>
    /// <exception cref="InputException">An option cannot be used, or the coordinator refuses this process.</exception>
    public static async Task<bool> RunAsync(WorkerOptions options, ILogger logger, CancellationToken cancellation)
    {
        OptionRules.ValidateProcess(options.Workers, options.MemoryLimitMegabytes);
        if (options.Join.Port == 0)
            throw new InputException("--join needs the port that the coordinator listens on, not 0");
        var log = RunLog.ForThisHost(logger).With("Worker", RunLog.ProcessName);
        var (coordinator, workers) = (options.Join.Resolve(), options.Workers ?? Environment.ProcessorCount);
        var node = new ClusterNode(options.Cluster, coordinator, log);
        var plan = new WorkerPlan
        {
            Coordinator = coordinator,
            CoordinatorPort = coordinator.Port,
            UsesTls = node.UsesTls,
            Protocol = options.Cluster.Protocol,
            Workers = workers,
            MemoryLimitBytes = options.MemoryLimitMegabytes << 20 ?? AvailableMemory.Bytes,
            FailureTimeout = node.Config.FailureTimeout,
            RetryTime = options.RetryTime ?? node.Config.RetryTime,
            Evaluators = options.Evaluators,
            DigestLevels = options.DigestLevels,
            Log = log,
            OnJoined = runLog => (log = runLog).Membership.Information(
                "Joined the run at {Address} with {Workers} workers", coordinator, workers),
        };
        while (true)
        {
            log.Membership.Information(
                "Looking for a coordinator at {Address}, for up to {Seconds} s", coordinator, plan.RetryTime.TotalSeconds);
            var (end, cause, port) = await RunSessionAsync(node, plan, cancellation).ConfigureAwait(false);
            if (end is not (SessionEnd.Lost or SessionEnd.Redirected) || cancellation.IsCancellationRequested)
                return Conclude(end, cause, node, plan, log.Membership);
            if (end == SessionEnd.Lost)
            {
                log.Membership.Warning("Lost the coordinator, because {Cause}", cause);
                continue;
            }

            log.Membership.Information("{Address} leads to the coordinator's port {Port}", coordinator, port);
            plan = plan with { CoordinatorPort = port };
        }
    }

    /// <summary>
    /// Each session has an actor system of its own, because Akka never lets one back that it has downed or quarantined.
    /// </summary>
    private static async Task<SessionResult> RunSessionAsync(ClusterNode node, WorkerPlan plan, CancellationToken cancellation)
    {
        var ended = new TaskCompletionSource<SessionResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        var system = node.Start(onStranger: peer =>
        {
            if (peer.EndsWith($"@{plan.Coordinator}", StringComparison.Ordinal))
                ended.TrySetResult(new(SessionEnd.Refused, "it has another certificate; give --tls the same file on both"));
        });
        var uplink = system.ActorOf(ActorSystems.PropsOf(() => new UplinkActor(plan, ended)), "uplink");
        using (cancellation.Register(() => uplink.Tell(new UplinkActor.Leave(), ActorRefs.NoSender)))
            await ended.Task.ConfigureAwait(false);
        await Task.WhenAny(system.Terminate(), Task.Delay(ShutdownDeadline, CancellationToken.None)).ConfigureAwait(false);
        return await ended.Task.ConfigureAwait(false);
    }

    private static bool Conclude(SessionEnd end, string cause, ClusterNode node, WorkerPlan plan, ILogger log)
    {
        switch (end)
        {
            case SessionEnd.Refused:
                throw new InputException($"cannot join the coordinator at {plan.Coordinator}: {cause}");
            case SessionEnd.NoCoordinator:
                log.Error(
                    "No coordinator answered at {Address} for {Seconds} s. If one runs there, it needs --listen and {Security}",
                    plan.Coordinator, plan.RetryTime.TotalSeconds, node.UsesTls
                        ? "the same --tls"
                        : "no --tls, like this worker");
                return false;
            case SessionEnd.Broken:
                log.Error("This process leaves the run: {Cause}", cause);
                return false;
            case SessionEnd.RunEnded:
                log.Information("The run has ended ({Ending})", cause);
                return true;
            default:
                log.Information("Left the run");
                return true;
        }
    }
}
