using NetDesign.Routing;

namespace NetDesign.Assessment;

/// <summary>The greatest factor on all demands that still fits in every scenario. Demands with an unmet cost need not fit.</summary>
/// <remarks>
/// Demands times f fit where the demands fit into capacities times u = 1 / f. The prices with which the router refutes one u give
/// the least u that they do not refute, so u rises to the exact answer in a few steps.
/// </remarks>
internal static class Headroom
{
    /// <summary>The fullest links of a known routing that are each tried as the bottleneck, before any LP.</summary>
    private const int MostSuspects = 6;

    /// <summary>How far below a known routing's utilisation the LP first looks. It is quick while few links overflow.</summary>
    private const double FirstStep = 0.01;

    /// <summary>Infinite if nothing must be carried. Null if it was cancelled, or the network is too large for the router.</summary>
    /// <param name="network">The instance.</param>
    /// <param name="capacities">The load that each link may carry.</param>
    /// <param name="known">What some routes for all scenarios do, whether they fit or not; null if there are none.</param>
    /// <param name="cancellation">Ends the work without an exception.</param>
    public static double? Of(Network network, double[] capacities, DesignTraffic? known, CancellationToken cancellation)
    {
        var hasLimits = network.Links.Any(link => link.CommodityLimits?.Any(limit => limit is > 0 and < double.PositiveInfinity) == true);
        if (AsBuilt(network, capacities, 1) is not { } problem)
            return null;
        if (problem.TotalDemand == 0)
            return double.PositiveInfinity;

        // Routes that keep a commodity's limits need not keep them for more of it.
        double[] used = hasLimits || known is null ? [] : [.. known.Value.WorstLoads.Zip(capacities, (load, most) => load > 0 ? load / most : 0)];
        var suspects = used.Index().OrderByDescending(link => link.Item).Take(MostSuspects)
            .Select(link => (known!.Value.WorstScenarios[link.Index], (Func<int, bool>)(other => other == link.Index)));
        var intacts = Enumerable.Range(0, network.Scenarios.Length).Where(scenario => network.IntactOf(scenario) == scenario)
            .Select(scenario => (scenario, (Func<int, bool>)(link => link < capacities.Length)));
        var (least, enough) = (0.0, used.DefaultIfEmpty(double.PositiveInfinity).Max());
        foreach (var (scenario, priced) in suspects.Concat(intacts).TakeWhile(_ => !HaveMet(least, enough)))
        {
            var prices = PricedDemand.EvenPrices(problem.CapacitiesIn(scenario, capacities), priced);
            least = Math.Max(least, LeastShare(problem, capacities, new Refutation(scenario, prices, []), 1));
        }

        var router = new Router(problem);
        try
        {
            for (var (step, nudge) = (FirstStep, Tolerances.Rounding); !HaveMet(least, enough) && !cancellation.IsCancellationRequested;)
            {
                var share = step < 1 && double.IsFinite(enough) ? Math.Max(least, enough * (1 - step)) : least;
                if (hasLimits)
                {
                    router.Dispose();
                    router = new Router(AsBuilt(network, capacities, share)!);
                }

                if (router.Refute([.. capacities.Select(capacity => capacity * share)], cancellation).FirstOrDefault() is not { } refutation)
                {
                    (enough, step) = (share, 4 * step);
                    continue;
                }

                // Where only rounding keeps a step from fitting, the next ones ask for a little more each time.
                (least, step) = (LeastShare(router.Problem, capacities, refutation, share), 1);
                (least, nudge) = least > share * (1 + nudge) ? (least, Tolerances.Rounding) : (share * (1 + nudge), 4 * nudge);
            }
        }
        finally
        {
            router.Dispose();
        }

        var factor = 1 / Math.Min(least, enough);
        return cancellation.IsCancellationRequested ? null : factor is > 0 and < double.PositiveInfinity ? Shipper.Rounded(factor, factor) : factor;
    }

    private static bool HaveMet(double least, double enough) => least >= enough * (1 - Tolerances.Feasibility);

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
