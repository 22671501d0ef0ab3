using NetDesign.Evaluation;
using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;
using NetDesign.Search.Disk;

namespace NetDesign.Tests.Search;

/// <summary>
/// The files in <c>Released</c> were written by the releases that they are named for, with <c>--workers 1 --node-limit N</c>,
/// and must never be written anew. None holds the optimum yet, so a resumed run finds it only if the open nodes, fixings and
/// cuts still mean what they meant. The optima are those of HiGHS, except that of towns, which HiGHS does not soon prove and
/// on which both releases agree.
/// </summary>
public sealed class ReleasedCheckpointTests
{
    private static readonly SolveOptions Limited = new() { TimeLimit = TimeSpan.FromSeconds(30) };

    [Theory]
    [InlineData("1a9ae58-classic", "classic.dow", null, 46_166)]
    [InlineData("d34e799-classic", "classic.dow", null, 46_166)]
    [InlineData("1a9ae58-towns", "towns-links.csv", "towns-demands.csv", 8_703.2)]
    [InlineData("1a9ae58-trunks", "trunks-links.csv", "trunks-demands.csv", 48_668.4)]
    [InlineData("d34e799-trunks", "trunks-links.csv", "trunks-demands.csv", 48_668.4)]
    [InlineData("1a9ae58-cutsets", "cutsets-links.csv", "cutsets-demands.csv", 31_336.4)]
    [InlineData("d34e799-weights", "ring-links.csv", "ring-weights.csv", 2_704.325)]
    [InlineData("d34e799-supplies", "depots-links.csv", "depots-supplies.csv", 1_999)]
    public void A_search_resumes(string checkpoint, string instance, string demands, double optimum) =>
        AssertResumes(checkpoint, Read(instance, demands), optimum);

    [Theory]
    [InlineData("1a9ae58-thesis")]
    [InlineData("d34e799-thesis")]
    public void A_search_by_a_method_of_the_thesis_resumes(string checkpoint) =>
        AssertResumes(checkpoint, Read("thesis.dow"), 24_935, Limited with { Method = SolveMethod.Bpc2 });

    [Fact]
    public void A_presolved_search_resumes() => Assert.Equal(
        ["blocks", "symmetric network"],
        AssertResumes("d34e799-towns", Read("towns-links.csv", "towns-demands.csv"), 8_703.2)
            .Summary.PresolveSteps.Intersect(["blocks", "symmetric network"]).Order());

    [Fact]
    public void A_search_with_the_capacity_master_on_a_plain_network_resumes() => Assert.Equal(
        BounderNames.Capacities,
        AssertResumes("d34e799-cutsets", Read("cutsets-links.csv", "cutsets-demands.csv"), 31_336.4).Summary.Guide.Bounder);

    [Fact]
    public void A_search_with_scenarios_resumes() =>
        AssertResumes("d34e799-survive", Read("ring-links.csv", "ring-demands.csv", new() { Survive = Survivability.Links }), 3_181.7);

    [Fact]
    public void A_search_with_a_budget_resumes() =>
        AssertResumes("d34e799-budget", Read("ring-links.csv", "ring-weights.csv", new() { Budget = 1800 }), 3_114.7);

    [Fact]
    public void A_search_with_scenarios_and_too_small_a_budget_resumes() => AssertResumes(
        "d34e799-survive-budget", Read("poor-links.csv", "poor-demands.csv", new() { Survive = Survivability.Links, Budget = 2450 }),
        double.PositiveInfinity);

    [Fact]
    public void A_search_with_nodes_on_disk_resumes() =>
        Assert.NotEmpty(AssertResumes("d34e799-disk", Read("wide-links.csv", "wide-weights.csv"), 3_669.695_833_333).Blocks);

    /// <summary>The releases wrote such guides only for networks too large to keep here, so this one is made up.</summary>
    [Fact]
    public void A_guide_by_origin_serves_links_that_tell_commodities_apart()
    {
        // Each commodity has one link that is free for it and one that is dear, so the optimum buys both modules.
        var network = new Network(
            [new Site("a"), new Site("b")],
            [
                new Link("one", 0, 1, [new(10, 5)]) { CommodityCosts = [0, 9] },
                new Link("two", 0, 1, [new(10, 5)]) { CommodityCosts = [9, 0] },
            ],
            [new Commodity("x", 0, 1, 2), new Commodity("y", 0, 1, 3)]);
        var guide = new RootGuide { Bound = 0, Multipliers = [], UnitPrice = 2, Bounder = BounderNames.AscentByOrigin };
        using var bounder = RootContest.BounderFor(guide, Workbench.For(Problem.Of(network), new RunSettings(SolveMethod.Auto, false, 0)));
        Assert.InRange(bounder.Relax(new Domain(network.Staircases), null, Effort.Exact, double.PositiveInfinity).Bound, 9.999, 10);
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/NetDesign.Core.Tests/Search/Released/{name}");

    private static Network Read(string instance, string demands = null, ReadOptions options = null) =>
        NetworkReader.Read(PathOf(instance), (options ?? new()) with { DemandsPath = demands is null ? null : PathOf(demands) });

    private static Checkpoint AssertResumes(string name, Network network, double optimum, SolveOptions options = null)
    {
        options = (options ?? Limited) with { ResumePath = PathOf($"{name}.checkpoint") };
        using var disk = new NodeDisk(Path.GetTempPath());
        var (clock, cache) = (new ManualClock(), new WarmStartCache(64 << 20));
        var start = SearchStart.Prepare(network, options, clock, disk, presolve: true);
        var state = new SearchState(start);

        // The search goes on from the saved tree, and does not start a new one.
        Assert.Empty(state.Notes);
        Assert.NotEqual(0, state.Progress().OpenNodes);
        Assert.NotNull(state.Knowledge.Guide);
        Assert.False(state.Progress().Objective < optimum * (1 + 1e-5));

        var result = SerialSolver.Run(state, clock, options, settings => new Evaluator(Problem.Of(state.Network), settings, cache));
        new KnownOptimum(network, optimum, double.IsFinite(optimum) ? [] : null).AssertProvedBy(result);
        return start.Earlier;
    }
}
