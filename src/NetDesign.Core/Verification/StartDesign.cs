using NetDesign.Formats.Text;

namespace NetDesign.Verification;

/// <summary>Turns an earlier result into a design to start from.</summary>
internal static class StartDesign
{
    /// <summary>
    /// The cheapest design that carries the result's routes. Only the routes are taken over, so a result stays
    /// useful after prices have changed.
    /// </summary>
    /// <exception cref="InputException">The result has no design, or its routes do not fit this network.</exception>
    public static CheckedDesign From(Network network, SolveResult result)
    {
        if (result.Objective is null)
            throw new InputException("the result to start from has no design");
        return new Place("the design to start from does not fit this instance").Blame(
            () => network.Timeline is not null ? StartPlanDesign.From(network, result) : DesignChecker.Fit(network, RoutesOf(network, result), ReroutesOf(network, result), out var violation)
                ?? throw new InputException(violation!));
    }

    /// <summary>The result's routes by index. Throws an <see cref="InputException"/> at an unknown id.</summary>
    public static Route[] RoutesOf(Network network, SolveResult result) => new RouteNames(network).Resolve(0, result.Routes);

    /// <summary>
    /// The result's routes for each of the network's scenarios, as <see cref="Design.Reroutes"/> holds them. A scenario is
    /// known by the number of its table and by its failure. One that the result lacks has no routes of its own.
    /// </summary>
    public static Route[][]? ReroutesOf(Network network, SolveResult result)
    {
        if (network.Scenarios.Length == 1)
            return null;
        var (names, stated) =
            (new RouteNames(network), result.Scenarios.ToLookup(scenario => (scenario.Table, scenario.Failure)));
        return
        [
            [],
            .. network.Scenarios.Skip(1).Select(
                scenario => names.Resolve(scenario.Table, stated[(scenario.Table, scenario.Failure)]
                    .SelectMany(each => each.Routes))),
        ];
    }

    private sealed class RouteNames(Network network)
    {
        private readonly NameIndex nodes = new("node", network.Nodes.Select(node => node.Name));
        private readonly NameIndex links = new("link", network.Links.Select(link => link.Id));
        private readonly NameIndex[] tables =
            [.. network.Tables.Select(table => new NameIndex("commodity", table.Select(each => each.Id)))];

        public Route[] Resolve(int table, IEnumerable<RouteResult> routes) =>
        [
            .. routes.OrderBy(route => route.Role == RouteRole.Backup).Select(
                route => new Route(tables[table][route.Commodity], route.Amount, [.. route.Links.Select(id => links[id])])
            {
                Start = route.From is null ? null : nodes[route.From],
            }),
        ];
    }
}
