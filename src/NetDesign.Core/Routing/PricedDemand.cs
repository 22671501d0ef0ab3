namespace NetDesign.Routing;

/// <summary>
/// With prices on arcs and limits, a routing pays at least the sum of amount times cheapest route, and capacities can collect
/// only so much. Set against each other, the two say how far capacities or demands can be scaled.
/// </summary>
internal static class PricedDemand
{
    /// <summary>Prices to begin with, at which each of the chosen links is worth the same.</summary>
    public static RoutingPrices EvenPrices(double[] capacities, Func<int, bool> chosen) =>
        new([.. capacities.SelectMany((capacity, link) => Enumerable.Repeat(capacity > 0 && chosen(link) ? 1 / capacity : 0, 2))], []);

    /// <summary>
    /// The sum of amount times cheapest route over the links with capacity, at the flows' costs plus these prices. It is infinite if
    /// a commodity has no route.
    /// </summary>
    public static double Of(FlowSet flows, double[] capacities, RoutingPrices prices, out double work)
    {
        var oracle = new RouteOracle<double>(flows, double.PositiveInfinity);
        oracle.Use(Array.ConvertAll(capacities, capacity => capacity > 0));
        var (lengths, limits) = (new double[prices.Arcs.Length], prices.Limits.ToLookup(limit => limit.Commodity));
        var sum = default(PreciseSum);
        foreach (var group in oracle.Groups)
        {
            foreach (var arc in oracle.Arcs)
                lengths[arc] = flows.Links[arc >> 1].UnitCostOf(group[0]) + prices.Arcs[arc] * flows.Links[arc >> 1].WeightOf(group[0]);
            foreach (var (_, arc, price) in limits[group[0]])
                lengths[arc] += price;
            oracle.Search(group, lengths);
            foreach (var commodity in group)
                sum.Add(flows.Commodities[commodity].Amount * oracle.LengthOf(commodity));
        }

        // A precise sum with an infinite term is not a number.
        work = oracle.Steps / 150.0;
        return double.IsNaN(sum.Value) ? double.PositiveInfinity : sum.Value;
    }

    /// <summary>The sum of price times capacity over the links that are chosen.</summary>
    public static double OfCapacities(FlowSet flows, double[] capacities, RoutingPrices prices, Func<int, bool> chosen) =>
        PreciseSum.Of(Enumerable.Range(0, capacities.Length).Where(link => capacities[link] > 0 && chosen(link)).Select(link => capacities[link]
            * (prices.Arcs[2 * link] + (flows.Links[link].Direction == LinkDirection.Bidirected ? prices.Arcs[2 * link + 1] : 0))));

    /// <summary>The same for the commodities' limits.</summary>
    public static double OfLimits(FlowSet flows, RoutingPrices prices) =>
        prices.Limits.Sum(limit => limit.Price * flows.Links[limit.Arc >> 1].LimitOf(limit.Commodity));
}
