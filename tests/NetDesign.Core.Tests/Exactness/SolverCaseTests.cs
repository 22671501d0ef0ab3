using NetDesign.Search;
using NetDesign.Search.Checkpoints;
using NetDesign.Verification;

namespace NetDesign.Tests.Exactness;

/// <summary>Small inputs with known answers. Their result and checkpoint files were written by release 1.</summary>
public sealed class SolverCaseTests
{
    private static readonly SolveMethod[] ExactMethods = [SolveMethod.Auto, SolveMethod.Bpc2, SolveMethod.Bpc1, SolveMethod.Bc];

    [Theory]
    [InlineData("penalty-link", 500_000_015)]
    [InlineData("owned-plus-leased", 500_000)]
    [InlineData("dear-unused-link", 5.9222)]
    [InlineData("tolerance-bound", 99.6)]
    public void Every_method_proves_the_exact_optimum(string name, double optimum) => Assert.All(ExactMethods, method =>
    {
        var network = Read(name);
        var result = Solve(network, new SolveOptions { Method = method });

        Assert.Equal(optimum, ExactOracle.Solve(network).Value, 1e-9 * optimum);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective.Value, 1e-9 * optimum);
        Assert.Null(ResultVerifier.Verify(network, result));
        Assert.Empty(result.Notes);
    });

    [Fact]
    public void A_demand_of_fifty_beside_ten_billions_does_not_stall_a_survivable_network()
    {
        var options = new ReadOptions { DemandsPath = PathOf("wide-survive/demands.csv"), DecimalMark = '.' };
        var network = NetworkReader.Read(PathOf("wide-survive/links.csv"), options)
            .WithRequirements(new() { Survive = Survivability.Links });

        var result = Solve(network, new SolveOptions { NodeLimit = 500 });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Null(ResultVerifier.Verify(network, result));
    }

    [Fact]
    public void One_unit_too_many_in_three_billion_is_infeasible_for_every_method_and_for_verify()
    {
        var network = Read("tolerance-infeasible");
        Assert.All(Enum.GetValues<SolveMethod>(), method =>
            Assert.Equal(SolveStatus.Infeasible, Solve(network, new() { Method = method }).Status));

        var roomier =
            new Network(network.Nodes, network.Links.Select(link => link with { ExistingCapacity = 1 }), network.Commodities);
        Assert.Contains(
            "carries 3000000001 on a capacity of 3000000000", ResultVerifier.Verify(network, Solve(roomier, new())));
    }

    [Fact]
    public void The_overloaded_design_that_beat_the_bound_is_rejected() => Assert.Contains(
        "on a capacity of", ResultVerifier.Verify(
            Read("tolerance-bound"), ResultFile.Read(PathOf("tolerance-bound/overloaded.json"))));

    [Fact]
    public void A_checkpoint_that_holds_that_design_resumes_to_a_true_result()
    {
        using var folder = new ScratchFolder();
        File.Copy(PathOf("tolerance-bound/overloaded.checkpoint"), folder.PathOf("run"));
        var result =
            Solve(Read("tolerance-bound"), new SolveOptions { Method = SolveMethod.Bpc2, ResumePath = folder.PathOf("run") });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(99.6, result.Objective.Value, 1e-7);
    }

    [Fact]
    public void A_released_result_whose_loads_pass_their_capacities_by_rounding_still_verifies()
    {
        var result = ResultFile.Read(PathOf("released/result.json"));
        Assert.Contains(result.Links, link => link.Load > link.Capacity);
        Assert.Null(ResultVerifier.Verify(Read("released"), result));
    }

    [Fact]
    public void A_resumed_run_answers_for_its_own_upper_bound()
    {
        using var folder = new ScratchFolder();
        var (network, path) = (Read("resume-cutoff"), folder.PathOf("run"));
        var optimum = KnownOptimum.Of(network).Cost;
        Checkpoint saved = null;
        var first = Solve(network, new SolveOptions { UpperBound = 403, NodeLimit = 3 }, state => saved = state.Snapshot());
        CheckpointFile.Write(saved, path);
        var resumed = Solve(network, new SolveOptions { UpperBound = 541, ResumePath = path });

        Assert.InRange(optimum, 403, 541);
        Assert.Contains(first.Notes, note => note.Contains("more than the upper bound of 403"));
        Assert.Equal(SolveStatus.Optimal, resumed.Status);
        Assert.Equal(optimum, resumed.Objective.Value, 1e-6 * optimum);
        Assert.DoesNotContain(resumed.Notes, note => note.Contains("more than the upper bound"));
    }

    /// <summary>
    /// One unit beside a full link must take the detour. From about a million on, the tolerance is worth more than the
    /// gap.
    /// </summary>
    [Theory]
    [InlineData(1e3, false)]
    [InlineData(1e9, true)]
    [InlineData(1e12, true)]
    public void A_design_uses_the_tolerance_only_where_the_proof_needs_it_and_then_says_so(double large, bool usesTolerance)
    {
        var network = new Network(
            [new Site("a"), new Site("b")],
            [new Link("full", 0, 1, []) { ExistingCapacity = large }, new Link("detour", 0, 1, []) { ExistingCapacity = 5, UnitCost = 1e6 }],
            [new Commodity("large", 0, 1, large), new Commodity("small", 0, 1, 1)]);
        var result = Solve(network, new SolveOptions());

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(
            1e6 * (1 - large * (Tolerances.Feasibility + Tolerances.Shortfall)), result.Objective.Value, 1e-2 + 1e-9 * large);
        Assert.Null(ResultVerifier.Verify(network, result));
        Assert.Equal(usesTolerance, result.Notes.Any(note => note.Contains("Link 'full' carries more than its capacity")));
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/NetDesign.Core.Tests/Exactness/Cases/{name}");

    private static Network Read(string name) =>
        NetworkReader.Read(PathOf($"{name}/links.csv"), new ReadOptions { DemandsPath = PathOf($"{name}/demands.csv") });

    private static SolveResult Solve(Network network, SolveOptions options, Action<SearchState> afterOutcome = null) =>
        SerialSolver.SolvePresolved(network, options, afterOutcome);
}
