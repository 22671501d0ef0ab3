using NetDesign.Search.Checkpoints;
using NetDesign.Verification;

namespace NetDesign.Tests.General;

/// <summary>The general model in results, in their verification, and in checkpoints.</summary>
public sealed class GeneralFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_result_still_verifies_after_a_trip_through_its_file_and_starts_another_run()
    {
        foreach (var network in Enumerable.Range(0, 60).Select(seed => new GeneralNetworks(seed).Create()))
        {
            if (Ring.Solve(network) is not { Objective: { } cost } result)
                continue;
            using (var file = File.Create(folder.PathOf("result.json")))
                ResultFile.Write(result, file);
            var read = ResultFile.Read(folder.PathOf("result.json"));
            Assert.Null(ResultVerifier.Verify(network, read));
            Assert.Equal((result.Scenarios.Count, result.UnmetCost), (read.Scenarios.Count, read.UnmetCost));
            Assert.Equal(cost, Ring.Solve(network, new SolveOptions { Start = read, NodeLimit = 0 }).Objective.Value,
                2e-6 * cost + 1e-9);
        }
    }

    [Fact]
    public void Verify_rejects_a_design_that_misses_any_requirement()
    {
        var (survivable, plain) = (Ring.Solve(Ring.Survivable()), Ring.Solve(Ring.With(new())));
        Rejected("in scenario 'link ab', link 'ab' has failed", Ring.Survivable(), plain);
        Rejected("over the budget of 199", Ring.With(new() { Budget = 199 }), plain);
        Rejected("of which it may use 14", Ring.With(new() { MaxUtilisation = 0.7 }), plain);
        Rejected("its minimum is 1", Ring.Builder().SetMinCapacity("bc", 1).Build(), plain);
        Rejected("carry 0 of 3", Ring.Builder().AddDemandTable("night").AddCommodity("k", "B", "C", 3).Build(), plain);
        var network = Ring.With(new());
        var counted = network.Links.Select(link => link with { Modules = [new(10, 100) { MaxCount = 1 }] });
        Rejected("2 modules of capacity 10, but its limit is 1",
            new Network(network.Nodes, counted, network.Commodities), plain);
        Rejected("carries 30",
            new Network(network.Nodes, network.Links, [network.Commodities[0] with { Weight = 2 }]), plain);

        SolveResult With(Func<LinkResult, LinkResult> change) =>
            survivable with { Links = [survivable.Links[0], change(survivable.Links[1]), survivable.Links[2]] };
        Rejected("carries 15 in scenario 'link ab'", Ring.Survivable(),
            With(link => link with { Modules = [new(10, 1)], Capacity = 10 }));
        Rejected("the worst load of link 'bc'", Ring.Survivable(), With(link => link with { WorstLoad = 14 }));
        Rejected("the load of link 'bc' in 'link ca'", Ring.Survivable(),
            With(link => link with { WorstScenario = "link ca" }));
    }

    [Fact]
    public void Verify_rejects_a_supply_that_is_overdrawn_and_unserved_demand_that_is_hidden()
    {
        var network = Ring.Builder().AddSupplies("gas", [("A", 2), ("C", 2), ("B", -4)])
            .AddCommodity("spare", "C", "A", 50, unmetCost: 0.5).Build();
        var result = Ring.Solve(network);
        Assert.Null(ResultVerifier.Verify(network, result));
        RouteResult[] allFromA =
            [.. result.Routes.Where(route => route.Commodity != "gas"), new("gas", 4, ["ab"]) { From = "A" }];
        Rejected("routes for 4 at node 'A', whose supply is 2", network, result with { Routes = allFromA });
        Rejected("the unserved amount of commodity 'spare'", network, result with { Unserved = [] });
    }

    [Fact]
    public void A_checkpoint_resumes_to_the_same_optimum()
    {
        foreach (var network in Enumerable.Range(0, 60).Select(seed => new GeneralNetworks(seed).Create()))
        {
            var (whole, resumed) =
                (Ring.Solve(network), Ring.Solve(network, new SolveOptions { ResumePath = Save(network) }));
            Assert.Equal(whole.Status, resumed.Status);
            Assert.Equal(whole.Objective ?? 0, resumed.Objective ?? 0, 2e-6 * (whole.Objective ?? 0) + 1e-9);
        }
    }

    [Fact]
    public void A_checkpoint_names_the_option_that_has_changed()
    {
        var path = Save(Ring.Survivable());
        var survive = new Requirements { Survive = Survivability.Links };
        var network = Ring.Survivable();
        (string Cause, Network Network)[] changes =
        [
            ("with --survive links, and this run has no --survive", Ring.With(new())),
            ("this run has --survive links,sites", Ring.With(new() { Survive = Survivability.Links | Survivability.Sites })),
            ("with no --budget, and this run has --budget 900", Ring.With(survive with { Budget = 900 })),
            ("--max-utilisation 0.8", Ring.With(survive with { MaxUtilisation = 0.8 })),
            ("--scale-demand 1.5", network.WithScaledDemand(1.5)),
            ("--failures", Ring.With(survive with { Failures = [new("duct", [1])] })),
            ("--demands", Ring.With(survive with { MoreDemands = [new("night", network.Commodities)] })),
            ("min_capacity", Ring.Builder().SetMinCapacity("ab", 1).Build().WithRequirements(survive)),
        ];
        Assert.All(changes, change => Assert.Contains(
            change.Cause, Assert.Throws<InputException>(
                () => Ring.Solve(change.Network, new SolveOptions { ResumePath = path })).Message));
    }

    private static void Rejected(string cause, Network network, SolveResult result) =>
        Assert.Contains(cause, ResultVerifier.Verify(network, result));

    /// <summary>Writes a checkpoint just after the root.</summary>
    private string Save(Network network)
    {
        var path = folder.PathOf("run.checkpoint");
        CheckpointFile.Write(new NetDesign.Search.SearchState(NetDesign.Search.SearchStart.Prepare(network, new(), new ManualClock(), presolve: true))
            .Snapshot(), path);
        SerialSolver.SolvePresolved(
            network, new SolveOptions { NodeLimit = 1 }, state => CheckpointFile.Write(state.Snapshot(), path));
        return path;
    }
}
