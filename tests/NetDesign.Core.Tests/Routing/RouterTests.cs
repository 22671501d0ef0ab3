using NetDesign.Routing;

namespace NetDesign.Tests.Routing;

public sealed class RouterTests
{
    [Fact]
    public void A_long_lived_router_agrees_with_the_arc_flow_lp_on_every_model_feature()
    {
        int split = 0, infeasible = 0;
        for (var seed = 0; seed < 120; seed++)
        {
            var (network, random) = (RandomNetworks.Create(seed, size: 7), new Random(seed));
            using var router = new LpRouter(Problem.Of(network).PaidFlows);
            var capacities = network.Links.Select(_ => Capacity(random)).ToArray();
            for (var step = 0; step < 30; step++)
            {
                for (var change = 0; change < 3; change++)
                    capacities[random.Next(capacities.Length)] = Capacity(random);
                var extra = network.Links.Select(
                    link => step % 5 < 4 ? 0 : random.Next(15) == 0 ? double.PositiveInfinity : link.UnitCost * random.Next(4)).ToArray();
                if (step % 11 == 3)
                    Assert.Null(router.Route(capacities, new CancellationToken(true))?.FirstOrDefault());
                var routes = router.Route(capacities, extra, default);
                var expected = ArcFlowLp.Solve(network, capacities, extra);
                Assert.True(expected is null == routes is null, $"seed {seed}, step {step}: the LP says {expected}");
                infeasible += routes is null ? 1 : 0;
                if (routes is null)
                    continue;
                split += routes.DistinctBy(route => route.Commodity).Count() < routes.Length ? 1 : 0;
                var cost =
                    Measure(network, routes, capacities).FlowCost + routes.Sum(route => route.Amount * route.Links.Sum(link => extra[link]));
                Assert.True(Math.Abs(cost - expected.Value) <= 1e-8 * cost + 1e-9, $"seed {seed}, step {step}: {cost}, not {expected}");
            }
        }

        Assert.True(split > 300 && infeasible > 300, $"{split} split and {infeasible} infeasible cases are too few");
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-7, 0)]
    [InlineData(0, 9)]
    public void Adding_the_overflow_gives_capacities_that_suffice_exactly(int exponent, int spread)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var drawn = RandomNetworks.Create(seed, size: 14, RandomNetworks.FeaturesOf(seed) & ~(Features.Oddities | Features.CommodityLimits));
            var network = new Network(
                drawn.Nodes,
                drawn.Links.Select(link => link with { MaxModules = 1 }),
                [.. drawn.Commodities.Select(
                    commodity => commodity with { Amount = Math.Pow(10, exponent + spread * random.NextDouble()) * commodity.Amount })]);
            using var router = new LpRouter(Problem.Of(network).PaidFlows);
            var capacities = network.Links.Select(_ => random.Next(3) * network.TotalDemand / 97).ToArray();
            Assert.Null(router.Route(capacities, default));
            capacities = [.. capacities.Zip(router.Overflow.ToArray(), (capacity, more) => capacity + more)];
            var loads = Measure(network, router.Route(capacities, default), capacities).Loads;

            using var fresh = new LpRouter(Problem.Of(network).PaidFlows);
            Measure(network, fresh.Route(loads, default), loads);
        }
    }

    [Fact]
    public void A_full_link_is_priced_at_the_cost_of_the_detour()
    {
        using var router = new LpRouter(Problem.Of(Triangle()).PaidFlows);
        Assert.Equal([4, 6], router.Route([4, 50, 50], default).Select(route => route.Amount).Order());
        Assert.Equal(2 + 3 - 1, router.LinkPrices[0], 1e-9);
        Assert.Equal([0, 0], router.LinkPrices[1..].ToArray());
    }

    [Fact]
    public void Overflow_is_the_least_that_helps_and_avoids_links_that_cannot_grow()
    {
        using var router = new LpRouter(Problem.Of(Triangle()).PaidFlows);
        Assert.Null(router.Route([4, 0, 0], default));
        Assert.Equal([6, 0, 0], router.Overflow.ToArray());

        using var limited = new LpRouter(Problem.Of(Triangle().WithMaxModules(1)).PaidFlows);
        Assert.Null(limited.Route([4, 0, 0], default));
        Assert.Equal([0, 6, 6], limited.Overflow.ToArray());
    }

    [Fact]
    public void A_detour_dearer_than_the_first_penalty_is_still_taken()
    {
        const int Nodes = 200;
        var chain = Enumerable.Range(0, Nodes - 1).Select(node => new Link($"l{node}", node, node + 1, [new(4, 1)]) { UnitCost = 1 });
        var network = new Network(
            Enumerable.Range(0, Nodes).Select(node => new Site($"n{node}")),
            chain.Append(new Link("direct", 0, Nodes - 1, [new(4, 1)]) { UnitCost = 1 }),
            [new Commodity("k", 0, Nodes - 1, 10)]);
        using var router = new LpRouter(Problem.Of(network).PaidFlows);
        var capacities = Enumerable.Repeat(8.0, Nodes).ToArray();
        Assert.Equal(8 + 2 * (Nodes - 1), Measure(network, router.Route(capacities, default), capacities).FlowCost, 1e-9);
    }

    private static Network Triangle() => new(
        [new("a"), new("b"), new("c")],
        [
            new("ac", 0, 2, [new(4, 1)]) { UnitCost = 1 },
            new("ab", 0, 1, [new(9, 1)]) { UnitCost = 2 },
            new("bc", 1, 2, [new(9, 1)]) { UnitCost = 3 },
        ],
        [new("k", 0, 2, 10)]);

    private static double Capacity(Random random) =>
        random.Next(10) switch { 0 => 0, 1 or 2 => double.PositiveInfinity, _ => random.Next(20, 200) / 10.0 };

    private static Traffic Measure(Network network, Route[] routes, double[] capacities)
    {
        Assert.NotNull(routes);
        Assert.Null(Traffic.Measure(network, routes, out var traffic));
        Assert.All(traffic.Loads.Zip(capacities), pair => Assert.True(Tolerances.Fits(pair.First, pair.Second), $"{pair}"));
        return traffic;
    }
}
