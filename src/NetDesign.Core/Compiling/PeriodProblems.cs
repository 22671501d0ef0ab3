namespace NetDesign;

/// <summary>
/// The periods of a <see cref="Problem"/>, whose own links and staircases are the purchases. Each period is seen in two ways:
/// routers see the network's links, and cuts on levels see the purchases so far as parallel links.
/// </summary>
internal sealed class PeriodProblems(Network network)
{
    public Network Network => network;

    public Timeline Timeline { get; } = network.Timeline!;

    public Purchases Purchases => Timeline.Purchases;

    public int Count => Timeline.Periods.Length;

    /// <summary>Each period on the network's links, with its flow undiscounted.</summary>
    public Problem[] Routed { get; } = Array.ConvertAll(network.Timeline!.Networks, Problem.Of);

    /// <summary>Each period on the purchases that serve it, which keep their numbers because they come in time order.</summary>
    public Problem[] Bought => field ??= [.. Enumerable.Range(0, Count).Select(period => Problem.OfPurchases(Timeline, period))];

    /// <summary>Whether a period pays for flow or for demand that it leaves unserved.</summary>
    public static bool PaysForFlow(Problem period) => period.HasFlowCosts || period.Commodities.Any(each => each.UnmetCost > 0);

    /// <summary>More than all periods pay for flow and unserved demand, on routes without cycles.</summary>
    public double MostFlowCost() => Routed.Sum(period =>
        period.PaidFlows.TotalDemand * period.PaidFlows.Links.Sum(link => link.CommodityCosts?.DefaultIfEmpty().Max() ?? link.UnitCost));
}
