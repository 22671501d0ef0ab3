using NetDesign.Jobs;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Tests.Search;

/// <summary>A worker proves a bound that a checked design then shows to be wrong.</summary>
public sealed class RefutedBoundTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly ToyProblem problem = new(seed: 3);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1.01, true)]
    [InlineData(1.01, false)]
    [InlineData(double.PositiveInfinity, true)]
    public void The_run_ends_in_an_error_with_its_design_and_without_the_bound(double factor, bool boundComesFirst)
    {
        var (run, design) = (new ManualRun(problem), problem.DesignWithin(problem.Relax([]).Levels));
        var (root, cost) = (run.Until(JobKind.Root), DesignChecker.Check(problem.Network, design, out _).Cost);
        if (!boundComesFirst)
            run.State.Offer(design);
        run.State.Prove(root.Lease, factor * cost);
        run.State.Offer(design);

        var result = run.State.Result();
        Assert.Contains("below the proven bound", run.State.Error);
        Assert.Equal((SolveStatus.Interrupted, cost, 0, null), (result.Status, result.Objective, result.Bound, result.RootBound));
        Assert.Empty(result.History);

        CheckpointFile.Write(run.State.Snapshot(), folder.PathOf("run"));
        var resumed = new ManualRun(problem, new SolveOptions { ResumePath = folder.PathOf("run") });
        Assert.Equal((0, cost), (resumed.State.Bound, resumed.State.Result().Objective));
        Assert.Equal(problem.Optimum, resumed.Finish().Objective.Value, 1e-6 * problem.Optimum);
    }

    [Fact]
    public void A_bound_that_passes_the_cost_by_a_rounding_is_a_proof()
    {
        var (run, design) = (new ManualRun(problem), problem.DesignWithin(problem.Relax([]).Levels));
        run.State.Prove(run.Until(JobKind.Root).Lease, DesignChecker.Check(problem.Network, design, out _).Cost * (1 + 1e-12));
        run.State.Offer(design);
        Assert.Equal((SolveStatus.Optimal, null), (run.State.Status, run.State.Error));
    }
}
