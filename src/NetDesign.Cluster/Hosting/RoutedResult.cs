using System.Diagnostics;
using NetDesign.Rerouting;

namespace NetDesign.Cluster.Hosting;

/// <summary>Gives the result of a search its final routes, within the run's time limit.</summary>
internal static class RoutedResult
{
    /// <summary>The search gives up at most this share of its time, and at most this many seconds.</summary>
    private const double MostShare = 0.08, MostReserve = 5;

    /// <summary>A routing that takes less than this needs no time set aside.</summary>
    private const double Unnoticed = 0.05;

    /// <summary>What the routing gets if the search has left it nothing, and after an interruption.</summary>
    private const double LeastSeconds = 0.3, SecondsAfterInterruption = 2;

    /// <summary>The part of a time limit that the search leaves for the routing.</summary>
    public static double Reserve(Network network, double seconds) =>
        FinalRouting.SecondsFor(network) is > Unnoticed and var needed ? Math.Min(Math.Min(needed, MostReserve), MostShare * seconds) : 0;

    /// <summary>The result on better routes. A cancellation ends the routing early, unless it is what ended the search.</summary>
    public static SolveResult Of(
        Network network, SolveResult result, RoutePreference preference, double secondsLeft, CancellationToken cancellation)
    {
        if (result.Design is not { } design)
            return result;
        var (clock, interrupted) = (Stopwatch.StartNew(), cancellation.IsCancellationRequested);

        // The last fifth is for checking and listing the routes.
        var seconds = Math.Max(LeastSeconds, 0.8 * Math.Min(secondsLeft, interrupted ? SecondsAfterInterruption : secondsLeft));
        using var effort = new Effort(FinalRouting.MostWork, seconds, interrupted ? CancellationToken.None : cancellation);
        var better = FinalRouting.Improve(network, design, preference, effort, out var isComplete);
        var routed = better == design ? result : result.WithDesign(network, better);
        var (cost, ended) = (routed.Objective!.Value, result.Seconds + clock.Elapsed.TotalSeconds);

        // Cheaper flow may close the gap. It can pass a bound only by the tolerance, and then the search's routes stay.
        if (cost < result.Bound)
            routed = result;
        else if (cost < result.Objective)
            routed = routed with { History = [.. result.History, new HistoryPoint(ended, result.Bound, cost)] };
        var lack = preference == RoutePreference.Balanced ? "a lower highest utilisation may be possible"
            : routed.Scenarios.Any(scenario => scenario.Displaced > 0) ? "less untouched traffic may need to move"
            : null;
        return routed with
        {
            Design = null,
            Seconds = ended,
            Notes = isComplete || lack is null ? result.Notes : [.. result.Notes, $"The final routing was cut short, so {lack}."],
        };
    }
}
