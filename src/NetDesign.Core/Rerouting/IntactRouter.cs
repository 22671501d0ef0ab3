namespace NetDesign.Rerouting;

/// <summary>Chooses the routes of a demand table with nothing failed. Routes come and go as the network states them.</summary>
/// <param name="network">The network, whose checker has the last word.</param>
/// <param name="problem">The same, compiled.</param>
/// <param name="intact">The table's scenario in which nothing has failed.</param>
/// <param name="capacities">The load that each link may carry.</param>
/// <param name="effort">What may be spent.</param>
internal sealed class IntactRouter(Network network, Problem problem, int intact, double[] capacities, Effort effort)
{
    /// <summary>The weights of length beside cost. The second is tried only if the first gives dearer routes.</summary>
    private static readonly double[] LengthShares = [1e-4, 1e-7];

    private readonly Scenario scenario = network.Scenarios[intact];

    /// <summary>Whether some routes that it returned are known to have the least highest utilisation.</summary>
    public bool HasBalanced { get; private set; }

    /// <summary>The flow cost of routes that keep every rule and capacity, with that of what they leave unserved; else null.</summary>
    public double? CostOf(Route[] routes)
    {
        effort.Charge(routes.Length);
        if (Traffic.Measure(network, scenario, routes, out var traffic) is not null || !traffic.Loads.Zip(capacities, Tolerances.Fits).All(fits => fits))
            return null;
        return intact > 0 ? 0 : traffic.FlowCost + traffic.Unserved.Sum(part => part.Amount * network.Commodities[part.Commodity].UnmetCost!.Value);
    }

    /// <summary>Any routes that fit, by greedy paths or else by the LP. Null if none were found, which proves nothing.</summary>
    public Route[]? FindAny()
    {
        var table = new TableFlows(problem, intact, capacities);
        var (moves, placement) = (new PathMoves(table, effort), new Placement(table.Measured, []));
        moves.Use(table.Capacities);
        var all = table.Measured.Commodities.Select((commodity, index) => new Route(index, commodity.Amount, []));
        var found = moves.Send(placement, all, out _)
            ? placement
            : new SplitTraffic(table, scenario, placement, effort).Shortest(table.Capacities);
        return found is not null && table.Costed.Restore(found.Routes) is var routes && CostOf(routes) is not null ? routes : null;
    }

    /// <summary>The preferred routes of those that cost no more than the <paramref name="known"/> ones, which are the fallback.</summary>
    public Route[] Improve(Route[] known, RoutePreference preference)
    {
        if (CostOf(known) is not { } cost)
            return known;
        Route[]? greedy = null;
        foreach (var share in LengthShares.TakeWhile(_ => !effort.IsSpent))
        {
            var table = new TableFlows(problem, intact, capacities, intact == 0 ? share : null);
            var (placement, moves) = (new Placement(table.Measured, table.Costed.Lower(known)), new PathMoves(table, effort));
            var room = preference == RoutePreference.Balanced ? Balance(table, moves, ref placement) : table.Capacities;
            moves.Use(room);
            var detoured = moves.Detoured(placement);
            moves.Shorten(placement, detoured);
            if (detoured.Length > 0 && !effort.IsSpent && new SplitTraffic(table, scenario, placement, effort).Shortest(room) is { } shortest
                && table.MeasureOf(shortest.Routes) < table.MeasureOf(placement.Routes) * (1 - Tolerances.Rounding))
            {
                moves.Shorten(shortest, moves.Detoured(shortest));
                if (Accepted(table, shortest) is { } best)
                    return best;
                greedy ??= Accepted(table, placement);
                if (table.HasCosts)
                    continue;
            }

            greedy ??= Accepted(table, placement);
            break;
        }

        HasBalanced &= greedy is not null;
        return greedy ?? known;

        Route[]? Accepted(TableFlows table, Placement placement) =>
            table.Costed.Restore(placement.Routes) is var routes && CostOf(routes) <= cost * (1 + 4 * Tolerances.Rounding) ? routes : null;
    }

    /// <summary>Lowers the placement's highest utilisation, and returns the capacities that keep it so.</summary>
    private double[] Balance(TableFlows table, PathMoves moves, ref Placement placement)
    {
        var allSplit = placement.Routes.All(route => table.MaySplit(route.Commodity));
        if (!allSplit)
            moves.Relieve(placement);
        if (new SplitTraffic(table, scenario, placement, effort).LeastUtilisation() is var (utilisation, balanced))
        {
            (placement, HasBalanced) = (balanced, true);
            return table.CapacitiesAt(utilisation);
        }

        moves.Relieve(placement);
        return table.CapacitiesAt(table.UtilisationOf(placement.Loads));
    }
}
