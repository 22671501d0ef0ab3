using NetDesign.Lp;
using NetDesign.Routing;
using NetDesign.Tests.Exactness;

namespace NetDesign.Tests.Routing;

public sealed class ExactRouterTests
{
    [Fact]
    public void It_agrees_with_the_arc_flow_lp_on_every_model_feature() => Assert.All(Enumerable.Range(0, 180), seed =>
    {
        var (network, random) = (RandomNetworks.Create(seed, size: 8), new Random(seed));
        double[] capacities = [.. network.Links.Select(_ => random.Next(8) == 0 ? 0 : random.Next(20, 300) / 10.0)];
        var (expected, routing) =
            (ArcFlowLp.Solve(network, capacities, new double[capacities.Length]), Route(network, capacities, ToleranceUse.Accepted));

        Assert.Equal(expected is null, routing is null);
        if (routing is null)
            return;
        Assert.Null(Traffic.Measure(network, routing.Routes, out var traffic));
        Assert.All(traffic.Loads.Zip(capacities), pair => Assert.True(Tolerances.Fits(pair.First, pair.Second), $"{pair}"));
        Assert.Equal(expected.Value, traffic.FlowCost, 1e-8 * expected.Value + 1e-9);
        Assert.Equal(traffic.FlowCost, routing.Cost.Truncate(), 1e-14 * traffic.FlowCost);
    });

    [Fact]
    public void The_floating_point_router_finds_a_routing_wherever_the_exact_one_does_on_wide_data()
    {
        int routed = 0, dearer = 0;
        for (var seed = 0; seed < 1500; seed++)
        {
            var network = new WideNetworks(seed).Create();
            double[] capacities = [.. network.Staircases.Select(stairs => stairs.Capacity(Math.Min(stairs.Top, 2)))];
            using var router = new LpRouter(Problem.Of(network).PaidFlows);
            if (Route(network, capacities, ToleranceUse.None) is not { } exact)
                continue;
            var routes = router.Route(capacities, default);
            Assert.True(routes is not null, $"seed {seed}");
            routed++;
            dearer += DesignChecker.Fit(network, routes, out _).FlowCost > exact.Cost.Truncate() * (1 + Tolerances.OptimalGap)
                ? 1
                : 0;
        }

        Assert.True(routed > 800 && dearer <= routed / 100, $"{dearer} of {routed} routings are too dear");
    }

    [Fact]
    public void It_stops_when_told_to()
    {
        var network = RandomNetworks.Create(0);
        var router =
            new ExactRouter(Problem.Of(network), 0, [.. network.Links.Select(_ => new CapacityOffer(9, 9, 0))], ToleranceUse.None, _ => false);
        Assert.False(router.TrySolve(out _));
    }

    [Fact]
    public void Its_fractions_agree_with_plain_ones_and_are_truncated_to_the_next_double() => Assert.All(Enumerable.Range(0, 500), seed =>
    {
        var random = new Random(seed);
        double[] x = [.. Enumerable.Range(0, 5).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-15, 15)))];
        var truncated = (((Rational)x[0] / x[1] - (Rational)x[2] / 3) * x[3] + x[4]).Truncate();
        var plain = ((Fraction)x[0] / x[1] - (Fraction)x[2] / 3) * x[3] + x[4];

        var (low, high) = truncated > 0 ? (truncated, Math.BitIncrement(truncated)) : (Math.BitDecrement(truncated), truncated);
        Assert.True(low <= plain && plain <= high);
        Assert.Equal(x[0], ((Rational)x[0] / x[1] * x[1]).Truncate());
    });

    private static ExactRouting Route(Network network, double[] capacities, ToleranceUse use)
    {
        var router = new ExactRouter(Problem.Of(network), 0, CapacityOffer.Fixed(capacities), use, _ => true);
        Assert.True(router.TrySolve(out var routing));
        return routing;
    }
}
