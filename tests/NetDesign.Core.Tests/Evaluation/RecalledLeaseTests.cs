using NetDesign.Evaluation;
using NetDesign.Generation;
using NetDesign.Jobs;
using NetDesign.Relaxation.Ascent;
using NetDesign.Search;

namespace NetDesign.Tests.Evaluation;

/// <summary>A lease that others wait for, and its nodes in a process that has none of its warm starts.</summary>
public sealed class RecalledLeaseTests
{
    private static readonly Network Network = InstanceGenerator.Generate(new InstanceRecipe(12, 70, 30, 30, 0.1, 1));

    [Fact]
    public void A_recalled_lease_ends_at_once_and_its_nodes_start_warm_in_another_process()
    {
        var state = new SearchState(SearchStart.Prepare(Network, new SolveOptions(), new ManualClock()));
        var here = state.Join("a", "here");
        using var first = NewEvaluator();
        Job job;
        while ((job = state.NextJob(here)).Kind != JobKind.Nodes)
            state.Accept(Run(first, job), default);
        var outcome = Run(first, job with { WorkBudget = long.MaxValue / 2 }, isRecalled: true);
        Assert.Equal(2, outcome.Descendants.Count(node => node is { IsOpen: true, Start: not null }));
        state.Accept(outcome, default);

        var there = state.Join("b", "there");
        while ((job = state.NextJob(there)).Kind != JobKind.Nodes)
            state.Accept(ToyEvaluator.Nothing(job) with { Work = job.WorkBudget }, default);
        job = job with { WorkBudget = 1 };
        using var second = NewEvaluator();
        using var third = NewEvaluator();
        var warm = Run(second, job);
        var cold = Run(third, job with { Nodes = [.. job.Nodes.Select(node => node with { Start = null })] });
        Assert.Equal((0, 1), (warm.ColdStarts, cold.ColdStarts));
        Assert.All(warm.Descendants, node => Assert.Equal(job.IsAwaited && node.IsOpen, node.Start is not null));

        Evaluator NewEvaluator() => new(Problem.Of(Network), state.Settings, new WarmStartCache(1 << 20));

        Outcome Run(Evaluator evaluator, Job next, bool isRecalled = false) =>
            evaluator.Run(next, state.Knowledge, new Listener(isRecalled), CancellationToken.None);
    }

    [Fact]
    public void A_shipped_start_is_that_of_its_node_within_rounding()
    {
        var random = new Random(1);
        float[] root = [.. Enumerable.Range(0, 1000).Select(_ => 100 * random.NextSingle())];
        float[] potentials = [.. root[..990].Select(value => random.Next(4) == 0 ? value + 10 * random.NextSingle() : value)];
        var bytes = ShippedStart.Pack(new Multipliers(potentials, [1.5f, 0]), new RootGuide { Bound = 0, Multipliers = root });
        var reader = new SparseReader(bytes);
        Assert.Equal(potentials, reader.Near(root), (expected, actual) => Math.Abs(expected - actual) < 0.25f);
        Assert.Equal([1.5, 0], reader.Reals());
        Assert.InRange(bytes.Length, 0, potentials.Length / 2);
    }

    private sealed class Listener(bool isRecalled) : IJobListener
    {
        public bool IsRecalled() => isRecalled;

        public void Found(Design design)
        {
        }

        public void Proved(double bound)
        {
        }
    }
}
