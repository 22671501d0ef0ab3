namespace NetDesign;

/// <summary>What a design's routes do in all scenarios.</summary>
/// <param name="Loads">The loads of the first demand table with nothing failed.</param>
/// <param name="FlowCost">The cost of that flow.</param>
/// <param name="Unserved">The commodities that it does not carry in full.</param>
/// <param name="UnmetCost">What they cost.</param>
/// <param name="WorstLoads">Each link's highest load in any scenario.</param>
/// <param name="WorstScenarios">The first scenario in which it has that load.</param>
internal readonly record struct DesignTraffic(
    double[] Loads, double FlowCost, (int Commodity, double Amount)[] Unserved, double UnmetCost,
    double[] WorstLoads, int[] WorstScenarios)
{
    /// <summary>
    /// Follows the routes of every scenario. Returns the first broken rule that does not concern capacity, or null.
    /// </summary>
    public static string? Measure(Network network, Route[] routes, Route[][]? reroutes, out DesignTraffic traffic)
    {
        traffic = default;
        var scenarios = network.Scenarios;
        if (reroutes is not null && reroutes.Length != scenarios.Length)
            return $"the design has {reroutes.Length} scenarios, the network {scenarios.Length}";
        if (Traffic.Measure(network, routes, out var first) is { } violation)
            return violation;
        var (worst, causes) = (scenarios.Length == 1 ? first.Loads : [.. first.Loads], new int[network.Links.Count]);
        var others = new ScenarioTraffic(network, routes, reroutes);
        for (var index = 1; index < scenarios.Length; index++)
        {
            if (others.Measure(index, out var loads) is { } fault)
                return $"in scenario '{scenarios[index].Name}', {fault}";
            for (var link = 0; link < worst.Length; link++)
            {
                // The same routes summed in another order must not make a failure the cause of a link's load.
                if (loads[link] > worst[link] * (1 + Tolerances.Rounding))
                    causes[link] = index;
                worst[link] = Math.Max(worst[link], loads[link]);
            }
        }

        var unmetCost = first.Unserved.Sum(part => part.Amount * network.Commodities[part.Commodity].UnmetCost!.Value);
        traffic = new DesignTraffic(first.Loads, first.FlowCost, first.Unserved, unmetCost, worst, causes);
        return null;
    }

    /// <summary>All routes of a scenario, from the compact form of <see cref="Design.Reroutes"/>.</summary>
    public static IEnumerable<Route> RoutesIn(Network network, int index, Route[] routes, Route[][]? reroutes)
    {
        var scenario = network.Scenarios[index];
        var commodities = network.Tables[scenario.Table];
        var intact = scenario.Table == 0 ? routes : reroutes?[network.IntactOf(index)] ?? [];
        if (scenario.Failure is null)
            return intact;
        var own = reroutes?[index] ?? [];
        var moved = own.Select(route => route.Commodity).ToHashSet();
        return own.Concat(intact.Where(route => !moved.Contains(route.Commodity)
            && (scenario.Carries(commodities[route.Commodity]) || scenario.Spares(commodities[route.Commodity], route))));
    }

    /// <summary>Words that name the scenario of a link's worst load, or nothing if there is only one.</summary>
    public string Where(Network network, int link) =>
        network.Scenarios.Length == 1 ? "" : $" in scenario '{network.Scenarios[WorstScenarios[link]].Name}'";
}
