namespace NetDesign;

/// <summary>Adds the way back to every commodity. In each table the new ones follow all of the old, in the same order.</summary>
internal static class BothWays
{
    public static Commodity[] Of(IReadOnlyList<Commodity> table) =>
        [.. table, .. table.Select(commodity => commodity.Reversed($"{commodity.Id} (back)"))];

    public static Requirements Of(Requirements requirements) => requirements with
    {
        MoreDemands = [.. requirements.MoreDemands.Select(table => table with { Commodities = Of(table.Commodities) })],
    };

    /// <summary>The way back has the same cost, weight and limit on a link as the way there.</summary>
    public static Link Of(Link link) => link with
    {
        CommodityCosts = Twice(link.CommodityCosts),
        CommodityLimits = Twice(link.CommodityLimits),
        CommodityWeights = Twice(link.CommodityWeights),
    };

    private static double[]? Twice(IReadOnlyList<double>? values) => values is null ? null : [.. values, .. values];
}
