using System.Diagnostics;
using NetDesign.Assessment;
using NetDesign.Search;

namespace NetDesign.Cluster.Hosting;

/// <summary>
/// What comes before and after the search: a plan to start from is repaired, a design gets its final routes, and an infeasible
/// instance is explained.
/// </summary>
internal static class ExplainedRun
{
    /// <summary>
    /// The explanation gets what is left of the time limit, but at least the first of these and at most the second.
    /// </summary>
    private const double LeastSecondsToExplain = 3, MostSecondsToExplain = 60, MostSecondsForSpending = 15;

    public static async Task<SolveResult> RunAsync(
        Network network, SolveOptions options, RunContext context, CancellationToken cancellation)
    {
        OptionRules.Validate(options, listens: context.Cluster is not null);
        UnsolvedRules.Refuse(network, Uses.Solve);
        OptionRules.RequireMethodSuits(network, options.Method);
        var clock = Stopwatch.StartNew();
        double SecondsLeft() => Math.Max(0, (options.TimeLimit - clock.Elapsed)?.TotalSeconds ?? double.PositiveInfinity);

        StartPlan? start = null;
        if (options.Start is { } earlier)
        {
            using var deadline = Deadline(SecondsLeft(), cancellation);
            start = StartPlan.Of(network, earlier, deadline.Token);
        }

        var left = options.TimeLimit is { } limit ? TimeSpan.FromTicks(Math.Max(0, (limit - clock.Elapsed).Ticks)) : (TimeSpan?)null;
        var searched = options with
        {
            Start = start?.Result,
            TimeLimit = left - TimeSpan.FromSeconds(RoutedResult.Reserve(network, left?.TotalSeconds ?? 0)),
        };
        var result = await SolveRun.RunAsync(network, searched, context, cancellation).ConfigureAwait(false);
        result = RoutedResult.Of(network, result, options.Prefer, SecondsLeft(), cancellation);
        var blamesBudget = false;
        var reasons = result.Status == SolveStatus.Infeasible ? Explain(network, SecondsLeft(), cancellation, out blamesBudget) : [];
        if (blamesBudget)
            reasons = [.. reasons, await FindSpendingAsync(network, options, SecondsLeft(), cancellation).ConfigureAwait(false)];
        return result with { Notes = [.. reasons, .. start?.Notes ?? [], .. result.Notes] };
    }

    /// <summary>A short search in this process alone, with no checkpoint, log or progress.</summary>
    private static async Task<string> FindSpendingAsync(Network network, SolveOptions options, double secondsLeft, CancellationToken cancellation)
    {
        var brief = new SolveOptions
        {
            Workers = Math.Clamp(options.Workers ?? Environment.ProcessorCount, 1, Environment.ProcessorCount),
            TimeLimit = TimeSpan.FromSeconds(Math.Clamp(secondsLeft, LeastSecondsToExplain, MostSecondsForSpending)),
        };
        var cheapest = await SolveRun.RunAsync(LeastSpending.ProblemOf(network), brief, new RunContext(), cancellation).ConfigureAwait(false);
        return LeastSpending.Describe(network, cheapest);
    }

    private static IReadOnlyList<string> Explain(Network network, double secondsLeft, CancellationToken cancellation, out bool blamesBudget)
    {
        blamesBudget = false;

        // A single point of failure is reason enough, and routing every scenario would keep the user waiting for it.
        if (network.Scenarios.Length > 1 && Reachability.Problems(network).Count > 0)
            return [];
        using var deadline = Deadline(Math.Clamp(secondsLeft, LeastSecondsToExplain, MostSecondsToExplain), cancellation);
        try
        {
            return Infeasibility.Explain(network, deadline.Token, out blamesBudget);
        }
        catch (OperationCanceledException)
        {
            return ["There was no time to look for the links that are too small."];
        }
        catch (ArithmeticException failure)
        {
            return [$"The links that are too small were not found: {failure.Message}."];
        }
    }

    private static CancellationTokenSource Deadline(double seconds, CancellationToken cancellation)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // A timer cannot wait for much more than a month, and no repair takes a day.
        if (seconds < TimeSpan.SecondsPerDay)
            source.CancelAfter(TimeSpan.FromSeconds(seconds));
        return source;
    }
}
