using NetDesign.Routing;

namespace NetDesign.Assessment;

/// <summary>
/// Makes a design from a plan's purchases: routes every scenario on them, and buys more where they fall short.
/// </summary>
internal sealed class PlanRepair
{
    private readonly Network network;
    private readonly CancellationToken cancellation;
    private readonly int[] levels;

    private PlanRepair(Network network, Plan plan, CancellationToken cancellation)
    {
        (this.network, this.cancellation) = (network, cancellation);
        levels = new int[network.Links.Count];
        for (var link = 0; link < levels.Length; link++)
            levels[link] = LevelFor(link, network.Requirements.MaxUtilisation * plan.Installed(network, link));
    }

    private double[] Capacities => [.. network.Staircases.Select((stairs, link) => stairs.Capacity(levels[link]))];

    /// <summary>
    /// The design, or null and the reason why none came of it. Modules that the new routes do not need are dropped.
    /// </summary>
    public static CheckedDesign? Repair(Network network, Plan plan, out string? failure, CancellationToken cancellation) =>
        new PlanRepair(network, plan, cancellation).Run(out failure);

    /// <summary>The routes of the commodities that a failure moves.</summary>
    private static Route[] Moved(Route[] routes, Route[] intact)
    {
        var before = intact.ToLookup(route => route.Commodity);
        return
        [
            .. routes.GroupBy(route => route.Commodity)
                .Where(now => now.Count() != before[now.Key].Count() || !now.Zip(before[now.Key], IsSame).All(same => same))
                .SelectMany(now => now),
        ];

        static bool IsSame(Route one, Route other) => one.Amount == other.Amount && one.Links.SequenceEqual(other.Links);
    }

    private CheckedDesign? Run(out string? failure)
    {
        var routes = new List<Route[]>();
        var (intact, intactRoutes) = ((Loading?)null, Array.Empty<Route>());
        foreach (var scenario in network.Scenarios)
        {
            var loading = Carry(scenario, scenario.Failure is null ? null : intact);
            if (!loading.IsNearlyServed)
            {
                failure = "not all demand fits, whatever is bought";
                return null;
            }

            if (scenario.Failure is null)
                (intact, intactRoutes) = (loading, loading.Routes());
            routes.Add(scenario.Failure is null ? intactRoutes : Moved(loading.Routes(), intactRoutes));
        }

        var design = DesignChecker.Fit(network, routes[0], routes.Count == 1 ? null : [[], .. routes.Skip(1)], out failure);
        return design is not null && CheapestFlow() is { } other && other.Cost < design.Cost
            ? other
            : design;
    }

    private Loading Carry(Scenario scenario, Loading? intact)
    {
        var loading = new Loading(network, scenario, Capacities);
        if (intact is not null)
            loading.Follow(intact);
        ServiceProgram.Serve(loading, cancellation);
        if (!loading.IsNearlyServed)
            loading = BuyMore(loading);

        // Demand that may go unserved gets only the room that is left in what has been bought.
        var optional = loading.Shippers.Where(shipper => shipper.IsOptional);
        loading.Fill(optional, (shipper, arc, _) => loading.UnitCost(shipper, arc), cancellation);
        return loading;
    }

    /// <summary>
    /// Sends the rest where capacity is cheapest to add. Only if that fails is the traffic that already fits moved.
    /// </summary>
    private Loading BuyMore(Loading served)
    {
        var wide =
            new Loading(network, served.Scenario, Array.ConvertAll(network.Staircases, stairs => stairs.Capacity(stairs.Top)));
        wide.Follow(served);
        wide.Fill(wide.Required, UnitPrice, cancellation);
        ServiceProgram.Serve(wide, cancellation);
        for (var link = 0; link < levels.Length; link++)
            levels[link] = Math.Max(levels[link], LevelFor(link, wide.LoadOf(link)));
        var bought = new Loading(network, served.Scenario, Capacities);
        bought.Follow(wide);
        return bought;

        double UnitPrice(Shipper shipper, int arc, double amount)
        {
            var (link, stairs) = (arc >> 1, network.Staircases[arc >> 1]);
            var now = Math.Max(levels[link], LevelFor(link, wide.LoadOf(link)));
            var then = Math.Max(now, LevelFor(link, wide.CapacityOf(arc).Used + amount * wide.CapacityOf(arc).TakenBy(shipper)));
            var flowCost = served.Scenario == network.Scenarios[0] ? wide.UnitCost(shipper, arc) : 0;
            return flowCost + (stairs.Cost(then) - stairs.Cost(now)) / amount;
        }
    }

    /// <summary>The loadings above only make flow fit. Where it costs something, the router may find a cheaper way.</summary>
    private CheckedDesign? CheapestFlow()
    {
        if (Problem.Of(network) is not { HasFlowCosts: true } problem)
            return null;
        using var router = new Router(problem);
        return router.Route(Capacities, [], cancellation, out _) is { } routes ? problem.Fit(routes) : null;
    }

    private int LevelFor(int link, double load) =>
        Math.Min(network.Staircases[link].Top, network.Staircases[link].LevelFor(load));
}
