using System.Collections.Concurrent;
using NetDesign.Evaluation;
using NetDesign.Mip;

namespace NetDesign.Tests.Exactness;

/// <summary>The whole solver against SCIP on the plain model. NETDESIGN_SEEDS=FIRST..END runs other seeds, or more.</summary>
public sealed class AgreementWithScipTests
{
    /// <summary>In counted work, and far more than any of these networks needs.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private static readonly ConcurrentDictionary<(int Seed, int Size), KnownOptimum> Answers = new();

    [Fact]
    public void The_networks_have_every_feature_and_some_are_infeasible()
    {
        var seeds = Enumerable.Range(0, 240).ToArray();
        var features = Enum.GetValues<Features>();
        Assert.All(features.SelectMany(_ => features, (first, second) => first | second), pair =>
            Assert.Contains(seeds, seed => RandomNetworks.FeaturesOf(seed).HasFlag(pair)));
        Assert.InRange(seeds.Count(seed => Known(seed).Levels is null), 10, 60);
    }

    [Fact]
    public void The_default_method_proves_the_optimum_with_one_worker_or_several() => ForSeeds(240, (seed, known) =>
        known.AssertProvedBy(Solve(known, new SolveOptions { Workers = seed % 7 < 4 ? 1 : seed % 7 - 2, Seed = seed })));

    [Fact]
    public void Larger_networks_with_deeper_trees_are_solved_too() => ForSeeds(
        20, (seed, known) => known.AssertProvedBy(Solve(known, new SolveOptions { Workers = 1 + seed % 3 }, Handicaps.ShortJobs)), size: 7);

    [Theory]
    [InlineData(1e7)]
    [InlineData(1e-5)]
    public void The_unit_of_flow_does_not_change_the_optimum(double unit) => ForSeeds(60, (seed, known) =>
    {
        known = known with { Network = InUnits(known.Network, unit) };
        known.AssertProvedBy(Solve(known, new SolveOptions { Method = MethodOf(seed) }));
    });

    [Theory]
    [InlineData(SolveMethod.Bpc2)]
    [InlineData(SolveMethod.Bpc1)]
    [InlineData(SolveMethod.Bc)]
    public void Each_method_of_the_thesis_proves_the_optimum(SolveMethod method) => ForSeeds(60, (seed, known) =>
        known.AssertProvedBy(Solve(known, new SolveOptions { Method = method, Workers = 1 + seed % 3 }, (Handicaps)(seed % 2))));

    [Fact]
    public void The_root_heuristic_claims_nothing_false() => ForSeeds(30, (_, known) =>
        known.AssertNotContradictedBy(Solve(known, new SolveOptions { Method = SolveMethod.RootHeuristic })));

    [Fact]
    public void An_upper_bound_just_above_the_optimum_does_not_lose_it() => ForSeeds(120, (seed, known) =>
    {
        if (known.Levels is not null)
            known.AssertProvedBy(Solve(known, new SolveOptions { UpperBound = JustAbove(known), Method = MethodOf(seed) }, Handicaps.ShortJobs));
    });

    [Fact]
    public void An_upper_bound_just_below_the_optimum_ends_in_a_cutoff_or_the_optimum() => ForSeeds(60, (seed, known) =>
    {
        if (known.Levels is null || known.Cost == 0)
            return;
        var result = Solve(known, new SolveOptions { UpperBound = 0.999 * known.Cost, Method = MethodOf(seed) });
        known.AssertNotContradictedBy(result);
        Assert.True(result.Status is SolveStatus.Cutoff or SolveStatus.Optimal, $"{result.Status}");
    });

    [Fact]
    public void With_designs_withheld_the_bound_rises_to_the_optimum_and_no_further() => ForSeeds(120, (seed, known) =>
    {
        var options =
            new SolveOptions { UpperBound = known.Levels is null ? null : JustAbove(known), Method = MethodOf(seed), Workers = 1 + seed % 2 };
        var result = Solve(known, options, Handicaps.WithheldDesigns | Handicaps.ShortJobs);
        known.AssertNotContradictedBy(result);
        Assert.True(result.Bound >= known.Cost * (1 - 1e-5), $"{result.Status} at {result.Bound}, below the optimum {known.Cost}");
    });

    [Fact]
    public void Cancelled_jobs_lose_nothing() => ForSeeds(60, (seed, known) =>
        known.AssertProvedBy(Solve(known, new SolveOptions { Method = MethodOf(seed), Workers = 2, Seed = seed }, Handicaps.Cancellations)));

    [Fact]
    public void The_root_bound_is_the_lp_value_of_the_level_model() => ForSeeds(60, (seed, known) =>
    {
        if (known.Levels is null)
            return;
        var expected = HighsSolver.Solve(Relaxed(LevelModel.Build(known.Network)), new MipOptions(), default).Objective.Value;
        var result = Solve(known, new SolveOptions { RootOnly = true, Method = MethodOf(seed) });
        Assert.Equal(expected, result.RootBound.Value, 1e-6 * expected + 1e-10);
    });

    [Fact]
    public void The_watch_stops_a_search_that_prunes_a_design_which_is_a_little_cheaper_than_it_can_find()
    {
        var known = Known(1);
        var failure = Assert.Throws<Xunit.Sdk.FailException>(() => Solve(known with { Cost = 0.9999 * known.Cost }, new SolveOptions()));
        Assert.Contains($"the design [{string.Join(' ', known.Levels)}]", failure.Message);
    }

    private static KnownOptimum Known(int seed, int size = 5) =>
        Answers.GetOrAdd((seed, size), _ => KnownOptimum.Of(RandomNetworks.Create(seed, size)));

    private static double JustAbove(KnownOptimum known) => known.Cost * (1 + 1e-4) + 1e-6;

    /// <summary>Mostly the default, in a cycle that is out of step with that of the features.</summary>
    private static SolveMethod MethodOf(int seed) => seed % 7 < 4 ? (SolveMethod)(seed % 7) : SolveMethod.Auto;

    private static SolveResult Solve(KnownOptimum known, SolveOptions options, Handicaps handicaps = Handicaps.None)
    {
        var cache = new WarmStartCache(1 << 20);
        return SerialSolver.Solve(known.Network, options with { TimeLimit = Patience }, settings =>
            new HamperedEvaluator(new WatchedEvaluator(new Evaluator(Problem.Of(known.Network), settings, cache), known), handicaps));
    }

    private static Network InUnits(Network network, double unit) => new(
        network.Nodes,
        network.Links.Select(link => link with
        {
            Modules = [.. link.Modules.Select(module => module with { Capacity = module.Capacity * unit })],
            ExistingCapacity = link.ExistingCapacity * unit,
            UnitCost = link.UnitCost / unit,
            CommodityCosts = link.CommodityCosts?.Select(cost => cost / unit).ToArray(),
            CommodityLimits = link.CommodityLimits?.Select(limit => limit * unit).ToArray(),
        }),
        network.Commodities.Select(commodity => commodity with { Amount = commodity.Amount * unit }),
        network.ConstantCost);

    private static MipModel Relaxed(MipModel model)
    {
        var relaxed = new MipModel { Offset = model.Offset };
        foreach (var row in model.Rows)
            relaxed.AddRow(row.Name, row.Lower, row.Upper);
        foreach (var (index, column) in model.Columns.Index())
            relaxed.AddColumn(column with { IsInteger = false }, model.EntriesOf(index));
        return relaxed;
    }

    /// <summary>Goes on after a failure, because the features that the failing seeds share point to the cause.</summary>
    private static void ForSeeds(int count, Action<int, KnownOptimum> check, int size = 5)
    {
        var range = Environment.GetEnvironmentVariable("NETDESIGN_SEEDS")?.Split("..").Select(int.Parse).ToArray() ?? [0, count];
        var failures = new List<string>();
        for (var seed = range[0]; seed < range[1] && failures.Count < 8; seed++)
        {
            if (Record.Exception(() => check(seed, Known(seed, size))) is { } failure)
                failures.Add(
                    $"seed {seed} ({RandomNetworks.FeaturesOf(seed)}): {(failure is Xunit.Sdk.XunitException ? failure.Message : failure)}");
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }
}
