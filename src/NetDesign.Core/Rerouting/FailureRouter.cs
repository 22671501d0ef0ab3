namespace NetDesign.Rerouting;

/// <summary>The routes of a failure, in the form of <see cref="Design.Reroutes"/>, which the checker has accepted.</summary>
/// <param name="Moves">All routes of the commodities that move.</param>
/// <param name="IsFinal">Whether the LP has nothing to add.</param>
internal sealed record Recovery(Route[] Moves, bool IsFinal);

/// <summary>
/// Routes the failures of one demand table from its intact routes: it moves as little untouched traffic as it can, and then keeps
/// paths short.
/// </summary>
internal sealed class FailureRouter
{
    private readonly Network network;
    private readonly Effort effort;
    private readonly TableFlows table;
    private readonly PathMoves moves;
    private readonly Placement homes;
    private readonly ILookup<int, int> usersOf;

    /// <summary>The checker reads the routes to try from here.</summary>
    private readonly Route[][] trial;
    private readonly ScenarioTraffic checker;

    /// <param name="network">The network, whose checker has the last word.</param>
    /// <param name="problem">The same, compiled.</param>
    /// <param name="intact">The table's scenario in which nothing has failed.</param>
    /// <param name="routes">Its routes, which the checker has accepted.</param>
    /// <param name="capacities">The load that each link may carry.</param>
    /// <param name="effort">What may be spent.</param>
    public FailureRouter(Network network, Problem problem, int intact, Route[] routes, double[] capacities, Effort effort)
    {
        (this.network, this.effort, table) = (network, effort, new TableFlows(problem, intact, capacities));
        (moves, homes) = (new PathMoves(table, effort), new Placement(table.Measured, table.Costed.Lower(routes)));
        usersOf = homes.Routes.SelectMany(route => route.Links, (route, link) => (link, route.Commodity))
            .ToLookup(use => use.link, use => use.Commodity);
        trial = [.. network.Scenarios.Select((_, index) => index == intact ? routes : [])];
        checker = new ScenarioTraffic(network, routes, trial);
        effort.Charge(2 * routes.Length);
    }

    /// <summary>Whether these moves carry a failure within every rule and capacity.</summary>
    public bool Accepts(int index, Route[] routes)
    {
        trial[index] = routes;
        effort.Charge(2 * routes.Length + 0.1 * table.Capacities.Length);
        return checker.Measure(index, out var loads) is null && loads.Zip(table.Capacities, Tolerances.Fits).All(fits => fits);
    }

    /// <summary>Detours for the traffic that is hit, with all else left in place. Null if greedy paths find no room.</summary>
    public Recovery? Detour(int index)
    {
        var (scenario, placement) = (network.Scenarios[index], Start(index, []));
        var waiting = new List<Route>();
        foreach (var commodity in scenario.FailedLinks.SelectMany(link => usersOf[link]).Distinct())
        {
            var byFate = placement[commodity].ToLookup(route => route.Links.AsSpan().ContainsAny(scenario.FailedLinks));
            placement[commodity] = [.. byFate[false]];
            waiting.AddRange(byFate[true]);
        }

        if (!moves.Send(placement, waiting, out var allShortest))
            return null;
        if (!allShortest)
            moves.Shorten(placement, placement.Changed, homes);
        return Accepted(index, placement) is { } routes ? new(routes, allShortest) : null;
    }

    /// <summary>
    /// The best routes that the LP and greedy moves make of the <paramref name="known"/> ones, which need not be given if every
    /// commodity may be split. Null if none were found.
    /// </summary>
    public Recovery? Optimise(int index, Route[]? known, bool withLp = true)
    {
        var (scenario, placement) = (network.Scenarios[index], Start(index, known ?? []));
        if (known is not null && (!withLp || known.Any(route => !table.MaySplit(route.Commodity))))
            moves.Shorten(placement, placement.Changed, homes);
        if (withLp && new SplitTraffic(table, scenario, placement, effort).Shortest(CapacitiesIn(scenario), homes) is { } best)
        {
            moves.Shorten(best, best.Changed, homes);
            if (Accepted(index, best) is { } routes)
                return new(routes, IsFinal: true);
        }

        return known is not null && Accepted(index, placement) is { } shortened ? new(shortened, withLp) : null;
    }

    /// <summary>The intact routes with these in their place, and without the commodities that the failure drops.</summary>
    private Placement Start(int index, Route[] known)
    {
        var (scenario, placement) = (network.Scenarios[index], homes.Copy());
        moves.Use(CapacitiesIn(scenario));
        for (var commodity = 0; commodity < table.Measured.Commodities.Length; commodity++)
        {
            if (homes[commodity].Length > 0 && !table.IsCarried(commodity, scenario))
                placement[commodity] = [];
        }

        if (known.Length > 0)
            placement.SetAll(table.Costed.Lower(known).Where(route => table.IsCarried(route.Commodity, scenario)));
        effort.Charge(0.02 * table.Measured.Commodities.Length + known.Length);
        return placement;
    }

    private double[] CapacitiesIn(Scenario scenario)
    {
        double[] own = [.. table.Capacities];
        foreach (var link in scenario.FailedLinks)
            own[link] = 0;
        return own;
    }

    private Route[]? Accepted(int index, Placement placement)
    {
        var moved = placement.Changed.Where(commodity => !Placement.AreSame(placement[commodity], homes[commodity]));
        return table.Costed.Restore(moved.SelectMany(commodity => placement[commodity])) is var routes && Accepts(index, routes) ? routes : null;
    }
}
