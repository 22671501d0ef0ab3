using NetDesign.Formats.Tables;

namespace NetDesign.Formats.Planner;

/// <summary>Reads the rules on routes from a demand's row. An empty cell or a dash leaves a rule as it is.</summary>
internal static class RouteColumns
{
    private static readonly Dictionary<string, RoutingMode> Routings = new(RouteSettings.Routings)
    {
        ["splittable"] = RoutingMode.Split,
        ["singlepath"] = RoutingMode.SinglePath,
        ["unsplittable"] = RoutingMode.SinglePath,
    };

    private static readonly Dictionary<string, Protection> Protections = new(RouteSettings.Protections)
    {
        ["rerouted"] = Protection.Reroute,
        ["unprotected"] = Protection.None,
    };

    public static Commodity Read(Table.Row row, Commodity demand) => demand with
    {
        Routing = Word(row, "routing", Routings, "split or single") ?? demand.Routing,
        RoutingUnit = Unit(row) ?? demand.RoutingUnit,
        MaxHops = Hops(row, demand.MaxHops),
        MaxLength = row.IsUnlimited("max_length") ? null : row.QuantityOrNull("max_length") ?? demand.MaxLength,
        MaxLatency = row.IsUnlimited("max_latency") ? null : row.QuantityOrNull("max_latency") ?? demand.MaxLatency,
        Protection = row.Cell("protection").Text == "1+1"
            ? Protection.Dedicated
            : Word(row, "protection", Protections, "reroute, none or dedicated") ?? demand.Protection,
    };

    /// <summary>The meaning of a cell's word, whatever its case and punctuation; null if there is none.</summary>
    public static T? Word<T>(Table.Row row, string column, Dictionary<string, T> words, string expected)
        where T : struct => !IsFilled(row, column) ? null
        : words.TryGetValue(Heading.Key(row.Cell(column).Text), out var value) ? value
        : throw row.Required(column).Place.Error($"{column} is {row.Required(column).Quoted}, but must be {expected}");

    private static bool IsFilled(Table.Row row, string column) => row.Cell(column) is { IsEmpty: false, IsDash: false };

    private static double? Unit(Table.Row row) => row.QuantityOrNull("routing_unit") is var unit && unit != 0
        ? unit
        : throw row.Required("routing_unit").Place.Error("a routing_unit must be above 0; an empty cell allows any amounts");

    /// <summary>A path with n transfers has n + 1 links. Of two limits the tighter counts.</summary>
    private static int? Hops(Table.Row row, int? otherwise)
    {
        if (!IsFilled(row, "max_hops") && !IsFilled(row, "max_transfers"))
            return otherwise;
        if (Count("max_hops") == 0)
            throw row.Required("max_hops").Place.Error("max_hops must be at least 1; an empty cell sets no limit");
        if (Heading.Key(row.Cell("max_transfers").Text) == "none")
            throw row.Required("max_transfers").Place.Error("'none' could mean no transfer or no limit; write 0 or unlimited");
        return new[] { Count("max_hops"), Count("max_transfers") + 1 }.Min();

        int? Count(string column) =>
            IsFilled(row, column) && !row.IsUnlimited(column) ? Math.Min(row.Limit(column)!.Value, Limits.Links) : null;
    }
}
