using NetDesign.Presolve;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;
using NetDesign.Verification;

namespace NetDesign.Tests.Presolve;

public sealed class PresolveTests
{
    private static readonly SolveOptions Limited = new() { TimeLimit = TimeSpan.FromSeconds(30) };

    /// <summary>Set NETDESIGN_PRESOLVE_CASES for a longer run.</summary>
    [Fact]
    public void Presolved_searches_prove_the_optimum_that_scip_finds_on_the_network_as_given()
    {
        var cases = int.Parse(Environment.GetEnvironmentVariable("NETDESIGN_PRESOLVE_CASES") ?? "60", null);
        var steps = new List<string>();
        Assert.All(Enumerable.Range(0, cases), seed =>
        {
            var known = KnownOptimum.Of(seed % 4 == 3 ? RandomNetworks.Create(seed) : TwoWayNetworks.Create(seed));
            known.AssertProvedBy(SerialSolver.SolvePresolved(known.Network, Limited with { Workers = 1 + seed % 2 }));
            steps.AddRange(PresolvedNetwork.Of(known.Network).Steps);
        });
        Assert.Equal(5, steps.CountBy(step => step).Count(rule => rule.Value >= 2));
    }

    [Theory]
    [InlineData("useless links")]
    [InlineData("dominated links")]
    [InlineData("repeated pairs")]
    [InlineData("symmetric network")]
    [InlineData("blocks")]
    public void A_rule_alone_keeps_the_optimum(string rule)
    {
        var reduced = Enumerable.Range(100, 900)
            .Select(seed => PresolvedNetwork.Replay(TwoWayNetworks.Create(seed, nodes: 5), [rule]))
            .Where(presolved => presolved is not null).Take(12).ToList();
        Assert.Equal(12, reduced.Count);
        Assert.All(reduced, presolved =>
            Assert.Equal(KnownOptimum.Of(presolved.Original).Cost, KnownOptimum.Of(presolved.Reduced).Cost, 1e-4));
    }

    [Fact]
    public void A_tree_is_settled_with_no_search_and_the_result_says_so()
    {
        // The first link carries 12 + 5 and needs two modules; the second carries 5.
        ModuleType[] modules = [new(10, 100)];
        var network = new Network(
            [new("a"), new("b"), new("c")],
            [new Link("ab", 0, 1, modules) { Direction = LinkDirection.Undirected }, new Link("bc", 1, 2, modules) { UnitCost = 2 }],
            [new("k1", 1, 0, 12), new("k2", 0, 2, 5)]);
        var result = SerialSolver.SolvePresolved(network, Limited);
        Assert.Equal((SolveStatus.Optimal, 310, 0), (result.Status, result.Objective, result.Nodes));
        Assert.Equal(["ab", "bc"], result.Routes.Single(route => route.Commodity == "k2").Links);
        Assert.Contains("settled 2 links", result.Presolve, StringComparison.Ordinal);
        Assert.Null(ResultVerifier.Verify(network, result));
    }

    [Fact]
    public void Bundles_with_many_levels_are_left_to_the_search_where_there_are_very_many_links()
    {
        Assert.Empty(PresolvedNetwork.Replay(Chain(2), ["blocks"]).Reduced.Links);
        Assert.Null(PresolvedNetwork.Replay(Chain(400), ["blocks"]));

        static Network Chain(int bundles) => new(
            Enumerable.Range(0, bundles + 1).Select(node => new Site($"n{node}")),
            Enumerable.Range(0, 2 * bundles)
                .Select(link => new Link($"l{link}", link / 2, link / 2 + 1, [new(1, 1 + link % 2)])),
            [new("k", 0, bundles, 100)]);
    }

    [Fact]
    public void The_root_s_lp_and_the_thesis_s_methods_see_the_network_as_given()
    {
        var network = Enumerable.Range(0, 9).Select(seed => TwoWayNetworks.Create(seed))
            .First(drawn => PresolvedNetwork.Of(drawn).Summary is not null && Reachability.Problems(drawn).Count == 0);
        Assert.NotSame(network, Searched(new SolveOptions()));
        Assert.Same(network, Searched(new SolveOptions { RootOnly = true }));
        Assert.Same(network, Searched(new SolveOptions { Method = SolveMethod.Bpc2 }));

        Network Searched(SolveOptions options) => new SearchState(SearchStart.Prepare(network, options, new ManualClock(), presolve: true)).Network;
    }

    [Fact]
    public void A_design_to_start_from_is_carried_into_the_presolved_network_at_no_higher_cost() =>
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var network = TwoWayNetworks.Create(seed);
            var plain = SerialSolver.Solve(
                network, new SolveOptions { NodeLimit = 1 }, settings =>
                    new NetDesign.Evaluation.Evaluator(Problem.Of(network), settings, new(1 << 20)));
            if (plain.Objective is null)
                return;
            var state = new SearchState(SearchStart.Prepare(network, new SolveOptions { Start = plain }, new ManualClock(), presolve: true));
            Assert.Equal(PresolvedNetwork.Of(network).Summary, state.Result().Presolve);
            Assert.InRange(state.Result().Objective.Value, 0, plain.Objective.Value + 1e-9);
            Assert.Null(ResultVerifier.Verify(network, state.Result()));
        });

    /// <summary>
    /// Set NETDESIGN_WRITE_FIXTURES to write the file anew, which is right only while no release has read it.
    /// </summary>
    [Fact]
    public void The_version_2_fixture_with_presolve_resumes_to_the_optimum()
    {
        var known = KnownOptimum.Of(Enumerable.Range(0, 2000).Select(seed => TwoWayNetworks.Create(seed, nodes: 12))
            .First(network => PresolvedNetwork.Of(network).Steps.Distinct().Count() == 5));
        var fixture = Repository.PathOf("tests/NetDesign.Core.Tests/Presolve/version-2-presolved.checkpoint");
        if (Environment.GetEnvironmentVariable("NETDESIGN_WRITE_FIXTURES") is not null)
            SerialSolver.SolvePresolved(
                known.Network, new SolveOptions { NodeLimit = 3 }, state => CheckpointFile.Write(state.Snapshot(), fixture));
        var result = SerialSolver.SolvePresolved(known.Network, Limited with { ResumePath = fixture });
        Assert.NotNull(result.Presolve);
        known.AssertProvedBy(result);
    }

    [Fact]
    public void Blocks_between_two_nodes_are_those_that_every_path_crosses() =>
        Assert.All(Enumerable.Range(0, 60), seed =>
        {
            var network = TwoWayNetworks.Create(seed, nodes: 14);
            var (tree, from, to) = (new BlockTree(network), seed % 14, (seed % 14 + 1 + seed % 13) % 14);
            var cutNodes = Enumerable.Range(0, 14).Where(node => node != from && node != to && !Joins(network, from, to, node));
            var way = tree.Between(from, to);
            Assert.Equal(cutNodes, way.Skip(1).Select(leg => leg.From).Order());
            Assert.Equal([.. way.Select(leg => leg.From), to], [from, .. way.Select(leg => leg.To)]);
            Assert.All(way, leg => Assert.Equal(2, network.Links.Where((_, link) => tree.BlockOf[link] == leg.Block)
                .SelectMany(link => new[] { link.From, link.To }).Intersect([leg.From, leg.To]).Count()));
        });

    private static bool Joins(Network network, int from, int to, int without)
    {
        var reached = new HashSet<int> { from };
        for (var pass = 0; pass < network.Nodes.Count; pass++)
        {
            foreach (var link in network.Links.Where(link => link.From != without && link.To != without))
                reached.UnionWith(reached.Contains(link.From) || reached.Contains(link.To) ? [link.From, link.To] : []);
        }

        return reached.Contains(to);
    }
}
