using NetDesign.Verification;

namespace NetDesign.Tests.Routes;

/// <summary>From A to C, the way through B costs 20 and is 200 long. The direct link costs 30 and is 150 long.</summary>
public sealed class RouteRuleTests
{
    private static readonly Dictionary<string, (Func<NetworkBuilder, NetworkBuilder> Add, double Optimum, string Fault)> Rules = new()
    {
        ["hops"] = (net => net.SetPathLimits("k", maxHops: 1), 30, "comes to 2 in hops, but its max_hops is 1"),
        ["length"] = (net => net.SetPathLimits("k", maxLength: 199), 30, "comes to 200 in length, but its max_length is 199"),
        ["latency"] = (net => net.SetPathLimits("k", maxLatency: 0.29), 30, "but its max_latency is 0.29"),
        ["list"] = (net => net.AddPath("k", "ac"), 30, "is not one of its listed paths"),
        ["transit"] = (net => net.SetTransit("B", false), 30, "passes through node 'B', which allows no transit"),
        ["transit cost"] = (net => net.SetTransit("B", true, 0.7).SetTransit("A", false, 9), 27, "the objective is stated as 20, but is 27"),
        ["reach"] = (net => Triangle(reach: 99), 30, "offers no module of capacity 10"),
        ["weight"] = (net => net.SetCommodityWeight("bc", "k", 2.5), 30, "link 'bc' carries 25 on a capacity of 10"),
    };

    public static TheoryData<string> Names => [.. Rules.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_rule_changes_the_optimum_and_verification_rejects_the_design_without_it(string name)
    {
        var (add, optimum, fault) = Rules[name];
        var ruled = add(Triangle()).Build();
        Assert.Contains(fault, ResultVerifier.Verify(ruled, Solve(Triangle().Build())));
        new KnownOptimum(ruled, optimum, []).AssertProvedBy(Solve(ruled));
    }

    [Fact]
    public void A_limit_that_is_met_but_for_rounding_is_met() =>
        Assert.Equal(20, Solve(Triangle().SetPathLimits("k", 2, 200, 0.3).Build()).Objective);

    [Fact]
    public void An_unprotected_demand_gives_way_after_a_failure()
    {
        // The protected demand needs all three links. The other needs a second module only if it too must survive.
        var builder = Triangle().AddCommodity("cheap", "A", "C", 10);
        builder.Survive = Survivability.Links;
        var (all, some) = (builder.Build(), builder.SetProtection("cheap", Protection.None).Build());
        var result = Solve(some);
        Assert.Equal((100, 50), (Solve(all).Objective, result.Objective));
        Assert.Null(ResultVerifier.Verify(some, result));
        Assert.StartsWith("in scenario", ResultVerifier.Verify(all, result));
    }

    [Fact]
    public void A_demand_that_its_rules_leave_without_a_path_is_named_before_the_search()
    {
        AssertNamed(
            Triangle().SetPathLimits("k", maxLength: 140),
            "Commodity 'k' cannot reach its destination 'C' from 'A' given its max_length of 140 (the best path has 150).");
        AssertNamed(Triangle().SetTransit("B", false).AddPath("k", "ab", "bc"), "given its listed paths and the sites that allow no transit");
        AssertNamed(Triangle().SetLatency("ac", 1).SetPathLimits("k", 1, maxLatency: 0.4), "given its max_hops of 1 and its max_latency of 0.4.");
        AssertNamed(Triangle().SetPathLimits("k", 1).AddFailure("duct", "ac"), "failure 'duct': it cuts off demand 'k' from 'A' to 'C' given its max_hops of 1");

        static void AssertNamed(NetworkBuilder builder, string sentence)
        {
            var result = Solve(builder.Build());
            Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Nodes));
            Assert.Contains(sentence, Assert.Single(result.Notes));
        }
    }

    [Fact]
    public void A_combination_that_is_not_solved_is_refused_by_name()
    {
        var network = Triangle().AddSupplies("oil", [("A", 2), ("B", 1), ("C", -3)]).SetTransit("B", false).Build();
        Formats.Samples.AssertRefused("does not solve a rule on transit at an end of a demand with several origins", () => Solve(network));
    }

    private static SolveResult Solve(Network network) => SerialSolver.SolvePresolved(network, new SolveOptions());

    private static NetworkBuilder Triangle(double? reach = null) => new NetworkBuilder()
        .AddLink("ab", "A", "B", [new(10, 10) { MaxLength = reach }]).SetLength("ab", 100).SetLatency("ab", 0.1)
        .AddLink("bc", "B", "C", [new(10, 10)]).SetLength("bc", 100).SetLatency("bc", 0.2)
        .AddLink("ac", "A", "C", [new(10, 30)]).SetLength("ac", 150).SetLatency("ac", 0.25)
        .AddCommodity("k", "A", "C", 10);
}
