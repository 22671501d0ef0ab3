using NetDesign.Routing;

namespace NetDesign.Assessment;

/// <summary>The greatest factor on all demands that still fits in every scenario. Demands with an unmet cost need not fit.</summary>
/// <remarks>
/// Demands times f fit where the demands fit into capacities times u = 1 / f. The prices with which the router refutes one u give
/// the least u that they do not refute, so u rises to the exact answer in a few steps.
/// </remarks>
internal static class Headroom
{
    /// <summary>Infinite if nothing must be carried. Null if it was cancelled, or the network is too large for the router.</summary>
    public static double? Of(Network network, double[] capacities, CancellationToken cancellation)
    {
        var hasLimits = network.Links.Any(link => link.CommodityLimits?.Any(limit => limit is > 0 and < double.PositiveInfinity) == true);
        if (AsBuilt(network, capacities, 1) is not { } problem)
            return null;
        if (problem.TotalDemand == 0)
            return double.PositiveInfinity;

        var share = Enumerable.Range(0, network.Tables.Length).Max(table =>
        {
            var intact = table * (network.Scenarios.Length / network.Tables.Length);
            var prices = PricedDemand.EvenPrices(problem.CapacitiesIn(intact, capacities), link => link < capacities.Length);
            return LeastShare(problem, capacities, new Refutation(intact, prices, []), 1);
        });
        var router = new Router(problem);
        try
        {
            for (var nudge = Tolerances.Rounding; double.IsFinite(share) && !cancellation.IsCancellationRequested;)
            {
                if (hasLimits)
                {
                    router.Dispose();
                    router = new Router(AsBuilt(network, capacities, share)!);
                }

                if (router.Refute([.. capacities.Select(capacity => capacity * share)], cancellation).FirstOrDefault() is not { } refutation)
                    break;

                // Where only rounding keeps a step from fitting, the next ones ask for a little more each time.
                var least = LeastShare(router.Problem, capacities, refutation, share);
                (share, nudge) = least > share * (1 + nudge) ? (least, Tolerances.Rounding) : (share * (1 + nudge), 4 * nudge);
            }
        }
        finally
        {
            router.Dispose();
        }

        return cancellation.IsCancellationRequested ? null : double.IsFinite(share) ? Shipper.Rounded(1 / share, 1 / share) : 0;
    }

    /// <summary>The problem's limits by commodity are those of the network times <paramref name="share"/>.</summary>
    private static double LeastShare(Problem problem, double[] capacities, Refutation refutation, double share)
    {
        var (flows, own, prices) = (problem.FlowsOf(refutation.Scenario), problem.CapacitiesIn(refutation.Scenario, capacities), refutation.Prices);
        var needed = PricedDemand.Of(flows, own, prices, out _) - PricedDemand.OfCapacities(flows, own, prices, link => link >= capacities.Length);
        var offered = PricedDemand.OfCapacities(flows, own, prices, link => link < capacities.Length) + PricedDemand.OfLimits(flows, prices) / share;
        return needed > 0 ? needed / offered : 0;
    }

    /// <summary>The network with these capacities, nothing to buy, and only the demands that must be carried.</summary>
    private static Problem? AsBuilt(Network network, double[] capacities, double limitFactor)
    {
        var links = network.Links.Select((link, index) => link with
        {
            Modules = [],
            ExistingCapacity = Math.Min(capacities[index], Limits.Magnitude),
            MinCapacity = 0,
            UnitCost = 0,
            CommodityCosts = null,
            CommodityLimits = link.CommodityLimits?.Select(
                limit => limit * limitFactor is var scaled && scaled <= Limits.Magnitude ? scaled : double.PositiveInfinity).ToArray(),
        });
        var required = network.Commodities.Select(each => each.UnmetCost is null ? each : each.Times(0) with { UnmetCost = null });
        return PlanRoutes.CompiledOrNull(new Network(network.Nodes, links, required, 0, network.Requirements with { Budget = null, MaxUtilisation = 1 }));
    }
}
