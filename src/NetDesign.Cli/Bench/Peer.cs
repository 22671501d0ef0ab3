using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Serialization;
using NetDesign.Mip;

namespace NetDesign.Cli.Bench;

/// <summary>The general MIP solvers that we are measured against, each on a variant of the plain model.</summary>
internal static class Peer
{
    public static readonly string[] Names = ["highs", "highs-strong", "highs-aggregated", "scip", "scip-strong"];

    /// <summary>For a <see cref="Measurement"/> on its way from the child process.</summary>
    public static readonly JsonSerializerOptions Json = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static Measurement Solve(string name, Network network, int threads, double timeLimit, bool rootOnly)
    {
        var variant = name.Split('-') switch
        {
            [_, "strong"] => PlainVariant.Strong,
            [_, "aggregated"] => PlainVariant.Aggregated,
            _ => PlainVariant.Weak,
        };
        var model = PlainModel.Build(network, variant);
        var options = new MipOptions { Threads = threads, TimeLimit = TimeSpan.FromSeconds(timeLimit), NodeLimit = rootOnly ? 1 : null };

        // A peer can overrun its limit in one long step. Taking what it has by then is fairer than killing it.
        using var overrun = new CancellationTokenSource(TimeSpan.FromSeconds(1.1 * timeLimit + 10));
        var (clock, loading) = (Stopwatch.StartNew(), TimeSpan.Zero);
        var result = name.StartsWith("highs", StringComparison.Ordinal)
            ? HighsSolver.Solve(model, options, overrun.Token)
            : ScipSolver.Solve(model, options, out loading, overrun.Token);
        var seconds = (clock.Elapsed - loading).TotalSeconds;
        var status = result.Status switch
        {
            MipStatus.Optimal => "optimal",
            MipStatus.Infeasible => "infeasible",
            MipStatus.Stopped => rootOnly && seconds < timeLimit ? "node-limit" : "time-limit",
            _ => throw new InvalidOperationException($"{name} gave up."),
        };
        return new Measurement(status, result.Objective, Math.Max(0, result.Bound), result.RootBound, result.Nodes, seconds);
    }
}
