using NetDesign.Assessment;
using NetDesign.Tests.Exactness;

namespace NetDesign.Tests.Assessment;

public class AssessorTests
{
    [Theory]
    [InlineData(5, 240)]
    [InlineData(15, 12)]
    public void The_unserved_amount_is_that_of_a_plain_LP_and_the_named_links_are_what_limits_it(int size, int seeds)
    {
        var (fitting, limited) = (0, 0);
        for (var seed = 0; seed < seeds; seed++)
        {
            var network = WhatIfs.Network(seed, size);
            var plan = Plan.Of(network, WhatIfs.Plan(network, seed));
            double[] capacities =
                [.. network.Links.Select((_, link) => network.Requirements.MaxUtilisation * plan.Installed(network, link))];
            foreach (var (scenario, found) in network.Scenarios.Zip(Assessor.Assess(network, plan, default).Scenarios).Take(3 * size))
            {
                var expected = LeastUnservedLp.Solve(network, scenario, capacities);
                var agrees = Math.Abs(expected - found.Unserved) < 1e-6 && (expected > 1e-6) == (found.Unserved > 0);
                Assert.True(agrees, $"seed {seed}, {scenario.Name}: {found.Unserved}, not {expected}");
                fitting += found.Unserved == 0 ? 1 : 0;
                limited += found.LimitingLinks.Count > 0 ? 1 : 0;
                if (found.Unserved == 0)
                    continue;

                // However wide the plan's other links become, the named ones still leave something unserved.
                Assert.True(found.Reasons.Count > 0
                    || network.Links.Any(link => link.CommodityLimits?.Contains(0) == true), $"seed {seed}");
                double[] widened = [.. capacities.Select(
                    (capacity, link) => found.LimitingLinks.Contains(network.Links[link].Id) ? capacity : 1e3 * capacity)];
                if (network.Links.All(link => link.CommodityLimits is null))
                    Assert.True(LeastUnservedLp.Solve(network, scenario, widened) > 1e-6, $"seed {seed}, {scenario.Name}");
            }
        }

        Assert.True((fitting > seeds / 2 || size > 5) && limited > seeds, $"{fitting} fit and {limited} are limited");
    }

    [Fact]
    public void Across_twelve_orders_of_magnitude_the_verdict_is_that_of_exact_arithmetic()
    {
        var (fitting, lacking) = (0, 0);
        for (var seed = 0; seed < 600; seed++)
        {
            var wide = new WideNetworks(seed).Create();
            var links =
                wide.Links.Zip(WhatIfs.MostCapacity(wide), (link, most) => link with { Modules = [], ExistingCapacity = most });
            var network = new Network(wide.Nodes, links, wide.Commodities);
            var scenario = Assert.Single(Assess(network).Scenarios);
            if (scenario.Unserved == 0)
            {
                Assert.True(ExactOracle.Solve(network, shortfall: 2e-9) is not null, $"seed {seed} does not fit");
                fitting++;
                continue;
            }

            Assert.True(ExactOracle.Solve(network) is null, $"seed {seed} fits");
            lacking += scenario.LimitingLinks.Count > 0 ? 1 : 0;
            Assert.True(scenario.Reasons.Count > 0
                || links.Any(link => link.CommodityLimits?.Contains(0) == true), $"seed {seed} has no reason");
        }

        Assert.True(fitting > 100 && lacking > 50, $"{fitting} fit and {lacking} do not");
    }

    /// <summary>The first small demand must leave its direct link to the second, which has no other way.</summary>
    [Theory]
    [InlineData(1e-3, 0)]
    [InlineData(1.25e-3, 0.25e-3)]
    public void A_small_demand_is_not_lost_beside_one_twelve_orders_larger(double second, double unserved)
    {
        var network = new Network(
            [new("A"), new("B"), new("C"), new("D")],
            [Owned("ab", 0, 1, 1e-3), Owned("ac", 0, 2, 1e9 + 1), Owned("cb", 2, 1, 1e-3), Owned("bd", 1, 3, 1) with { CommodityLimits = [0, 0, 1] }],
            [new("large", 0, 2, 1e9), new("first", 0, 1, 1e-3), new("second", 0, 3, second)]);

        var scenario = Assert.Single(Assess(network).Scenarios);

        Assert.Equal(unserved, scenario.Unserved, 1e-12);
        Assert.Equal(unserved > 0 ? ["ab", "cb"] : [], scenario.LimitingLinks);
    }

    [Fact]
    public void Purchases_are_kept_when_ids_shift_and_modules_are_withdrawn_and_a_budget_is_held_to()
    {
        Site[] sites = [new("A"), new("B"), new("C")];
        ModuleType[] offer = [new(10, 7)];
        var before = new Network(sites, [new("1", 0, 1, offer), new("2", 1, 2, offer), new("3", 0, 2, offer)], []);
        var after = new Network(sites, [new("1", 1, 2, [new(40, 9)]), new("2", 0, 1, offer)], [new("k", 0, 2, 20)]);
        var plan = Plan.Of(after, WhatIfs.Buying(before, _ => [new(10, 2)]));

        var assessment = Assessor.Assess(after, plan, default);

        Assert.True(assessment.Fits);
        Assert.Collection(
            assessment.Notes,
            note => Assert.Contains("links '1' and '2' had another id", note),
            note => Assert.Contains("lacks the plan's link '3'", note),
            note => Assert.Contains("on link '1' could not be bought now", note));
        Assert.False(Assessor.Assess(after.WithRequirements(new() { Budget = 13 }), plan, default).Fits);
    }

    [Fact]
    public void A_plan_for_other_sites_is_refused()
    {
        var other = new Network([new("X"), new("Y")], [Owned("xy", 0, 1, 1)], []);
        var network = new Network([new("A"), new("B")], [Owned("xy", 0, 1, 1)], []);
        Assert.Contains(
            "another network", Assert.Throws<InputException>(() => Plan.Of(network, WhatIfs.Buying(other, _ => []))).Message);
    }

    private static Link Owned(string id, int from, int to, double capacity) =>
        new(id, from, to, []) { ExistingCapacity = capacity };

    [Fact]
    public void Demand_with_an_unmet_cost_loses_what_an_arc_flow_LP_loses_beside_the_required_demand()
    {
        var (losing, displaced) = (0, 0);
        for (var seed = 0; seed < 400; seed++)
        {
            var drawn = WhatIfs.Network(seed, size: 5);
            var network = new Network(drawn.Nodes, drawn.Links, drawn.Commodities.Select(
                (commodity, index) => index == 0 ? commodity : commodity with { UnmetCost = index }));
            var plan = Plan.Of(network, WhatIfs.Plan(network, seed));
            var found = Assert.Single(Assessor.Assess(network, plan, default).Scenarios);
            if (found.Unserved > 0)
                continue;
            double[] capacities = [.. network.Links.Select((_, link) => plan.Installed(network, link))];
            var expected = LeastUnservedLp.Solve(network, network.Scenarios[0], capacities, commodity => commodity.UnmetCost is null);
            Assert.Equal(expected, found.OptionalUnserved, 1e-6);
            losing += expected > 1e-6 ? 1 : 0;
            displaced += expected > LeastUnservedLp.Solve(network, network.Scenarios[0], capacities) + 1e-6 ? 1 : 0;
        }

        Assert.True(losing > 20 && displaced > 0, $"{losing} lose demand, and {displaced} lose more for the required demand's sake");
    }

    private static PlanAssessment Assess(Network network) =>
        Assessor.Assess(network, Plan.Of(network, WhatIfs.Buying(network, _ => [])), default);
}
