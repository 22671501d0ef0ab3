using NetDesign.Rerouting;
using NetDesign.Routing;
using NetDesign.Verification;

namespace NetDesign.Tests.Rerouting;

public class FinalRoutingTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("NETDESIGN_SEEDS"), out var seeds) ? seeds : 500;

    [Theory]
    [InlineData(RoutePreference.ShortPaths)]
    [InlineData(RoutePreference.Balanced)]
    public void The_routes_are_the_best_that_an_LP_over_all_paths_finds(RoutePreference preference)
    {
        var (routed, displacing) = (0, 0);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var network = BuiltNetworks.Create(seed);
            if (AnyDesign(network) is not { } start)
                continue;
            var (design, result) = Improve(network, start, preference, FinalRouting.MostWork);
            routed++;
            foreach (var (index, scenario) in network.Scenarios.Index())
            {
                var routes = DesignTraffic.RoutesIn(network, index, design.Routes, design.Reroutes).ToList();
                using var lp = new ListedPathsLp(network, scenario);
                if (index == 0)
                    AssertNear(lp.Minimise(lp.Cost), result.Objective.Value, "cost");
                if (scenario.Failure is not null)
                {
                    var intact = DesignTraffic.RoutesIn(network, network.IntactOf(index), design.Routes, design.Reroutes).ToList();
                    AssertNear(lp.Minimise(lp.Displaced(intact)), result.Scenarios[index].Displaced.Value, "displaced");
                    displacing += result.Scenarios[index].Displaced > 0 ? 1 : 0;
                }
                else if (preference == RoutePreference.Balanced)
                {
                    Traffic.Measure(network, scenario, routes, out var traffic);
                    AssertNear(lp.Minimise(1 * lp.Utilisation), network.Links.Zip(traffic.Loads, (link, load) => load / link.ExistingCapacity).Max(), "peak");
                }

                AssertNear(lp.Minimise(lp.Length), routes.Sum(route => route.Amount * route.Links.Sum(link => network.Links[link].Length ?? 1)), "length");

                void AssertNear(double expected, double actual, string what) => Assert.True(
                    Math.Abs(expected - actual) <= 1e-5 * expected + 1e-6, $"seed {seed}, {scenario.Name}: {what} is {actual}, not {expected}");
            }
        }

        Assert.InRange(routed, Seeds / 3, Seeds);
        Assert.InRange(displacing, 2, int.MaxValue);
    }

    [Fact]
    public void Wherever_the_work_ends_the_design_is_valid_and_repeats()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var network = BuiltNetworks.Create(seed);
            if (AnyDesign(network) is not { } start)
                continue;
            var (work, preference) = (10 << (seed % 8), (RoutePreference)(seed % 2));
            var (first, second) = (Improve(network, start, preference, work).Result, Improve(network, start, preference, work).Result);
            Assert.Equivalent(first, second, strict: true);
        }
    }

    [Theory]
    [InlineData(RoutePreference.ShortPaths, 10)]
    [InlineData(RoutePreference.Balanced, 6)]
    public void A_demand_on_a_single_path_moves_whole_and_the_others_fill_the_rest(RoutePreference preference, double onShortLink)
    {
        Link Parallel(string id, double length) => new(id, 0, 1, []) { ExistingCapacity = 10, Length = length };
        var network = new Network(
            [new("A"), new("B")], [Parallel("short", 1), Parallel("long", 5)],
            [new("whole", 0, 1, 6) { Routing = RoutingMode.SinglePath }, new("free", 0, 1, 6)]);
        var start = DesignChecker.Fit(network, [new(0, 6, [1]), new(1, 4, [1]), new(1, 2, [0])], out _);
        using var effort = new Effort(FinalRouting.MostWork, double.PositiveInfinity, default);

        var routes = FinalRouting.Improve(network, start, preference, effort, out _).Design.Routes;

        Assert.Equal(6, Assert.Single(routes, route => route.Commodity == 0).Amount);
        Assert.Equal(onShortLink, routes.Where(route => route.Links[0] == 0).Sum(route => route.Amount), 9);
    }

    private static CheckedDesign AnyDesign(Network network)
    {
        var problem = Problem.Of(network);
        using var router = new Router(problem);
        return router.Route(problem.TopCapacities, [], default, out _) is { } routes ? problem.Fit(routes) : null;
    }

    private static (Design Design, SolveResult Result) Improve(Network network, CheckedDesign start, RoutePreference preference, double work)
    {
        using var effort = new Effort(work, double.PositiveInfinity, default);
        var better = FinalRouting.Improve(network, start, preference, effort, out _);
        var result = new SolveResult { Status = SolveStatus.TimeLimit, Bound = 0 }.WithDesign(network, better);
        Assert.Null(ResultVerifier.Verify(network, result));
        Assert.InRange(better.Cost, 0, start.Cost);
        return (better.Design, result);
    }
}
