using System.Text.Json;
using NetDesign.Formats.Results;
using NetDesign.Verification;
using static System.FormattableString;

namespace NetDesign.Cli.Bench;

/// <summary>Makes one run of a benchmark, and checks its answer.</summary>
internal static class BenchRunner
{
    public const string PeerCommand = "bench-peer";

    /// <summary>Fills in a planned row. Returns null if the run was interrupted, and so measured nothing.</summary>
    public static BenchRow? Run(BenchInstance instance, BenchRow plan, CancellationToken cancellation)
    {
        var folder = Directory.CreateTempSubdirectory("netdesign-bench-");
        try
        {
            var output = Path.Combine(folder.FullName, "result.json");
            var child = ChildProcess.Run(Arguments(instance, plan, output), mostSeconds: 1.5 * plan.TimeLimit + 60, cancellation);
            if (cancellation.IsCancellationRequested)
                return null;
            var (run, problem) = File.Exists(output) ? Read(instance, plan, output)
                : child.Killed is { } status ? (new Measurement(status), null)
                : (new Measurement(Measurement.Failed), $"exit code {child.ExitCode}: {child.LastError}");
            if (run.Status == ResultFormat.NameOf(SolveStatus.Interrupted))
                (run, problem) = (new Measurement(Measurement.Failed), $"the run was interrupted. {child.LastError}");
            return plan with
            {
                Status = run.Status,
                Objective = run.Objective,
                Bound = run.Bound,
                RootBound = run.RootBound,
                Nodes = run.Nodes,
                ProcessSeconds = Math.Round(child.Seconds, 3),
                SolveSeconds = run.SolveSeconds is { } seconds ? Math.Round(seconds, 3) : null,
                FirstDesignSeconds = run.FirstDesignSeconds is { } first ? Math.Round(first, 3) : null,
                PeakMegabytes = Math.Round(child.PeakBytes / 1e6),
                Problem = problem ?? instance.Reference.Contradiction(run, solvedRootLp: plan.RootOnly && !plan.IsPeer) ?? "",
            };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string[] Arguments(BenchInstance instance, BenchRow plan, string output) =>
    [
        .. plan.IsPeer ? [PeerCommand] : new[] { "solve", "--quiet", Invariant($"--seed={plan.Seed}") },
        .. instance.Arguments(),
        "--method", plan.Method, "--workers", Invariant($"{plan.Workers}"), "--time-limit", Invariant($"{plan.TimeLimit}"), "--output", output,
        .. plan.RootOnly ? ["--root-only"] : Array.Empty<string>(),
    ];

    private static (Measurement Run, string? Problem) Read(BenchInstance instance, BenchRow plan, string output)
    {
        if (plan.IsPeer)
            return (JsonSerializer.Deserialize<Measurement>(File.ReadAllText(output), Peer.Json)!, null);
        var result = ResultFile.Read(output);
        var run = new Measurement(
            ResultFormat.NameOf(result.Status), result.Objective, result.Bound, result.RootBound, result.Nodes, result.Seconds)
        {
            FirstDesignSeconds = result.History.FirstOrDefault(point => point.Objective is not null)?.Seconds,
        };
        return (run, result.Objective is null ? null : ResultVerifier.Verify(instance.Read(), result));
    }
}
