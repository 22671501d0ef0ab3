using NetDesign.Routing;

namespace NetDesign.Rerouting;

/// <summary>Routes the commodities of a scenario that may be split, by the router's LP. The others stay where they are.</summary>
internal sealed class SplitTraffic
{
    private const int MostBalancingSteps = 60;

    private readonly TableFlows table;
    private readonly Placement start;
    private readonly Effort effort;
    private readonly Commodity[] commodities;
    private readonly double[]? reserved;

    /// <param name="table">The flows.</param>
    /// <param name="scenario">Says which of them are carried.</param>
    /// <param name="start">Holds the routes of the commodities that may not be split.</param>
    /// <param name="effort">What may be spent.</param>
    public SplitTraffic(TableFlows table, Scenario scenario, Placement start, Effort effort)
    {
        (this.table, this.start, this.effort) = (table, start, effort);
        commodities = [.. table.Measured.Commodities];
        for (var index = 0; index < commodities.Length; index++)
        {
            if (table.MaySplit(index) && table.IsCarried(index, scenario))
                continue;
            commodities[index] = commodities[index] with { Amount = 0 };
            foreach (var route in start[index])
                start.AddTo(reserved ??= new double[start.Loads.Length], route, route.Amount);
        }
    }

    /// <summary>
    /// The placement that keeps the most on the paths of <paramref name="homes"/> that still work, and then measures least. Null if
    /// none was found.
    /// </summary>
    public Placement? Shortest(double[] capacities, Placement? homes = null)
    {
        var kept = homes?.Routes.Where(
            route => commodities[route.Commodity].NeedsRouting && Array.TrueForAll(route.Links, link => capacities[link] > 0));
        using var lp = new LpRouter(FlowsLike(table.Measured), reserved, kept?.ToArray());
        return Solve(lp, capacities, homes);
    }

    /// <summary>
    /// The least highest utilisation at which the flow costs no more than that of the start, with a placement that reaches it.
    /// Null if none was found.
    /// </summary>
    /// <remarks>
    /// For any prices, the utilisation u must satisfy u * (price of capacity) + cost >= (priced demand). Each step takes the least
    /// such u under the last step's prices, so it rises to the exact answer, which bisection would only come near.
    /// </remarks>
    public (double Utilisation, Placement Placement)? LeastUtilisation()
    {
        var (flows, all) = (FlowsLike(table.Costed), table.Capacities);
        var cost = table.CostOf(start.Routes.Where(route => commodities[route.Commodity].NeedsRouting));
        var utilisation = reserved is null ? 0 : table.UtilisationOf(reserved);
        var prices = PricedDemand.EvenPrices(all, table.IsOwn);
        using var lp = new LpRouter(flows, reserved);
        for (var step = 0; step < MostBalancingSteps && !effort.IsSpent; step++)
        {
            // Beside costs, even prices may say nothing. A try that is far too small then serves to get better ones.
            utilisation = Math.Max(utilisation, LeastUnder(flows, prices, cost));
            utilisation = utilisation > 0 ? utilisation : table.UtilisationOf(start.Loads) / 1024;
            if (utilisation == 0)
                return (0, start);
            if (!(utilisation <= 1 + Tolerances.Stated))
                return null;
            if (Solve(lp, table.CapacitiesAt(utilisation), null) is { } found
                && table.CostOf(found.Routes) <= table.CostOf(start.Routes) * (1 + Tolerances.Rounding))
                return (utilisation, found);

            // Where only rounding keeps the last step from fitting, the next ones ask for a little more each time.
            prices = lp.Prices();
            utilisation *= 1 + Math.Min(Tolerances.OptimalGap, Tolerances.Rounding * Math.Pow(2, step));
        }

        return null;
    }

    private double LeastUnder(FlowSet flows, RoutingPrices prices, double cost)
    {
        var all = table.Capacities;
        var needed = PricedDemand.Of(flows, all, prices, out var work) - cost - PricedDemand.OfLimits(flows, prices)
            - PricedDemand.OfCapacities(flows, all, prices, link => !table.IsOwn(link))
            + (reserved?.Select((load, arc) => load * prices.Arcs[arc]).Sum() ?? 0);
        effort.Charge(work);
        return PricedDemand.OfCapacities(flows, all, prices, table.IsOwn) is > 0 and var offered ? needed / offered : 0;
    }

    private FlowSet FlowsLike(FlowSet flows) => new(flows.Nodes, flows.Links, table.Capacities, commodities);

    private Placement? Solve(LpRouter lp, double[] capacities, Placement? homes)
    {
        var before = lp.Work;
        lp.MostWork = before + effort.WorkLeft;
        var routes = lp.Route(capacities, [.. capacities.Select(each => each > 0 ? 0 : double.PositiveInfinity)], effort.Cancellation);
        effort.Charge(lp.Work - before + commodities.Length);
        if (routes is null)
            return null;
        var placement = start.Copy();
        foreach (var own in routes.GroupBy(route => route.Commodity))
        {
            var (now, home) = (EqualPaths.Merged([.. own]), homes?[own.Key]);
            var next = home is not null && Placement.AreSame(now, home) ? home : now;
            if (next != placement[own.Key])
                placement[own.Key] = next;
        }

        return placement;
    }
}
