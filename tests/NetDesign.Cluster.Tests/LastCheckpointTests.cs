using NetDesign.Cluster.Coordination;
using NetDesign.Cluster.Hosting;
using NetDesign.Cluster.Working;
using NetDesign.Verification;

namespace NetDesign.Tests;

/// <summary>However a run ends, its search is saved, and no file that holds another is harmed.</summary>
public sealed class LastCheckpointTests : IDisposable
{
    private readonly TestRig rig = new();
    private readonly ToyProblem problem = new(seed: 3, links: 8);

    private string Checkpoint => rig.PathOf("run");

    private string[] Files => [.. Directory.GetFiles(rig.PathOf("")).Select(Path.GetFileName).Order()];

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_resumed_search_is_saved_beside_its_file_unless_it_ends_in_a_proof()
    {
        await SolveAsync(new() { CheckpointPath = Checkpoint, NodeLimit = 1 });
        var original = File.ReadAllBytes(Checkpoint);
        var second = await SolveAsync(new() { ResumePath = Checkpoint, NodeLimit = 4 });
        Assert.Contains(second.Notes, note => note.EndsWith($"is in {Checkpoint}.continued-1.", StringComparison.Ordinal));
        var third = await SolveAsync(new() { ResumePath = $"{Checkpoint}.continued-1", NodeLimit = 4 });
        Assert.True(third.Nodes > second.Nodes);

        TestRig.AssertOptimal(problem, await SolveAsync(new() { ResumePath = $"{Checkpoint}.continued-2" }));
        Assert.Equal(["run", "run.continued-1", "run.continued-2"], Files);
        Assert.Equal(original, File.ReadAllBytes(Checkpoint));
    }

    [Fact]
    public async Task A_resumed_search_is_also_saved_while_it_runs()
    {
        await SolveAsync(new() { CheckpointPath = Checkpoint, NodeLimit = 1 });
        var options = new SolveOptions { Workers = 1, ResumePath = Checkpoint, CheckpointInterval = TimeSpan.FromMilliseconds(10) };
        var run = rig.SolveAsync(problem.Network, options, FindsADesignAndWaits());
        await TestRig.UntilAsync(() => File.Exists($"{Checkpoint}.continued-1"));
        rig.Interrupt();
        await run;
        Assert.Equal(["run", "run.continued-1"], Files);
    }

    [Fact]
    public async Task A_progress_callback_that_throws_loses_neither_the_design_nor_the_search()
    {
        var thrown = new FormatException("the window has closed");
        var context = new RunContext { Evaluators = FindsADesignAndWaits(), Progress = new Thrower(thrown) };
        var run = Solver.RunAsync(problem.Network, new() { Workers = 1, CheckpointPath = Checkpoint }, context, default);

        Assert.Same(thrown, await Assert.ThrowsAsync<FormatException>(() => run.WaitAsync(TestRig.Deadline)));
        await AssertSalvagedAsync(thrown);
    }

    [Fact]
    public async Task A_search_that_breaks_in_the_middle_of_an_event_is_not_trusted_with_its_tree()
    {
        await SolveAsync(new() { CheckpointPath = Checkpoint, NodeLimit = 1 });
        var earlier = File.ReadAllBytes(Checkpoint);

        // The coordinator stumbles over this outcome's missing list once it has found the design.
        var run = rig.SolveAsync(
            problem.Network, new() { Workers = 1, CheckpointPath = Checkpoint, ResumePath = Checkpoint },
            TestRig.Scripted((job, _, _, _) => ToyEvaluator.Nothing(job) with { Designs = [AnyDesign()], LevelBounds = null }));

        await AssertSalvagedAsync(await Assert.ThrowsAsync<ArgumentNullException>(() => run));
        Assert.Equal(earlier, File.ReadAllBytes($"{Checkpoint}.kept-1"));
    }

    [Fact]
    public async Task A_root_that_keeps_failing_still_hands_over_its_design()
    {
        var run = rig.SolveAsync(problem.Network, new() { Workers = 1, CheckpointPath = Checkpoint }, TestRig.Scripted((_, _, listener, _) =>
        {
            listener.Found(AnyDesign());
            throw new ArithmeticException("the LP gave up");
        }));
        await AssertSalvagedAsync(await Assert.ThrowsAsync<InvalidOperationException>(() => run));
    }

    [Fact]
    public async Task A_run_whose_lock_was_taken_over_leaves_the_file_and_the_lock_to_its_successor()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows lets nobody take a lock over.");
        var run = rig.SolveAsync(problem.Network, new() { Workers = 1, CheckpointPath = Checkpoint }, FindsADesignAndWaits());
        await rig.LoggedAsync("New best design");
        File.Delete(rig.PathOf(".run.lock"));
        using var successor = CheckpointLock.TryTake(Checkpoint, new("process 7", "alps", "41", 1), rig.Log);
        rig.Interrupt();

        var refuge = Assert.Single((await run).Notes).Split("It is in ")[1].TrimEnd('.');
        Assert.Equal([".run.lock"], Files);
        File.Move(refuge, rig.PathOf("rescued"));
        TestRig.AssertOptimal(problem, await Solver.SolveAsync(problem.Network, new() { ResumePath = rig.PathOf("rescued") }));
    }

    private async Task AssertSalvagedAsync(Exception failure)
    {
        var result = Assert.IsType<SolveResult>(failure.Data["SolveResult"]);
        Assert.Equal(SolveStatus.Interrupted, result.Status);
        Assert.Null(ResultVerifier.Verify(problem.Network, result));
        Assert.Contains(result.Notes, note => note.Contains(failure.Message, StringComparison.Ordinal));

        var resumed = new SolveOptions { ResumePath = Checkpoint, CheckpointPath = Checkpoint };
        Assert.Equal(result.Objective, (await SolveAsync(resumed with { TimeLimit = TimeSpan.Zero })).Objective);
        TestRig.AssertOptimal(problem, await SolveAsync(resumed));
    }

    private Design AnyDesign() => problem.DesignWithin(problem.Relax([]).Levels);

    private Task<SolveResult> SolveAsync(SolveOptions options) =>
        rig.SolveAsync(problem.Network, options with { Workers = 1 }, TestRig.Toy(problem));

    private EvaluatorSource FindsADesignAndWaits() => TestRig.Scripted((job, _, listener, cancellation) =>
    {
        listener.Found(AnyDesign());
        cancellation.WaitHandle.WaitOne();
        return ToyEvaluator.Nothing(job);
    });

    private sealed class Thrower(Exception thrown) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.Objective is not null)
                throw thrown;
        }
    }
}
