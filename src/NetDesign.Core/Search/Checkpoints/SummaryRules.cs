namespace NetDesign.Search.Checkpoints;

/// <summary>
/// What a summary must satisfy beyond its checksum, so that a file from a faulty writer is refused and not searched.
/// </summary>
internal static class SummaryRules
{
    /// <summary>Far beyond any run, and far from overflow.</summary>
    private const long MostCount = long.MaxValue / 4;

    /// <summary>The first broken rule among those that need no instance, or null.</summary>
    public static string? Violation(CheckpointSummary? summary)
    {
        if (summary is not { Settings: not null, Elites: not null, Fixings: not null, LevelBounds: not null, History: not null })
            return "a part is missing";
        if (summary is not { Bound: >= 0, Discarded: not double.NaN, UpperBound: not double.NaN, Settings.Gap: >= 0 }
            or { Guide.Bound: double.NaN })
            return "a bound is invalid";
        long[] counts = [summary.NodesEvaluated, summary.Work, summary.RootWork, summary.JobsMade, summary.NextLease];
        double[] times = [summary.Seconds, summary.WorkerSeconds ?? 0, summary.VirtualSeconds ?? 0];
        if (counts.Any(count => count is < 0 or > MostCount) || !times.All(IsQuantity))
            return "a total is invalid";
        if (!summary.History.All(point => IsQuantity(point.Seconds) && IsQuantity(point.Bound) && IsQuantity(point.Objective ?? 0)))
            return "its history is invalid";
        return summary.Elites.All(elite => elite?.Levels is not null && IsQuantity(elite.Cost))
            ? null
            : "one of its designs is invalid";
    }

    /// <summary>The first broken rule, or null.</summary>
    public static string? Violation(Network network, CheckpointSummary summary)
    {
        if (Violation(summary) is { } general)
            return general;
        if (summary.Pseudocosts is not { Means: { } means, Counts: { } observations } || means.Length != 2 * network.Staircases.Length
            || observations.Length != means.Length || observations.Any(count => count < 0) || !means.All(float.IsFinite))
            return "its pseudocosts are invalid";
        if (!summary.Fixings.All(levels => OutcomeRules.IsValid(network, levels))
            || !summary.LevelBounds.All(bound => OutcomeRules.IsValid(network, bound)))
            return "it fixes levels that do not exist";
        if (!summary.Elites.All(elite => AreLevels(network, elite.Levels)))
            return "one of its designs is invalid";
        if (summary.Incumbent is not { } design)
            return null;
        if (design is not { Levels: not null, Routes: not null }
            || (design.Reroutes ?? []).Append(design.Routes).Any(IsIncomplete))
            return "its design is incomplete";
        DesignChecker.Check(network, design, out var violation);
        return violation is null || (AreLevels(network, design.Levels) && Version1Design.IsNearlyFeasible(network, design))
            ? null
            : violation;
    }

    private static bool IsIncomplete(Route[]? routes) => routes is null || routes.Any(route => route?.Links is null);

    private static bool IsQuantity(double value) => value is >= 0 and < double.PositiveInfinity;

    private static bool AreLevels(Network network, int[] levels) =>
        levels.Length == network.Staircases.Length
            && levels.Zip(network.Staircases).All(pair => pair.First >= 0 && pair.First <= pair.Second.Top);
}
