namespace NetDesign;

/// <summary>The part of a problem that concerns single paths, routing units and dedicated protection.</summary>
internal sealed partial class Problem
{
    /// <summary>
    /// Whether some commodity travels in whole parts. Routers, cuts and most bounders and heuristics do not know those, and are
    /// given <see cref="Split"/> in place of this problem.
    /// </summary>
    public bool HasWholeRoutes => network.HasWholeRoutes;

    /// <summary>The <see cref="SplitRelaxation"/>, which has the same levels; the problem itself if it has no whole routes.</summary>
    public Problem Split => field ??= HasWholeRoutes ? Of(SplitRelaxation.Of(network)) : this;

    /// <summary>All that each scenario carries, by scenario and then by commodity.</summary>
    public ScenarioFlow[] ScenarioFlows => field ??=
    [
        .. Scenarios.Index()
            .SelectMany(scenario => Tables[scenario.Item.Table].Index().Where(each => scenario.Item.Carries(each.Item)),
                (scenario, each) => (Scenario: scenario.Index, Commodity: each.Index))
            .Select((each, index) => DescribeFlow(index, each.Scenario, each.Commodity)),
    ];

    /// <summary>The best price of a unit of capacity on each link, in one direction where the two are bought together.</summary>
    public double[] UnitPrices => field ??= Array.ConvertAll(Links, link => link.Modules.Where(module => module.Capacity > 0)
        .Select(module => module.Cost / Math.Min(MaxUtilisation * module.Capacity, TotalDemand))
        .DefaultIfEmpty(0).Min() / (link.Direction == LinkDirection.Bidirected ? 2 : 1));

    private Dictionary<(int Scenario, int Commodity), ScenarioFlow> FlowsByCommodity =>
        field ??= ScenarioFlows.ToDictionary(flow => (flow.Scenario, flow.Commodity));

    /// <summary>The flow of a commodity that the scenario carries.</summary>
    public ScenarioFlow FlowOf(int scenario, int commodity) => FlowsByCommodity[(scenario, commodity)];

    /// <summary>The cheapest design that carries these paths of all <see cref="ScenarioFlows"/>, checked; null if there is none.</summary>
    public CheckedDesign? Fit(IEnumerable<FlowShare> shares)
    {
        var routes = Array.ConvertAll(Scenarios, _ => Array.Empty<Route>());
        foreach (var own in shares.GroupBy(share => share.Flow.Scenario))
        {
            // The first of a pair's paths is the working one, so the shorter comes first.
            var ordered = own.OrderBy(share => share.Flow.Index)
                .ThenBy(share => share.Flow.IsPair ? share.Arcs.Sum(arc => share.Flow.Set.Links[arc >> 1].Length ?? 1) : 0);
            routes[own.Key] = own.First().Flow.Set.Restore(ordered.Select(
                share => new Route(share.Flow.Commodity, share.Parts * share.Flow.Load, Array.ConvertAll(share.Arcs, arc => arc >> 1))));
        }

        return Fit(routes[0], [[], .. routes.Index().Skip(1).Select(each => Moved(each.Index, each.Item))]);

        Route[] Moved(int scenario, Route[] own)
        {
            var intact = routes[IntactOf(scenario)].ToLookup(route => route.Commodity);
            return IntactOf(scenario) == scenario ? own :
            [
                .. own.GroupBy(route => route.Commodity)
                    .Where(now => now.Count() != intact[now.Key].Count() || !now.Zip(intact[now.Key], IsSame).All(same => same))
                    .SelectMany(now => now),
            ];
        }

        static bool IsSame(Route one, Route other) =>
            (one.Amount, one.Start) == (other.Amount, other.Start) && one.Links.AsSpan().SequenceEqual(other.Links);
    }

    /// <summary>The paths of a design of <see cref="Split"/>, as shares of this problem's flows. They need not be whole.</summary>
    public IEnumerable<FlowShare> SharesOf(Design draft) =>
        from flows in ScenarioFlows.GroupBy(flow => flow.Scenario)
        let scenario = Split.Scenarios.Length == Scenarios.Length ? flows.Key : Scenarios[flows.Key].Table
        let routes = DesignTraffic.RoutesIn(Split.network, scenario, draft.Routes, draft.Reroutes)
        from route in flows.First().Set.Lower(routes)
        let flow = FlowOf(flows.Key, route.Commodity)
        select new FlowShare(flow, route.Amount / flow.Load, flow.ArcsOf(route.Links));

    private ScenarioFlow DescribeFlow(int index, int scenario, int commodity)
    {
        var (set, stated) = (scenario == 0 ? PaidFlows : FlowsOf(scenario), Tables[Scenarios[scenario].Table][commodity]);
        var (isPair, pieces) = (stated.Protection == Protection.Dedicated, (int)stated.Pieces);
        var load = set.Commodities[commodity].Amount / pieces;
        return new ScenarioFlow(index, scenario, set, commodity, isPair ? 2 : pieces, load, stated.HasWholeRoutes, isPair)
        {
            UnmetArc = set.UnmetLinkOf(commodity) is { } link ? 2 * link : -1,
        };
    }
}
