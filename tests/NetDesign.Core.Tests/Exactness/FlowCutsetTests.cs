using MessagePack;
using NetDesign.Evaluation;
using NetDesign.Generation;
using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Tests.Exactness;

/// <summary>Ascents that carry cuts with flow terms, which the root chooses for few commodities on tight links.</summary>
public sealed class FlowCutsetTests
{
    private const double NoCutoff = double.PositiveInfinity;

    [Fact]
    public void Searches_with_them_prove_the_optimum_that_scip_finds()
    {
        var withFlowCuts = Enumerable.Range(1, 10).Count(seed =>
        {
            var known = KnownOptimum.Of(Tight(seed));
            var (result, state) = Solve(known, new SolveOptions { Workers = 1 + seed % 3 });
            known.AssertProvedBy(result);
            return HasFlowCuts(state.Knowledge.Guide);
        });
        Assert.InRange(withFlowCuts, 3, 10);
    }

    [Fact]
    public void Searches_with_covers_prove_the_optimum_that_scip_finds_and_store_their_cuts()
    {
        var withCovers = Enumerable.Range(1, 8).Count(seed =>
        {
            var recipe = new InstanceRecipe(Nodes: 14, Links: 56, Commodities: 5, CapacityRatio: 8, FixedCostRatio: 0.1, seed);
            var known = KnownOptimum.Of(InstanceGenerator.Generate(recipe));
            var (result, state) = Solve(known, new SolveOptions { Workers = 1 + seed % 2 });
            known.AssertProvedBy(result);
            var cuts = state.Knowledge.Guide.Cuts;
            var stored = MessagePackSerializer.Deserialize<CutDefinition[]>(MessagePackSerializer.Serialize(cuts));
            Assert.Equal(cuts.Select(cut => cut.Key()), stored.Select(cut => cut.Key()));
            return cuts.Any(cut => cut is CoverDefinition);
        });
        Assert.InRange(withCovers, 2, 8);
    }

    [Fact]
    public void On_every_model_feature_the_ascent_nears_the_lp_with_the_same_cuts_and_both_stay_below_the_optimum()
    {
        var shortfalls = new List<double>();
        foreach (var seed in Enumerable.Range(0, 120))
        {
            var known = KnownOptimum.Of(RandomNetworks.Create(seed));
            if (known.Levels is null)
                continue;
            var (model, meter) = (FlowModel.ByCommodity(Problem.Of(known.Network)), new WorkMeter());
            var (ascent, domain) = (new AscentBounder(model, meter), new Domain(model.Stairs));
            var plain = ascent.BoundRoot(domain, NoCutoff, _ => { });
            var climbed = AscentCutRounds.Strengthen(ascent, domain, plain, CutKinds.Cutsets | CutKinds.Covers, NoCutoff, meter, _ => { });
            if (!ascent.Cuts.Any(cut => HasFlows(cut.Definition)))
                continue;
            var exact = ascent.Relax(domain, climbed.Estimate.Start, Effort.Exact, NoCutoff).Bound;
            Assert.True(KnownOptimum.AtMost(Math.Max(exact, climbed.Bound), known.Cost), $"seed {seed}");
            shortfalls.Add((exact - climbed.Bound) / (exact - plain.Bound));
        }

        Assert.InRange(shortfalls.Count, 12, 120);
        Assert.InRange(shortfalls.Average(), -0.05, 0.05);
    }

    [Fact]
    public void A_worker_that_has_only_the_guide_starts_at_the_root_s_bound()
    {
        var network = Tight(1);
        var (_, state) = Solve(KnownOptimum.Of(network), new SolveOptions { NodeLimit = 1 });
        var (guide, model) = (state.Knowledge.Guide, FlowModel.ByCommodity(Problem.Of(network)));
        Assert.True(HasFlowCuts(guide));
        var ascent = (AscentBounder)RootContest.BounderFor(guide, Workbench.For(model.Problem, state.Settings));
        var stillStanding = ascent.Climb(new Domain(model.Stairs), ascent.Root, new AscentPlan(1, 0, 0), NoCutoff);
        Assert.Equal(guide.Bound, stillStanding.Bound, 1e-3 * guide.Bound);
    }

    [Fact]
    public void A_worker_whose_own_root_was_cancelled_follows_the_guide_like_any_other()
    {
        var network = Tight(1);
        var (_, state) = Solve(KnownOptimum.Of(network), new SolveOptions { NodeLimit = 1 });
        using Evaluator cancelled = new(Problem.Of(network), state.Settings, new WarmStartCache(1 << 20));
        using Evaluator fresh = new(Problem.Of(network), state.Settings, new WarmStartCache(1 << 20));
        var root = new Job { Lease = 1, Kind = JobKind.Root, Seed = 0, WorkBudget = 1_000_000, NodeBudget = 1, Nodes = [new([], 0, 0, 0)] };
        cancelled.Run(root, state.Knowledge with { Guide = null }, new Deaf(), new CancellationToken(canceled: true));
        Assert.NotEmpty(Probe(fresh));
        Assert.Equal(Probe(fresh), Probe(cancelled));

        LevelBound[] Probe(Evaluator evaluator) =>
            evaluator.Run(root with { Kind = JobKind.Probe, Nodes = [] }, state.Knowledge, new Deaf(), CancellationToken.None).LevelBounds;
    }

    /// <summary>
    /// Set NETDESIGN_WRITE_FIXTURES to write the file anew, which is right only while no release has read it.
    /// </summary>
    [Fact]
    public void The_version_1_fixture_with_cuts_resumes_to_the_optimum()
    {
        var known = KnownOptimum.Of(Tight(1));
        var fixture = Repository.PathOf("tests/NetDesign.Core.Tests/Exactness/version-1-cuts.checkpoint");
        if (Environment.GetEnvironmentVariable("NETDESIGN_WRITE_FIXTURES") is not null)
            CheckpointFile.Write(Solve(known, new SolveOptions { NodeLimit = 5 }).State.Snapshot(), fixture);
        var (result, state) = Solve(known, new SolveOptions { ResumePath = fixture });
        Assert.True(HasFlowCuts(state.Knowledge.Guide) && state.Knowledge.Guide.UnitPrice > 0);
        known.AssertProvedBy(result);
    }

    private static Network Tight(int seed) =>
        InstanceGenerator.Generate(
            new InstanceRecipe(Nodes: 9, Links: 45, Commodities: 9, CapacityRatio: 8, FixedCostRatio: 0.1, seed));

    private static bool HasFlowCuts(RootGuide guide) => guide.Bounder != BounderNames.Compact && guide.Cuts.Any(HasFlows);

    private static bool HasFlows(CutDefinition cut) =>
        cut is FlowCutsetDefinition { Switched.Length: > 0 } || (cut is CoverDefinition cover && cover.Links.Any(link => link.Switched));

    private static (SolveResult Result, SearchState State) Solve(KnownOptimum known, SolveOptions options)
    {
        var cache = new WarmStartCache(1 << 20);
        SearchState last = null;
        var result = SerialSolver.Solve(
            known.Network,
            options with { TimeLimit = TimeSpan.FromSeconds(20) },
            settings => new WatchedEvaluator(new Evaluator(Problem.Of(known.Network), settings, cache), known),
            state => last = state);
        return (result, last);
    }

    private sealed class Deaf : IJobListener
    {
        public void Found(Design design)
        {
        }

        public void Proved(double bound)
        {
        }
    }
}
