using NetDesign.Rerouting;
using NetDesign.Verification;

namespace NetDesign.Assessment;

/// <summary>
/// Routes each scenario in full on fixed capacities, by the cheapest means that works: an earlier result's own routes, then greedy
/// paths, and only then the LP. What fits is then routed as <c>solve</c> would.
/// </summary>
internal sealed class PlanRoutes
{
    /// <summary>The work for making routes better, once it is known that they fit.</summary>
    private const double MostWork = FinalRouting.MostWork / 4;

    private PlanRoutes(int scenarios) => (Fitting, Hints) = (new Route[scenarios][], new Route[scenarios][]);

    /// <summary>
    /// For each scenario, all its routes where nothing has failed, and otherwise those that move. Null where none were found that
    /// carry everything, which proves nothing.
    /// </summary>
    public Route[]?[] Fitting { get; }

    /// <summary>For each intact scenario, routes that keep the rules and may overload links; null if there are none.</summary>
    public Route[]?[] Hints { get; }

    /// <summary>What the best known routes do, whether they fit or not; null unless they carry every scenario.</summary>
    public DesignTraffic? Measure(Network network)
    {
        Route[][] routes = [.. Fitting.Zip(Hints, (fitting, hint) => fitting ?? hint).OfType<Route[]>()];
        return routes.Length == Fitting.Length && DesignTraffic.Measure(network, routes[0], [[], .. routes.Skip(1)], out var traffic) is null
            ? traffic
            : null;
    }

    public static PlanRoutes Of(Network network, double[] capacities, AssessOptions options, CancellationToken cancellation)
    {
        var found = new PlanRoutes(network.Scenarios.Length);
        if (CompiledOrNull(network) is not { } problem)
            return found;
        var own = OwnRoutes(network, options.Earlier);
        using var effort = new Effort(double.PositiveInfinity, double.PositiveInfinity, cancellation);
        FailureRouter? failures = null;
        foreach (var (index, scenario) in network.Scenarios.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            options.Progress?.Invoke(new("Routing", index, network.Scenarios.Length));
            var intact = network.IntactOf(index);
            if (index == intact)
            {
                var router = new IntactRouter(network, problem, index, capacities, effort);
                found.Hints[index] = own?[index] is { } stated && Traffic.Measure(network, scenario, stated, out _) is null ? stated : null;
                (found.Fitting[index], failures) = (found.Hints[index] is { } hint && router.CostOf(hint) is not null ? hint : router.FindAny(), null);
            }
            else if (found.Fitting[intact] is { } routes)
            {
                failures ??= new FailureRouter(network, problem, intact, routes, capacities, effort);
                found.Fitting[index] = own?[index] is { } moves && failures.Accepts(index, moves)
                    ? moves
                    : (failures.Detour(index) ?? failures.Optimise(index, null))?.Moves;
            }
        }

        options.Progress?.Invoke(new("Choosing routes", 0, 0));
        using var improving = new Effort(MostWork, double.PositiveInfinity, cancellation);
        FinalRouting.Improve(network, problem, capacities, found.Fitting, options.Prefer, improving);
        return found;
    }

    /// <summary>Unmet costs and supplies add arcs, which can take a network that can be assessed past the solver's limits.</summary>
    internal static Problem? CompiledOrNull(Network network)
    {
        try
        {
            return Problem.Of(network);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The result's routes, each commodity's stretched to the amount that it has now. Null if they name unknown things.</summary>
    private static Route[][]? OwnRoutes(Network network, SolveResult? earlier)
    {
        try
        {
            return earlier is null ? null :
            [
                .. (StartDesign.ReroutesOf(network, earlier)?.Skip(1) ?? []).Prepend(StartDesign.RoutesOf(network, earlier))
                    .Zip(network.Scenarios, (routes, scenario) => Stretched(routes, network.Tables[scenario.Table])),
            ];
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static Route[] Stretched(Route[] routes, IReadOnlyList<Commodity> commodities) =>
    [
        .. routes.Where(route => route.Amount > 0).GroupBy(route => route.Commodity).SelectMany(own =>
        {
            var commodity = commodities[own.Key];
            var carried = PreciseSum.Of(own.Select(route => route.Amount)) / (commodity.Protection == Protection.Dedicated ? 2 : 1);
            return Tolerances.Deliver(carried, commodity.Amount)
                ? own
                : own.Select(route => route with { Amount = route.Amount / carried * commodity.Amount });
        }),
    ];
}
