using NetDesign.Formats;
using NetDesign.Formats.Results;
using static System.FormattableString;

namespace NetDesign.Cli.Output;

/// <summary>The options under which a command checked a result. Many come from the result, where the user does not see them.</summary>
internal static class OptionsInForce
{
    /// <summary>Those that shape the problem, as they would be typed.</summary>
    public static string[] Requirements(InstanceSettings settings) => Typed(
        ("--max-modules", settings.MaxModules),
        ("--survive", settings.Survive is { } survive ? ResultFormat.NameOf(survive) : null),
        ("--budget", settings.Budget),
        ("--periods", settings.Periods is { } periods ? $"({Figures.Count(periods.Count, "period")})" : null),
        ("--discount-rate", settings.DiscountRate),
        ("--scale-demand", settings.ScaleDemand),
        ("--max-utilisation", settings.MaxUtilisation),
        ("--keep", settings.Kept is { } kept ? $"({Figures.Count(kept.Count, "link")})" : null),
        ("--routing", settings.Routes.RoutingName),
        ("--max-hops", settings.Routes.MaxHops),
        ("--max-length", settings.Routes.MaxLength),
        ("--max-latency", settings.Routes.MaxLatency),
        ("--protection", settings.Routes.ProtectionName),
        ("--both-ways", settings.Routes.BothWays ? "" : null));

    /// <summary>The same, with the model, the failures and what was said about reading the tables.</summary>
    public static string[] All(InstanceSettings settings) =>
    [
        .. Typed(("--model", settings.Model)),
        .. Requirements(settings),
        .. Typed(
        [
            ("--failures", settings.Failures is { } failures ? $"({Figures.Count(failures.Count, "failure")})" : null),
            ("--direction", NameOf(settings.Tables?.Direction, TableSettings.Directions)),
            ("--decimal-mark", NameOf(settings.Tables?.DecimalMark, TableSettings.DecimalMarks)),
            .. settings.Tables?.Columns?.Select(choice => ("--column", (object?)$"'{choice.Key}={choice.Value}'")) ?? [],
            .. settings.Tables?.IgnoredColumns?.Select(heading => ("--ignore-column", (object?)$"'{heading}'")) ?? [],
        ]),
    ];

    private static string? NameOf<T>(T? value, IReadOnlyDictionary<string, T> names)
        where T : struct => names.FirstOrDefault(name => name.Value.Equals(value)).Key;

    private static string[] Typed(params (string Name, object? Value)[] options) =>
        [.. options.Where(option => option.Value is not null).Select(option => Invariant($"{option.Name} {option.Value}").TrimEnd())];
}
