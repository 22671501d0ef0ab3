using NetDesign.Verification;

namespace NetDesign.Cli.Report;

/// <summary>How a link's traffic in a scenario differs from that of the first table with nothing failed.</summary>
/// <param name="Link">The link's position.</param>
/// <param name="Load">Its load in the scenario.</param>
/// <param name="Gain">
/// What it takes on, in the direction that takes on more, compared with the same table with nothing failed.
/// </param>
internal readonly record struct LoadChange(int Link, double Load, double Gain);

/// <summary>What one scenario does to the links.</summary>
internal sealed record ScenarioLoads(Scenario Scenario, LoadChange[] Changes)
{
    /// <summary>
    /// Empty for a result with one scenario or without a design. Failures of links that were not built are left out.
    /// </summary>
    public static List<ScenarioLoads> Of(Network network, SolveResult result)
    {
        if (network.Scenarios.Length == 1 || result.Objective is null)
            return [];
        var (routes, reroutes) = (StartDesign.RoutesOf(network, result), StartDesign.ReroutesOf(network, result));
        var listed = result.Links.Select(link => link.Id).ToHashSet();
        var first = Flows(network, network.Commodities, routes);
        var intact = first;
        List<ScenarioLoads> all = [];
        foreach (var (index, scenario) in network.Scenarios.Index())
        {
            if (scenario.Failure is not null && !scenario.FailedLinks.Select(link => network.Links[link]).Any(IsBuilt))
                continue;
            var flows =
                Flows(network, network.Tables[scenario.Table], DesignTraffic.RoutesIn(network, index, routes, reroutes));
            intact = scenario.Failure is null ? flows : intact;
            all.Add(new(scenario, [.. Compare(network, flows, first, intact)]));
        }

        return all;

        bool IsBuilt(Link link) => link.ExistingCapacity > 0 || listed.Contains(link.Id);
    }

    private static IEnumerable<LoadChange> Compare(Network network, double[] flows, double[] first, double[] intact)
    {
        foreach (var (index, link) in network.Links.Index())
        {
            var (forward, backward) = (2 * index, 2 * index + 1);
            var load = LoadOf(link, flows[forward], flows[backward]);
            var gain = LoadOf(link, flows[forward] - intact[forward], flows[backward] - intact[backward]);
            gain = gain > Tolerances.OptimalGap * load ? gain : 0;
            if (gain > 0 || Math.Abs(load - LoadOf(link, first[forward], first[backward])) > Tolerances.OptimalGap * load)
                yield return new(index, load, gain);
        }
    }

    private static double LoadOf(Link link, double forward, double backward) =>
        link.Direction == LinkDirection.Bidirected ? Math.Max(forward, backward) : forward + backward;

    /// <summary>The capacity that the routes take on each arc. Arc 2 * link is the link's own direction.</summary>
    private static double[] Flows(Network network, IReadOnlyList<Commodity> table, IEnumerable<Route> routes)
    {
        var flows = new double[2 * network.Links.Count];
        foreach (var route in routes)
        {
            var node = route.Start ?? table[route.Commodity].Origin;
            foreach (var index in route.Links)
            {
                var link = network.Links[index];
                flows[2 * index + (link.From == node ? 0 : 1)] += route.Amount * link.WeightOf(route.Commodity, table[route.Commodity].Weight);
                node = link.From == node ? link.To : link.From;
            }
        }

        return flows;
    }
}
