using NetDesign.Cli.Output;
using NetDesign.Formats;
using NetDesign.Formats.Results;
using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Cli.Commands;

/// <summary>
/// What the plan of <c>--start</c> had to meet, and this run does not. Unlike <c>assess</c>, <c>solve</c> takes no option from a
/// result, so one that is forgotten gives a cheaper plan that only looks better.
/// </summary>
internal static class DroppedRequirements
{
    /// <summary>A sentence for each.</summary>
    public static IEnumerable<string> Of(StoredResult earlier, Instance instance)
    {
        var (then, now) = (earlier.Settings, instance.Settings);
        (string Had, string? Has)?[] dropped =
        [
            Survival(earlier, instance),
            Failures(then.Failures ?? [], now.Failures ?? []),
            Tables(earlier.Result, instance.Network),
            then.Periods is not null && now.Periods is null ? ("--periods", null) : null,
            Looser("--budget", then.Budget, now.Budget, now.Budget is null || now.Budget > then.Budget),
            Looser("--max-modules", then.MaxModules, now.MaxModules, now.MaxModules is null || now.MaxModules > then.MaxModules),
            Looser("--max-utilisation", then.MaxUtilisation, now.MaxUtilisation, (now.MaxUtilisation ?? 1) > then.MaxUtilisation),
            Looser("--scale-demand", then.ScaleDemand, now.ScaleDemand, (now.ScaleDemand ?? 1) < then.ScaleDemand),
            Looser("--model", then.Model, now.Model, now.Model != then.Model),
            then.Kept is not null && now.Kept is null ? ("--keep", null) : null,
            .. Routes(then.Routes, now.Routes),
        ];
        return dropped.OfType<(string Had, string? Has)>()
            .Select(each => $"The plan to start from was made with {each.Had}, {(each.Has is null ? "which this run lacks" : $"and this run has {each.Has}")}.");
    }

    private static (string, string?)?[] Routes(RouteSettings then, RouteSettings now) =>
    [
        Looser("--routing", then.RoutingName, now.RoutingName, then.Routing == RoutingMode.SinglePath && now.Routing != then.Routing),
        Looser("--max-hops", then.MaxHops, now.MaxHops, !(now.MaxHops <= then.MaxHops)),
        Looser("--max-length", then.MaxLength, now.MaxLength, !(now.MaxLength <= then.MaxLength)),
        Looser("--max-latency", then.MaxLatency, now.MaxLatency, !(now.MaxLatency <= then.MaxLatency)),
        Looser("--protection", then.ProtectionName, now.ProtectionName, then.Protection == Protection.Dedicated && now.Protection != then.Protection),
        then.BothWays && !now.BothWays ? ("--both-ways", null) : null,
    ];

    private static (string, string?)? Looser(string option, object? then, object? now, bool isLooser) =>
        then is not null && isLooser ? (Invariant($"{option} {then}"), now is null ? null : Invariant($"{option} {now}")) : null;

    private static (string, string?)? Survival(StoredResult earlier, Instance instance)
    {
        var (then, now) = (earlier.Settings.Survive ?? Survivability.None, instance.Network.Requirements.Survive);
        if ((then & ~now) != Survivability.None)
            return ($"--survive {ResultFormat.NameOf(then & ~now)}", null);

        // A result that the library wrote records no options, but its scenarios show that it had failures.
        var failure = earlier.Result.Scenarios.FirstOrDefault(scenario => scenario.Failure is not null)?.Failure;
        return failure is not null && earlier.Settings.Failures is null && instance.Network.Scenarios.All(each => each.Failure is null)
            ? ($"failures to survive (--survive or --failures), such as {Names.Quote(failure)}", null)
            : null;
    }

    /// <summary>A failure is still there if one of this run's has its name, or takes out all of its links.</summary>
    private static (string, string?)? Failures(IReadOnlyList<NamedFailure> then, IReadOnlyList<NamedFailure> now)
    {
        var names = now.Select(failure => failure.Name).ToHashSet();
        var byLink = now.SelectMany(failure => failure.Links, (failure, link) => (failure, link)).ToLookup(each => each.link, each => each.failure);
        var lacking = then.Where(old => !names.Contains(old.Name) && old.Links is [var first, ..]
            && !byLink[first].Any(failure => !old.Links.Except(failure.Links).Any())).ToList();
        return lacking switch
        {
            [] => null,
            [var only] => ($"the failure {Names.Quote(only.Name)} (--failures)", null),
            _ => ($"{Figures.Count(lacking.Count, "failure")} such as {Names.Quote(lacking[0].Name)} (--failures)", null),
        };
    }

    private static (string, string?)? Tables(SolveResult earlier, Network network) =>
        earlier.Scenarios.DistinctBy(scenario => scenario.Table).Count() is var tables && tables > network.Tables.Length
            ? (Invariant($"{tables} demand tables (--demands)"), Invariant($"{network.Tables.Length}"))
            : null;
}
