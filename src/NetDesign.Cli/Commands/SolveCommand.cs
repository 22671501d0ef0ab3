using System.CommandLine;
using System.Diagnostics;
using NetDesign.Cli.Logging;
using NetDesign.Cli.Output;
using NetDesign.Cli.Report;
using NetDesign.Cli.Terminal;
using NetDesign.Cluster.Coordination;
using NetDesign.Cluster.Hosting;
using NetDesign.Cluster.Membership;
using NetDesign.Formats;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign solve</c>: reads, searches, and delivers the result.</summary>
internal sealed class SolveCommand
{
    private readonly InstanceOptions instanceOptions = new();
    private readonly SearchOptions searchOptions = new();
    private readonly ClusterOptions clusterOptions = new();
    private readonly LogOptions logOptions = new();
    private readonly CallerOptions callerOptions = new();

    private readonly Option<string> output = new("--output")
    {
        HelpName = "FILE",
        Description = "Write the result as JSON; - is standard output.",
    };

    private readonly Option<string> report = new("--report")
    {
        HelpName = "FILE.html",
        Description = "Write a page that shows the design, and keep it current during the run.",
    };

    private readonly Option<double?> jobTimeout = NumberOption.Create<double>(
        "--job-timeout", "SECONDS", "The least time before a job that says nothing is taken back. Default: 60.",
        "a number of seconds above 0, and at most a billion", value => value is > 0 and <= 1e9);

    public static Command Create()
    {
        var solve = new SolveCommand();
        var command =
            new Command("solve", "Find the cheapest design, with a proven lower bound.") { solve.output, solve.report };
        solve.instanceOptions.AddTo(command);
        solve.searchOptions.AddTo(command);
        command.Options.Add(solve.jobTimeout);
        solve.clusterOptions.AddTo(command);
        solve.logOptions.AddTo(command);
        solve.callerOptions.AddTo(command);
        command.SetAction((parsed, _) => solve.RunAsync(parsed));
        return command.WithExamples(
            "netdesign solve instances/tiny.dow --time-limit 60 --output result.json --report report.html",
            "netdesign solve instances/regional/links.csv --demands instances/regional/demands.csv --gap 0.01",
            "netdesign solve instances/tiny.dow --resume run.checkpoint --checkpoint run.checkpoint");
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var clock = Stopwatch.StartNew();
        var checkpoints = new CheckpointControl();
        using var signals = new StopSignals(save: checkpoints.Request);
        callerOptions.Connect(parsed, signals);
        var earlier = searchOptions.StartOf(parsed) is { } start ? ResultFile.Load(start) : null;
        var options = searchOptions.Read(parsed, earlier?.Result);
        var cluster = clusterOptions.Read(parsed);
        var (reportPath, quiet) = (parsed.GetValue(report), logOptions.IsQuiet(parsed));
        CheckFiles(parsed, options, cluster);

        // Disposed last, so that results are on disk before a slow log server is waited for.
        using var log = logOptions.Open(parsed);
        var instancePath = parsed.GetRequiredValue(instanceOptions.Path);
        var instance = instanceOptions.Load(parsed).For(options);
        var network = instance.Network;
        if (!quiet)
            StandardError.WriteLine($"{Path.GetFileName(instancePath)}: {Verdict.Size(network)}");
        foreach (var dropped in earlier is null ? [] : DroppedRequirements.Of(earlier, instance))
        {
            StandardError.WriteLine($"warning: {dropped}");
            instance = instance with { Notices = [.. instance.Notices, dropped] };
        }

        var page = reportPath is null ? null : new ReportFile(reportPath, network, instancePath);
        SolveResult found;
        try
        {
            using var progress = quiet ? null : new ProgressDisplay();
            var context = new RunContext
            {
                Log = log.Logger,
                Progress = progress,
                ProgressEventInterval = callerOptions.ProgressEventInterval(parsed),
                Snapshot = page is null ? null : snapshot => page.Update(instance.Annotate(snapshot), log.Logger),
                Cluster = cluster,
                Checkpoints = checkpoints,
                JobTimeout = parsed.GetValue(jobTimeout) is { } seconds
                    ? TimeSpan.FromSeconds(seconds)
                    : JobWatch.DefaultTimeout,
            };
            found = await Solver.RunAsync(network, Remaining(options, clock.Elapsed), context, signals.Token);
        }
        catch (Exception failure) when (FailedRun.ResultOf(failure) is { Objective: not null } salvaged)
        {
            Deliver(parsed, instance, options, page, salvaged, hasFailed: true);
            throw;
        }

        var written = Deliver(parsed, instance, options, page, found, hasFailed: false);
        return written && !checkpoints.LastWasLost ? ExitCodeOf(found, options) : ExitCode.Failure;
    }

    /// <summary>Writes the result, the summary and the page. Returns whether the result went where it was asked for.</summary>
    private bool Deliver(ParseResult parsed, Instance instance, SolveOptions options, ReportFile? page, SolveResult found, bool hasFailed)
    {
        var (outputPath, result) = (parsed.GetValue(output), instance.Annotate(found));
        var keepsBetter = hasFailed || options.CheckpointPath is not null || options.ResumePath is not null;
        var written = outputPath is null ? !hasFailed : ResultOutput.Write(outputPath, result, instance.Settings, keepsBetter);
        if (outputPath is null && hasFailed)
            ResultOutput.Rescue(result, instance.Settings, failedPath: null);

        // A quiet run with no other outlet still tells its answer. The notices are on standard error already, so the summary is
        // that of the search alone.
        var standardOutputIsTaken = StandardStreams.IsOutput(outputPath) || StandardStreams.IsOutput(logOptions.FileOf(parsed))
            || !written;
        if (!logOptions.IsQuiet(parsed) || outputPath is null)
            Summary.Print(instance.Network, found, options.RootOnly, toStandardError: standardOutputIsTaken);
        try
        {
            page?.Write(result);
        }
        catch (IOException failure) when (outputPath is null || hasFailed)
        {
            StandardError.WriteLine($"netdesign: {failure.Message}");
            if (!hasFailed)
                ResultOutput.Rescue(result, instance.Settings, failedPath: parsed.GetValue(report));
            return false;
        }

        return written;
    }

    private void CheckFiles(ParseResult parsed, SolveOptions options, ClusterSettings? cluster)
    {
        if (StandardStreams.IsOutput(parsed.GetValue(output)) && StandardStreams.IsOutput(logOptions.FileOf(parsed)))
            throw new InputException(
                "--output and --log-file cannot share standard output; --log-file /dev/stderr keeps them apart");
        var outputPath = parsed.GetValue(output) is ResultOutput.StandardOutput ? null : parsed.GetValue(output);
        FileRoles.Of(parsed)
            .Reads("--start", searchOptions.StartOf(parsed))
            .Reads("--resume", options.ResumePath)
            .Writes("--output", outputPath, replaces: "--start")
            .Writes("--checkpoint", options.CheckpointPath, replaces: "--resume")
            .Writes("--report", parsed.GetValue(report))
            .Writes("--address-file", cluster?.AddressPath)
            .Writes("--log-file", logOptions.FileOf(parsed));
        foreach (var path in new[] { outputPath, options.CheckpointPath, parsed.GetValue(report) }.OfType<string>())
            AtomicFile.CheckWritable(path);
    }

    // Reading a large instance counts against the time limit.
    private static SolveOptions Remaining(SolveOptions options, TimeSpan spent) =>
        options.TimeLimit is { } limit
            ? options with { TimeLimit = TimeSpan.FromTicks(Math.Max(1, (limit - spent).Ticks)) }
            : options;

    private static int ExitCodeOf(SolveResult result, SolveOptions options) => result switch
    {
        { Status: SolveStatus.Infeasible } => ExitCode.Rejected,
        { Objective: not null } => ExitCode.Success,
        { RootBound: not null } when options.RootOnly => ExitCode.Success,
        _ => ExitCode.NoDesign,
    };
}
