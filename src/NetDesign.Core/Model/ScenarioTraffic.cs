namespace NetDesign;

/// <summary>
/// Measures the scenarios of one design. A failure moves few commodities, so it starts from the loads with nothing failed,
/// and only the routes that change are followed. That gives the same as following all of <see cref="DesignTraffic.RoutesIn"/>.
/// </summary>
internal sealed class ScenarioTraffic(Network network, Route[] routes, Route[][]? reroutes)
{
    private (int Scenario, RouteTally Tally, RouteTally Spare, ILookup<int, Route> Routes)? intact;

    /// <summary>
    /// The load of each link, or the first broken rule that does not concern capacity. The intact scenario of the same demand
    /// table must have passed.
    /// </summary>
    public string? Measure(int index, out double[] loads)
    {
        var (scenario, own) = (network.Scenarios[index], reroutes?[index] ?? []);
        var commodities = network.Tables[scenario.Table];
        var dedicated = network.HasWholeRoutes && commodities.Any(commodity => commodity.Protection == Protection.Dedicated);
        if (dedicated && scenario.Failure is not null && own.Length > 0)
        {
            // No commodity beside dedicated ones is rerouted, so nothing may move.
            loads = [];
            return "routes are listed, but dedicated paths never move";
        }

        if (scenario.Failure is not null && !dedicated && Array.TrueForAll(own, route => (uint)route.Commodity < commodities.Count))
        {
            var (_, before, tally, kept) = IntactOf(index);
            var dropped = scenario.FailedSite < 0 && !network.DropsUnprotected
                ? []
                : kept.Select(each => each.Key).Where(each => !scenario.Carries(commodities[each]));
            int[] moved = [.. own.Select(route => route.Commodity).Union(dropped).Order()];
            if (tally.Restart(before, moved.SelectMany(commodity => kept[commodity]), moved))
            {
                var changed = default(Traffic);
                (var fault, loads) = (tally.Follow(own) ?? tally.Finish(scenario, moved, out changed), changed.Loads);
                return fault;
            }
        }

        var all = DesignTraffic.RoutesIn(network, index, routes, reroutes);
        var violation = Traffic.Measure(network, scenario, all, out var traffic);
        loads = traffic.Loads;
        return violation;
    }

    private (int Scenario, RouteTally Tally, RouteTally Spare, ILookup<int, Route> Routes) IntactOf(int scenario)
    {
        var (index, table) = (network.IntactOf(scenario), network.Scenarios[scenario].Table);
        if (intact is { } known && known.Scenario == index)
            return known;
        var (tally, all) = (new RouteTally(network, table), DesignTraffic.RoutesIn(network, index, routes, reroutes));
        tally.Follow(all);
        return (intact = (index, tally, new RouteTally(network, table), all.ToLookup(route => route.Commodity))).Value;
    }
}
