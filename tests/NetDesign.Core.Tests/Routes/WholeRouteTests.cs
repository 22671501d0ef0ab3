using NetDesign.Assessment;
using NetDesign.Jobs;
using NetDesign.Search;
using NetDesign.Tests.General;
using NetDesign.Verification;

namespace NetDesign.Tests.Routes;

/// <summary>Single paths, routing units and dedicated protection. NETDESIGN_PACKED_CASES sets how many the first test solves.</summary>
public sealed class WholeRouteTests
{
    private static readonly Commodity Demand = new("k", 0, 2, 10);

    [Fact]
    public void Hard_packings_agree_with_a_model_that_lists_every_path()
    {
        var first = AgreementWithDefinitionsTests.Setting("NETDESIGN_ROUTE_SEED", 0);
        var faults =
            from seed in Enumerable.Range(first, AgreementWithDefinitionsTests.Setting("NETDESIGN_PACKED_CASES", 12))
            let network = PackedNetworks.Create(seed)
            let optimum = PathMip.Solve(network)
            let fault = AgreementWithDefinitionsTests.Fault(network, seed, SolveMethod.Auto, optimum)
            where fault is not null
            select $"seed {seed}, optimum {optimum}: {fault}";
        Assert.Equal("", string.Join('\n', faults));
    }

    [Theory]
    [InlineData("single", "must take a single path, but takes 2")]
    [InlineData("units", "carries 6, which is no whole multiple of its routing_unit 5")]
    [InlineData("dedicated", "carries 6, but must carry all of 10")]
    public void The_checker_rejects_a_split(string rule, string fault)
    {
        var commodity = rule == "single" ? Demand with { Routing = RoutingMode.SinglePath }
            : rule == "units" ? Demand with { RoutingUnit = 5 }
            : Demand with { Protection = Protection.Dedicated };
        Route[] routes = [new(0, 6, [0, 2]), new(0, 4, [1, 3])];
        Assert.NotNull(DesignChecker.Fit(Chain(Demand), routes, out _));
        Assert.Null(DesignChecker.Fit(Chain(commodity), routes, out var violation));
        Assert.Contains(fault, violation);
    }

    [Fact]
    public void The_checker_keeps_a_backup_apart()
    {
        var network = Chain(Demand with { Protection = Protection.Dedicated });
        Assert.Contains("but has 1 path", Violation(network, [0, 2]));
        Assert.Contains("share link 'l2'", Violation(network, [0, 2], [1, 2]));
        Assert.Null(Violation(network, [0, 2], [1, 3]));
        Assert.Null(Violation(network.WithRequirements(new() { Survive = Survivability.Links }), [0, 2], [1, 3]));
        Assert.Contains("share site 'b'", Violation(network.WithRequirements(new() { Survive = Survivability.Sites }), [0, 2], [1, 3]));

        static string Violation(Network network, params int[][] paths)
        {
            DesignChecker.Fit(network, [.. paths.Select(path => new Route(0, 10, path))], out var violation);
            return violation;
        }
    }

    [Fact]
    public void A_result_names_the_roles_and_verify_asks_for_them()
    {
        var network = Chain(Demand with { Protection = Protection.Dedicated });
        using var folder = new ScratchFolder();
        using (var file = File.Create(folder.PathOf("result.json")))
            ResultFile.Write(SerialSolver.SolvePresolved(network, new()), file);
        var result = ResultFile.Read(folder.PathOf("result.json"));
        Assert.Equal(1 + 2 + 3 + 4, result.Objective);
        Assert.Equal([RouteRole.Working, RouteRole.Backup], result.Routes.Select(route => route.Role));
        Assert.Null(ResultVerifier.Verify(network, result));
        var twoWorking = result with { Routes = [.. result.Routes.Select(route => route with { Role = RouteRole.Working })] };
        Assert.Contains("one with backup", ResultVerifier.Verify(network, twoWorking));
    }

    [Fact]
    public void A_demand_without_a_whole_route_is_named_at_once()
    {
        var dedicated = Chain(Demand with { Protection = Protection.Dedicated }).WithRequirements(new() { Survive = Survivability.Sites });
        Assert.Equal(
            ["Commodity 'k' from 'a' to 'c' has no dedicated backup: every allowed path that is wide enough takes site 'b'."],
            Reachability.Problems(dedicated));
        var wide = Chain(Demand with { Amount = 15, Routing = RoutingMode.SinglePath }).WithMaxModules(1);
        Assert.Contains("travels in pieces of 15", Assert.Single(Reachability.Problems(wide)));
    }

    /// <summary>Simplex cannot tell the overload from none, so only the splits on routes prove that a second module is needed.</summary>
    [Fact]
    public void A_trace_too_much_needs_another_module()
    {
        var single = Demand with { Routing = RoutingMode.SinglePath, Amount = 5 };
        var result = SerialSolver.SolvePresolved(Chain(single, single with { Id = "m", Amount = 5 + 1e-10 }), new());
        Assert.Equal((SolveStatus.Optimal, 2.0 * (1 + 3)), (result.Status, result.Objective));
    }

    /// <summary>Two links of 10 carry three demands of 6 if they may be split, and only two if they may not.</summary>
    [Fact]
    public void An_assessment_counts_what_whole_demands_lose()
    {
        Commodity[] demands = [.. "klm".Select(id => Demand with { Id = $"{id}", Amount = 6 })];
        var split = Chain(demands).WithMaxModules(1);
        var whole = Chain([.. demands.Select(each => each with { Routing = RoutingMode.SinglePath })]).WithMaxModules(1);
        var result = SerialSolver.SolvePresolved(split, new());
        Assert.True(Assessor.Assess(split, Plan.Of(split, result), default).Fits);
        var scenario = Assert.Single(Assessor.Assess(whole, Plan.Of(whole, result), default).Scenarios);
        Assert.Equal(6, scenario.Unserved);
        Assert.DoesNotContain(scenario.Reasons, reason => reason.Contains("proven only", StringComparison.Ordinal));
        Assert.Equal(SolveStatus.Infeasible, SerialSolver.SolvePresolved(whole, new()).Status);
    }

    [Fact]
    public void A_bound_on_routes_survives_a_node_path()
    {
        PrefixBound[] bounds = [new(0, 3, [4, 1, 9], IsLower: true, 2), new(2, 0, [7], IsLower: false, 0)];
        var path = NodePath.Extend(NodePath.Extend(null, [.. bounds[0].ToDecisions(0)]), [.. bounds[1].ToDecisions(1)]);
        Assert.Equivalent(bounds, PrefixBound.Read(NodePath.Expand(path)).OrderBy(bound => bound.Scenario), strict: true);
    }

    /// <summary>Two links from a to b at 1 and 2 a module, and two from b to c at 3 and 4.</summary>
    private static Network Chain(params Commodity[] commodities) => new(
        "abc".Select(name => new Site($"{name}")),
        Enumerable.Range(0, 4).Select(index => new Link($"l{index}", index / 2, index / 2 + 1, [new ModuleType(10, index + 1)])),
        commodities);
}
