using NetDesign.Tests.Exactness;
using NetDesign.Verification;

namespace NetDesign.Tests.General;

public sealed class GeneralModelTests
{
    [Fact]
    public void A_survivable_result_lists_only_what_moves_and_each_worst_load()
    {
        var result = Ring.Solve(Ring.Survivable());

        Assert.Equal((SolveStatus.Optimal, 600), (result.Status, result.Objective));
        Assert.Equal(["intact", "link ab", "link bc", "link ca"], result.Scenarios.Select(scenario => scenario.Name));
        Assert.Equal([0, 1, 0, 0], result.Scenarios.Select(scenario => scenario.Routes.Count));
        Assert.Equal(["ca", "bc"], result.Scenarios[1].Routes[0].Links);
        Assert.Equal(
            [("ab", 15, 15, "intact"), ("bc", 0, 15, "link ab"), ("ca", 0, 15, "link ab")],
            result.Links.Select(link => (link.Id, link.Load, link.WorstLoad.Value, link.WorstScenario)));
    }

    [Fact]
    public void Each_table_fits_alone_and_a_failed_site_drops_its_own_demands()
    {
        var builder = Ring.Builder().AddDemandTable("night").AddCommodity("k", "B", "A", 18);
        Assert.Equal(200, Ring.Solve(builder.Build()).Objective);
        builder.Survive = Survivability.Sites;
        Assert.Equal(200, Ring.Solve(builder.Build()).Objective);
        Assert.Equal(600, Ring.Solve(builder.AddFailure("duct", "ab").Build()).Objective);
    }

    [Fact]
    public void A_budget_buys_what_saves_most_and_the_rest_is_unserved()
    {
        var builder = new NetworkBuilder { Budget = 250 }.AddLink("l", "A", "B", [new(10, 100)])
            .AddCommodity("bulky", "A", "B", 10, weight: 2, unmetCost: 30)
            .AddCommodity("light", "A", "B", 12, unmetCost: 20);

        var result = Ring.Solve(builder.Build());

        // The 20 that two modules carry go to all of the light demand, at 20 a unit of capacity, and to 4 bulky units at 15.
        Assert.Equal(200 + 6 * 30, result.Objective.Value, 1e-9);
        Assert.Equal(("bulky", 6), (Assert.Single(result.Unserved).Commodity, Math.Round(result.Unserved[0].Amount, 9)));
    }

    [Fact]
    public void A_single_point_of_failure_is_named_with_what_it_cuts_off()
    {
        var builder = Ring.Builder().AddLink("spur", "C", "D", [new(10, 1)], direction: LinkDirection.Undirected)
            .AddCommodity("far", "A", "D", 1);
        builder.Survive = Survivability.Links | Survivability.Sites;

        var result = Ring.Solve(builder.AddFailure("river", "ab", "ca").Build());

        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Nodes));
        Assert.Equal(
            [
                "Link 'spur' is a single point of failure: it cuts off demand 'far' from 'A' to 'D'.",
                "Site 'C' is a single point of failure: it cuts off demand 'far' from 'A' to 'D'.",
                "No design survives failure 'river': it cuts off demands 'k' from 'A' to 'B', 'far' from 'A' to 'D'.",
            ],
            result.Notes);
    }

    [Fact]
    public void A_minimum_that_cannot_be_met_is_named()
    {
        var builder = Ring.Builder().SetMinCapacity("bc", 25);
        Assert.Equal(500, Ring.Solve(builder.Build()).Objective);
        Assert.Contains(
            "'bc' has a min_capacity of 25, but can have at most 20", Ring.Solve(builder.Build().WithMaxModules(2)).Notes[0]);
        builder.Budget = 299;
        Assert.Contains("alone costs 300, which is over the budget of 299", Ring.Solve(builder.Build()).Notes[0]);
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        Refused("unknown link 'ac'", () => Ring.Builder().AddFailure("duct", "ac").Build());
        Refused("5 is offered and 4 is needed", () => Ring.Builder().AddSupplies("gas", [("A", 5), ("B", -1), ("C", -3)])
            .Build());
        Refused("commodity 'w' has weight -1", () => Ring.Builder().AddCommodity("w", "A", "B", 1, weight: -1).Build());
        Refused("utilisation must be above 0 and at most 1", () => Ring.With(new() { MaxUtilisation = 80 }));
        Refused("'u' has an unmet_cost", () => Ring.Builder().AddCommodity("u", "A", "B", 1, unmetCost: 1)
            .AddFailure("duct", "ab").Build());
        var links = Enumerable.Range(0, 5000).Select(link => new Link($"{link}", 0, 1, []));
        var commodities = Enumerable.Range(0, 5000).Select(commodity => new Commodity($"{commodity}", 0, 1, 1));
        Refused(
            "125,025,000,000 scenarios times commodities times links",
            () => new Network([new("A"), new("B")], links, commodities)
                .WithRequirements(new() { Survive = Survivability.Links }));

        static void Refused(string cause, Func<Network> make) =>
            Assert.Contains(cause, Assert.Throws<InputException>(make).Message);
    }

    [Fact]
    public void France_survives_any_link_for_the_published_cost()
    {
        var network = NetworkReader.Read(
            Repository.PublicData("sndlib/france/france.txt"), new ReadOptions { Model = "U-U-M-N-C-A-N-U" });
        var result = Ring.Solve(network);
        Assert.Equal((SolveStatus.Optimal, 33_400), (result.Status, result.Objective));
        Assert.Null(ResultVerifier.Verify(network, result));
    }

    /// <summary>
    /// A second copy of the demand, or a weight on a smaller amount, changes the method but not the exact optimum.
    /// </summary>
    [Fact]
    public void Numbers_twelve_orders_apart_give_the_exact_optimum_with_scenarios_and_weights()
    {
        var faults = new List<string>();
        foreach (var seed in Enumerable.Range(0, 200))
        {
            var plain = new WideNetworks(seed).Create();
            var optimum = ExactOracle.Solve(plain, Tolerances.Feasibility / 2, Tolerances.Shortfall / 2);
            var network = seed % 2 == 0 && plain.Links.All(link => link.CommodityLimits is null)
                ? plain.WithRequirements(new() { MoreDemands = [new("again", plain.Commodities)] })
                : Halved(plain);
            var result = Ring.Solve(network, new SolveOptions { NodeLimit = 20_000 });
            var fault = result.Bound > optimum ? "the bound is too high"
                : result.Status is not (SolveStatus.Optimal or SolveStatus.Infeasible) ? "nothing is proven"
                : result.Objective is null ? null
                : ResultVerifier.Verify(network, result);
            if (fault is not null)
                faults.Add($"seed {seed}, {network.Features[0]}: {fault}; {result.Status}, {result.Objective} >= {result.Bound}, exactly {optimum}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static Network Halved(Network plain) => new(
        plain.Nodes,
        plain.Links.Select(link => link with
        {
            UnitCost = 2 * link.UnitCost,
            CommodityCosts = link.CommodityCosts?.Select(cost => 2 * cost).ToArray(),
            CommodityLimits = link.CommodityLimits?.Select(limit => limit / 2).ToArray(),
        }),
        plain.Commodities.Select(commodity => commodity with { Amount = commodity.Amount / 2, Weight = 2 }),
        plain.ConstantCost);
}
