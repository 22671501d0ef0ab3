using NetDesign.Heuristics;
using NetDesign.Relaxation;

namespace NetDesign.Tests;

public sealed class ScenarioTrafficTests
{
    [Fact]
    public void Following_only_the_moves_gives_the_loads_and_the_faults_that_following_all_routes_does()
    {
        var (passed, refused) = (0, 0);
        for (var seed = 0; seed < 200; seed++)
        {
            var (network, random) = (new GeneralNetworks(seed).Create(), new Random(seed));
            using var designer = new Designer(Problem.Of(network), new WorkMeter(), _ => { });
            if (network.Scenarios.Length == 1 || designer.Route(designer.Problem.TopCapacities, [])?.Design is not { } design)
                continue;
            Route[][] reroutes = [.. design.Reroutes.Select((own, index) => network.IntactOf(index) == index ? own : Spoil(own, random))];
            var quick = new ScenarioTraffic(network, design.Routes, reroutes);
            foreach (var (index, scenario) in network.Scenarios.Index())
            {
                var fault = Traffic.Measure(network, scenario, DesignTraffic.RoutesIn(network, index, design.Routes, reroutes), out var all);
                Assert.Equal(fault, quick.Measure(index, out var loads));
                Assert.Equal(all.Loads, loads);
                (passed, refused) = fault is null ? (passed + 1, refused) : (passed, refused + 1);
            }
        }

        Assert.True(passed > 100 && refused > 20, $"{passed} passed and {refused} were refused");
    }

    [Fact]
    public void A_trace_that_stays_on_a_link_is_not_lost_beside_the_great_loads_that_leave()
    {
        Link[] links = [new("a", 0, 1, [new(1e15, 1)]), new("b", 0, 1, [new(1e15, 1)]), new("c", 0, 1, [new(1e15, 1)])];
        double[] amounts = [1e14 / 3, 0.001, 1e-15, 1e13 / 7];
        var network = new Network([new("x"), new("y")], links, amounts.Select((amount, index) => new Commodity($"k{index}", 0, 1, amount)))
            .WithRequirements(new Requirements { Failures = [new("c", [2])] });
        Route[] routes = [.. amounts.Select((amount, index) => new Route(index, amount, [0]))];
        Route[] moves = [.. routes.Where(route => route.Commodity != 2).Select(route => route with { Links = [1] })];

        Assert.Null(new ScenarioTraffic(network, routes, [[], moves]).Measure(1, out var loads));
        Assert.Equal(1e-15, loads[0]);
    }

    private static Route[] Spoil(Route[] routes, Random random) => routes.Length == 0 ? routes : random.Next(6) switch
    {
        0 => routes[1..],
        1 => [.. routes, routes[0]],
        2 => [routes[0] with { Links = [.. routes[0].Links, 0] }, .. routes[1..]],
        3 => [routes[0] with { Commodity = 99 }, .. routes[1..]],
        _ => routes,
    };
}
