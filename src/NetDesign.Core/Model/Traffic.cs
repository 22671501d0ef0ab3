namespace NetDesign;

/// <summary>
/// The load that the routes of one scenario put on each link, what the flow costs, and what they leave unserved.
/// </summary>
internal readonly record struct Traffic(double[] Loads, double FlowCost, (int Commodity, double Amount)[] Unserved)
{
    /// <summary>Measures the first demand table with nothing failed.</summary>
    public static string? Measure(Network network, IEnumerable<Route> routes, out Traffic traffic) =>
        Measure(network, network.Scenarios[0], routes, out traffic);

    /// <summary>Follows every route. Returns the first broken rule that does not concern capacity, or null.</summary>
    public static string? Measure(Network network, Scenario scenario, IEnumerable<Route> routes, out Traffic traffic)
    {
        traffic = default;
        var tally = new RouteTally(network, scenario.Table);
        return tally.Follow(routes)
            ?? tally.Finish(scenario, Enumerable.Range(0, network.Tables[scenario.Table].Count), out traffic);
    }
}
