using System.Globalization;
using NetDesign.Cluster.Working;
using NetDesign.Formats.Results;

namespace NetDesign.Cluster.Hosting;

/// <summary>The ranges of the options.</summary>
internal static class OptionRules
{
    private const long MostMegabytes = long.MaxValue >> 20;

    public static void Validate(SolveOptions options, bool listens)
    {
        Require(!(options.TimeLimit < TimeSpan.Zero), "the time limit cannot be negative", options.TimeLimit?.TotalSeconds);
        Require(options.NodeLimit is not < 0, "the node limit cannot be negative", options.NodeLimit);
        Require(options.Gap is >= 0 and < 1, "the gap must be a fraction, at least 0 and below 1", options.Gap);
        Require(options.UpperBound is null or (>= 0 and < double.PositiveInfinity), "the upper bound must be a finite cost of at least 0", options.UpperBound);
        Require(options.CheckpointInterval > TimeSpan.Zero, "the time between checkpoints must be positive", options.CheckpointInterval.TotalSeconds);
        Require(Enum.IsDefined(options.Method), "the method is unknown", options.Method);
        Require(Enum.IsDefined(options.Prefer), "the preference for routes is unknown", options.Prefer);
        if (options.Deterministic && (listens || options.Workers == 0))
            throw new InputException(
                "--deterministic runs all its workers in this process, so it needs at least one and cannot --listen");
        if (options.Workers == 0 && !listens)
            throw new InputException("a run with 0 workers of its own needs --listen, so that others can join it");
        ValidateProcess(options.Workers == 0 ? null : options.Workers, options.MemoryLimitMegabytes);
    }

    /// <summary>The thesis's methods take all of the general model but scenarios, rules on whole paths and weights by link.</summary>
    public static void RequireMethodSuits(Network network, SolveMethod method)
    {
        if (method == SolveMethod.Auto || network is { Scenarios.Length: 1, HasPathRules: false, HasLinkWeights: false, HasWholeRoutes: false, Timeline: null })
            return;
        var feature = network.Features.Intersect(
        [
            Feature.Survive, Feature.Failures, Feature.Tables, Feature.Paths, Feature.MaxHops, Feature.MaxLength, Feature.MaxLatency,
            Feature.LinkWeights, Feature.Periods, Feature.Routing, Feature.RoutingUnit, Feature.Protection,
        ]).First();
        throw new InputException($"--method {ResultFormat.NameOf(method)} cannot take {feature}; use the default method");
    }

    public static void ValidateProcess(int? workers, long? memoryLimitMegabytes)
    {
        Require(workers is null or (>= 1 and <= ICrew.MostWorkers),
            $"the number of workers must be from 1 to {ICrew.MostWorkers}", workers);
        Require(memoryLimitMegabytes is null or (>= 1 and <= MostMegabytes), "the memory limit must be a positive number of megabytes", memoryLimitMegabytes);
    }

    private static void Require(bool holds, string rule, object? value)
    {
        if (!holds)
            throw new InputException(string.Create(CultureInfo.InvariantCulture, $"{rule}, but it is {value}"));
    }
}
