using System.Diagnostics;
using System.Globalization;
using NetDesign.Cluster.Hosting;
using NetDesign.Cluster.Membership;
using NetDesign.Generation;
using NetDesign.Search;
using NetDesign.Search.Disk;

namespace NetDesign.Benchmarks.Coordinator;

/// <summary>
/// Drives the real coordinator to a number of open nodes, over TLS on loopback, and then saves and resumes its search. A second
/// process holds the workers, in sessions of 32 as if on as many hosts. They answer at once, so the coordinator sets the pace.
/// </summary>
internal static class CoordinatorBenchmark
{
    public const string Usage = "[OPEN_NODES [EXPANSIONS_A_LEASE [WORKERS]]]: the coordinator's lease rate, memory, pauses, checkpoint and resume";

    private const int WorkersPerSession = 32;

    public static int Run(string[] args)
    {
        if (args is ["--workers", var address, var certificate, var expansions, var workers])
            return WorkAsync(address, certificate, Number(expansions), Number(workers)).Result ? 0 : 1;
        var folder = Directory.CreateTempSubdirectory("netdesign-");
        try
        {
            MeasureAsync(folder.FullName, Argument(0, 1_000_000), Argument(1, 4), Argument(2, 1024)).Wait();
            return 0;
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        int Argument(int index, int otherwise) => index < args.Length ? Number(args[index]) : otherwise;
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static async Task MeasureAsync(string folder, int openNodes, int expansions, int workers)
    {
        var cluster = new ClusterSettings
        {
            Listen = new("127.0.0.1", 0),
            AddressPath = Path.Combine(folder, "address"),
            CertificatePath = Path.Combine(folder, "run.pem"),
        };
        RunCertificate.Create(cluster.CertificatePath);
        var network = InstanceGenerator.Generate(new InstanceRecipe(30, 688, 400));

        // This method has no design jobs, so every lease is of nodes.
        var options = new SolveOptions
        {
            Workers = 0,
            Method = SolveMethod.Bpc2,
            CheckpointPath = Path.Combine(folder, "run.checkpoint"),
            CheckpointInterval = TimeSpan.FromDays(1),
        };
        var samples = new Samples(workers);
        using var stop = new CancellationTokenSource();
        var run = Solver.RunAsync(network, options, new RunContext { Cluster = cluster, Progress = samples, EventWatch = samples.Events }, stop.Token);
        using var child = Process.Start(
            Environment.ProcessPath!,
            ["coordinator", "--workers", File.ReadAllText(cluster.AddressPath).Trim(), cluster.CertificatePath, $"{expansions}", $"{workers}"]);
        while (samples.Latest.Progress.OpenNodes < openNodes && !child.HasExited && !run.IsCompleted)
            await Task.Delay(50);
        samples.Print(expansions);
        var stopped = Moment.Now;
        await stop.CancelAsync();
        await run;
        Console.WriteLine($"stop and checkpoint: {stopped.Elapsed}, for {new FileInfo(options.CheckpointPath).Length / 1e6:N0} MB");
        await child.WaitForExitAsync();

        var resumed = Moment.Now;
        using var disk = new NodeDisk(folder);
        var state = new SearchState(SearchStart.Prepare(network, options with { ResumePath = options.CheckpointPath }, TimeProvider.System, disk));
        Console.WriteLine($"resume: {resumed.Elapsed}, for {state.Progress().OpenNodes:N0} open nodes, {state.NodesOnDisk:N0} of them on disk");
        Console.WriteLine($"peak memory, the resume included: {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:N0} MB");
    }

    private static async Task<bool> WorkAsync(string address, string certificate, int expansions, int workers)
    {
        var sessions = Enumerable.Range(0, workers).Chunk(WorkersPerSession).Select(own => new WorkerOptions(HostAndPort.Parse(address, "address"))
        {
            Workers = own.Length,
            RetryTime = TimeSpan.FromMinutes(5),
            Cluster = new() { CertificatePath = certificate },
            Evaluators = (network, _, _, _) => () => new SyntheticEvaluator(network(), expansions),
        });
        var ended = await Task.WhenAll(sessions.Select(options => WorkerProcess.RunAsync(options, Serilog.Core.Logger.None, CancellationToken.None)));
        return ended.All(isOrderly => isOrderly);
    }

    private sealed record Moment(long Wall, TimeSpan Processor)
    {
        public static Moment Now => new(Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);

        public string Elapsed =>
            $"{Stopwatch.GetElapsedTime(Wall).TotalSeconds:F1} s, or {(Now.Processor - Processor).TotalSeconds:F1} s of processor time";
    }

    private sealed record Sample(SolveProgress Progress, Moment Moment, TimeSpan InEvents);

    /// <summary>Rates count from the moment at which the last worker has joined.</summary>
    private sealed class Samples(int workers) : IProgress<SolveProgress>
    {
        private Sample? first;
        private int fewestWorkers;

        public EventTimer Events { get; } = new();

        public Sample Latest { get; private set; } = new(new(0, 0, 0, 0, 0, 0, null), Moment.Now, default);

        public void Report(SolveProgress value)
        {
            Events.NoteCollections();
            Latest = new Sample(value, Moment.Now, Events.Total);
            first ??= value.Workers == workers ? Latest : null;
            fewestWorkers = first is null ? workers : Math.Min(fewestWorkers, value.Workers);
        }

        public void Print(int expansions)
        {
            var (from, to) = (first ?? throw new InvalidOperationException("The nodes were reached before all workers had joined."), Latest);
            var leases = (to.Progress.Nodes - from.Progress.Nodes) / (2.0 * expansions);
            var (seconds, processor) = (to.Progress.Seconds - from.Progress.Seconds, to.Moment.Processor - from.Moment.Processor);
            Console.WriteLine($"{to.Progress.OpenNodes:N0} open nodes; {leases:N0} leases in {seconds:F1} s, to at least {fewestWorkers} workers");
            Console.WriteLine($"a lease: {processor.TotalMicroseconds / leases:N0} µs of the coordinator's process, "
                + $"{(to.InEvents - from.InEvents).TotalMicroseconds / leases:N0} µs of them in its thread");
            Console.WriteLine($"longest event: {Events.Longest.TotalSeconds:F2} s of processor time, {Events.LongestOnTheWall.TotalSeconds:F2} s "
                + $"on the wall; longest full garbage collection: {Events.LongestCollection.TotalSeconds:F2} s on the wall");
            Console.WriteLine($"peak memory: {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:N0} MB");
        }
    }
}
