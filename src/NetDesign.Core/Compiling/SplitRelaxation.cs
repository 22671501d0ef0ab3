namespace NetDesign;

/// <summary>
/// A network in which commodities with whole routes may be split freely. Each design of the stated network is one of this too,
/// on the same levels and at no greater cost. So every bound, cut and fixing that speaks of levels alone carries over, whatever it
/// assumes about flows.
/// </summary>
internal static class SplitRelaxation
{
    /// <summary>
    /// A dedicated commodity becomes twice its amount, of which no link carries more than half. One with an unmet cost is left
    /// out: presolve turns such costs into links wherever it can, and the bounders of split flows know no others.
    /// </summary>
    public static Network Of(Network network)
    {
        // Failures ask for nothing where no commodity is rerouted, and dedicated ones never stand beside those that are.
        var routed = network.Tables.SelectMany(table => table).Where(each => each.NeedsRouting).ToList();
        var reroutes = network.Scenarios.Length > network.Tables.Length && routed.Exists(each => each.Protection == Protection.Reroute);
        var requirements = (reroutes ? network.Requirements : network.Requirements with { Survive = Survivability.None, Failures = [] }) with
        {
            MoreDemands = [.. network.Requirements.MoreDemands.Select(table => table with { Commodities = [.. table.Commodities.Select(Relax)] })],
        };

        // Only a network with one table can have limits by commodity.
        var hasLimits = network.Tables.Length == 1 && routed.Exists(IsDedicated);
        double[] halves = [.. network.Commodities.Select(each => IsDedicated(each) ? each.Amount : double.PositiveInfinity)];
        var links = network.Links.Select(link => hasLimits
            ? link with { CommodityLimits = [.. halves.Select((half, index) => Math.Min(half, link.LimitOf(index)))] }
            : link);
        return new Network(
            network.Nodes, links, network.Commodities.Select(Relax), network.ConstantCost, requirements, network.DemandScale, levelsOf: network);

        Commodity Relax(Commodity commodity) => commodity.Times(commodity.UnmetCost is not null ? 0 : IsDedicated(commodity) ? 2 : 1) with
        {
            UnmetCost = null,
            Routing = RoutingMode.Split,
            RoutingUnit = null,
            Protection = reroutes && commodity.Protection == Protection.None ? Protection.None : Protection.Reroute,
        };
    }

    private static bool IsDedicated(Commodity commodity) => commodity is { NeedsRouting: true, Protection: Protection.Dedicated };
}
