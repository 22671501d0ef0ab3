using MessagePack;
using NetDesign.Evaluation;
using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Search;

namespace NetDesign.Tests.Exactness;

/// <summary>The master over capacities alone as the bounder of plain networks.</summary>
public sealed class PlainCapacityMasterTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Where_the_root_chooses_it_the_search_proves_the_optimum_that_scip_finds(bool onlyTheGuide)
    {
        var searched = Enumerable.Range(0, 6).Count(seed =>
        {
            var known = KnownOptimum.Of(Mesh(seed));
            var (result, guide) =
                Solve(known, evaluator => onlyTheGuide ? new RootElsewhere(evaluator, same => same) : evaluator());
            known.AssertProvedBy(result);
            return guide?.Bounder == BounderNames.Capacities && result.Nodes > 1;
        });
        Assert.InRange(searched, 1, 6);
    }

    [Fact]
    public void Made_to_bound_the_root_and_the_tree_it_proves_the_optimum_on_every_feature_of_plain_networks()
    {
        var networks = Enumerable.Range(0, 30)
            .SelectMany(seed => new[] { TwoWayNetworks.Create(seed), RandomNetworks.Create(seed) });
        var kinds = new HashSet<Type>();
        var searched = networks.Select(KnownOptimum.Of).Count(known =>
        {
            var cuts = AtRoot(known.Network, (contest, candidate) => CheckedRootCuts(known, contest, candidate));
            kinds.UnionWith(cuts.Select(cut => cut.GetType()));
            NodesToProve(known, cuts);

            // Without the root's cuts there is more left for the tree to do.
            return NodesToProve(known, []) > 1;
        });
        Assert.InRange(searched, 8, 60);
        Assert.Superset(
            new HashSet<Type> { typeof(CutsetDefinition), typeof(MetricDefinition), typeof(PotentialsDefinition) }, kinds);
    }

    [Fact]
    public void It_is_not_tried_where_setup_costs_make_linking_inequalities_count()
    {
        var mesh = Mesh(0);
        Assert.True(AtRoot(mesh, IsTried));
        Assert.False(AtRoot(
            new Network(mesh.Nodes, mesh.Links.Select(link => link with { SetupCost = 5000 }), mesh.Commodities), IsTried));

        static bool IsTried(RootContest contest, CapacityCandidate candidate)
        {
            contest.Leader = new AscentCandidate(oriented: false).Try(contest);
            return RootPolicy.Rules.Single(rule => rule.Candidate.Name == candidate.Name).When(contest);
        }
    }

    private static long NodesToProve(KnownOptimum known, CutDefinition[] cuts)
    {
        var (result, _) = Solve(known, evaluator => new RootElsewhere(
            evaluator, guide => guide with { Bounder = BounderNames.Capacities, Cuts = cuts, Multipliers = [] }));
        known.AssertProvedBy(result);
        return result.Nodes;
    }

    /// <summary>Holds the root's bounds to the optimum, and returns its cuts as another process would receive them.</summary>
    private static CutDefinition[] CheckedRootCuts(KnownOptimum known, RootContest contest, CapacityCandidate candidate)
    {
        var trial = candidate.Try(contest);
        using var bounder = trial.Bounder;
        Assert.True(KnownOptimum.AtMost(trial.Result.Bound, known.Cost));
        if (known.Levels is not null && trial.Result.Estimate is not null)
        {
            var ofOptimum = trial.Result.Certificate.MoveBounds(contest.Domain).Where(move =>
                move.Levels.First <= known.Levels[move.Levels.Link] && known.Levels[move.Levels.Link] <= move.Levels.Last);
            Assert.All(ofOptimum, move => Assert.True(KnownOptimum.AtMost(move.Bound, known.Cost)));
        }

        var cuts = bounder.Describe(new RootGuide { Bound = 0, Multipliers = [] }).Cuts;
        return MessagePackSerializer.Deserialize<CutDefinition[]>(MessagePackSerializer.Serialize(cuts));
    }

    private static T AtRoot<T>(Network network, Func<RootContest, CapacityCandidate, T> use)
    {
        var state = new SearchState(SearchStart.Prepare(network, new SolveOptions(), TimeProvider.System));
        var bench = Workbench.For(Problem.Of(network), state.Settings);
        bench.Outcome.Begin(state.Knowledge, new Deaf());
        using var designer = bench.Designer;
        return use(new RootContest(bench, new Domain(bench.Model.Stairs)), new CapacityCandidate());
    }

    /// <summary>A ring of eight with four chords, whose links carry a few modules each.</summary>
    private static Network Mesh(int seed)
    {
        var random = new Random(seed);
        var links = Enumerable.Range(0, 12).Select(index =>
        {
            var price = random.Next(20, 60);
            ModuleType[] modules = seed % 3 == 0 ? [new(10, price), new(40, 3 * price)] : [new(10, price)];
            return new Link($"l{index}", index % 8, (index + (index < 8 ? 1 : random.Next(2, 6))) % 8, modules)
            {
                Direction = seed % 2 == 0 ? LinkDirection.Undirected : LinkDirection.Bidirected,
                UnitCost = seed % 4 == 1 ? 0.2 * random.Next(4) : 0,
                ExistingCapacity = random.Next(5) == 0 ? random.Next(1, 15) : 0,
            };
        });
        var commodities = Enumerable.Range(0, 12)
            .Select(index => new Commodity($"k{index}", index % 8, (index + random.Next(1, 8)) % 8, random.Next(1, 20)));
        return new Network(Enumerable.Range(0, 8).Select(node => new Site($"n{node}")), [.. links], [.. commodities]);
    }

    private static (SolveResult Result, RootGuide Guide) Solve(KnownOptimum known, Func<Func<IEvaluator>, IEvaluator> arrange)
    {
        SearchState last = null;
        var result = SerialSolver.Solve(
            known.Network,
            new SolveOptions { Workers = 2, TimeLimit = TimeSpan.FromMinutes(5) },
            settings =>
                new WatchedEvaluator(arrange(() => new Evaluator(Problem.Of(known.Network), settings, new WarmStartCache(1 << 20))), known),
            state => last = state);
        return (result, last?.Knowledge.Guide);
    }

    /// <summary>Solves the root on an evaluator of its own, so that all other jobs know it only by the guide.</summary>
    private sealed class RootElsewhere(Func<IEvaluator> create, Func<RootGuide, RootGuide> change) : IEvaluator
    {
        private readonly IEvaluator inner = create();

        public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
        {
            if (job.Kind != JobKind.Root)
                return inner.Run(job, knowledge, listener, cancellation);
            using var other = create();
            var outcome = other.Run(job, knowledge, listener, cancellation);
            return outcome.Guide is null ? outcome : outcome with { Guide = change(outcome.Guide) };
        }

        public void Dispose() => inner.Dispose();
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
