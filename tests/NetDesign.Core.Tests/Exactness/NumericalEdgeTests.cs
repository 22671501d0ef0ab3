using NetDesign.Evaluation;

namespace NetDesign.Tests.Exactness;

/// <summary>Instances at the edge of a tolerance, small enough to solve in the head.</summary>
public class NumericalEdgeTests
{
    [Theory]
    [InlineData(300000, 0.4)]
    [InlineData(70000, 0.1)]
    [InlineData(1000, 0.7)]
    public void A_module_that_fits_exactly_beside_much_existing_capacity_is_not_cut_off(double existing, double module)
    {
        var result = Solve(Parallel(
            existing + module,
            new Link("old", 0, 1, []) { ExistingCapacity = existing },
            new Link("exact", 0, 1, [new ModuleType(module, 10)]) { MaxModules = 1 },
            new Link("roomy", 0, 1, [new ModuleType(1, 11)]) { MaxModules = 1 }));

        AssertOptimal(10, result);
    }

    [Fact]
    public void An_overload_below_the_lp_tolerance_buys_another_module() =>
        AssertOptimal(400.00001, Solve(Parallel(20_000_001, new Link("l", 0, 1, [new ModuleType(2e7, 100)]) { UnitCost = 1e-5 })));

    [Fact]
    public void An_overload_below_the_lp_tolerance_is_infeasible_where_no_module_is_left() => Assert.Equal(
        SolveStatus.Infeasible,
        Solve(Parallel(20_000_001, new Link("l", 0, 1, [new ModuleType(2e7, 100)]) { UnitCost = 1e-5, MaxModules = 1 })).Status);

    [Fact]
    public void Modules_priced_out_of_reach_do_not_drown_the_flow_costs()
    {
        Link[] links = [.. Enumerable.Range(1, 5).Select(rank => new Link($"l{rank}", 0, 1, [new ModuleType(10, 1e12)])
        {
            ExistingCapacity = 10,
            UnitCost = 0.001 * rank,
        })];

        AssertOptimal(10 * 0.001 + 10 * 0.002 + 5 * 0.003, Solve(Parallel(25, links)));
    }

    [Fact]
    public void A_network_that_is_short_of_capacity_is_proved_infeasible_without_branching()
    {
        // Twelve parallel links carry 120 of the 121 units.
        Link[] links = [.. Enumerable.Range(1, 12).Select(rank => new Link($"l{rank}", 0, 1, [new ModuleType(10, rank)]) { MaxModules = 1, UnitCost = 1 })];

        var result = Solve(Parallel(121, links));

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal(1, result.Nodes);
    }

    [Fact]
    public void An_amount_too_small_to_compute_with_is_refused() =>
        Assert.Contains("amount 1E-40", Assert.Throws<InputException>(() => Parallel(1e-40)).Message);

    private static Network Parallel(double amount, params Link[] links) => new([new Site("a"), new Site("b")], links, [new Commodity("k", 0, 1, amount)]);

    private static SolveResult Solve(Network network) =>
        SerialSolver.Solve(network, new SolveOptions(), settings => new Evaluator(Problem.Of(network), settings, new WarmStartCache(1 << 20)));

    private static void AssertOptimal(double optimum, SolveResult result)
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective.Value, 1e-9 * optimum);
        Assert.InRange(result.Bound, optimum * (1 - 1e-6), optimum * (1 + 1e-9));
    }
}
