namespace NetDesign;

/// <summary>Measures the traffic that a failure moves although none of the links of its path has failed.</summary>
internal static class Displacement
{
    /// <summary>The amount in each scenario, or null for one without routes.</summary>
    /// <param name="network">The network.</param>
    /// <param name="routes">For each scenario, all its routes where nothing has failed, and otherwise those that move.</param>
    public static double?[] InEach(Network network, Route[]?[] routes)
    {
        var displaced = new double?[routes.Length];
        ILookup<int, Route>? homes = null;
        foreach (var (index, scenario) in network.Scenarios.Index())
        {
            if (scenario.Failure is null)
                homes = routes[index]?.ToLookup(route => route.Commodity);
            displaced[index] = homes is null ? null : scenario.Failure is null ? 0
                : routes[index]?.GroupBy(route => route.Commodity).Sum(now => Of(homes[now.Key], now, scenario.FailedLinks));
        }

        return displaced;
    }

    /// <summary>What leaves the paths of one commodity that a failure spares. Differences of mere rounding do not count.</summary>
    private static double Of(IEnumerable<Route> before, IEnumerable<Route> after, int[] failedLinks)
    {
        var displaced = 0.0;
        foreach (var home in EqualPaths.Merged([.. before.Where(route => !route.Links.AsSpan().ContainsAny(failedLinks))]))
        {
            var lost = home.Amount - after.Where(route => EqualPaths.ButForAmount.Equals(route, home)).Sum(route => route.Amount);
            displaced += lost > Tolerances.Stated * home.Amount ? lost : 0;
        }

        return displaced;
    }
}
