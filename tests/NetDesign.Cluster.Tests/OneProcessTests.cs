using System.Collections.Concurrent;
using NetDesign.Cluster.Hosting;
using NetDesign.Generation;
using NetDesign.Jobs;

namespace NetDesign.Tests;

public sealed class OneProcessTests : IDisposable
{
    private readonly TestRig rig = new();
    private readonly ToyProblem problem = new(seed: 3, links: 8);

    public static TheoryData<string, SolveOptions> BadOptions => new()
    {
        { "--listen", new() { Workers = 0 } },
        { "workers", new() { Workers = -1 } },
        { "workers", new() { Workers = 1_000_000 } },
        { "gap", new() { Gap = double.NaN } },
        { "gap", new() { Gap = 1 } },
        { "time limit", new() { TimeLimit = TimeSpan.FromSeconds(-1) } },
        { "node limit", new() { NodeLimit = -1 } },
        { "memory limit", new() { MemoryLimitMegabytes = 0 } },
        { "upper bound", new() { UpperBound = double.NaN } },
        { "method", new() { Method = (SolveMethod)99 } },
        { "checkpoints", new() { CheckpointInterval = TimeSpan.Zero } },
        { "no-such-folder", new() { CheckpointPath = Path.Combine("no-such-folder", "file") } },
    };

    public void Dispose() => rig.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public async Task Any_number_of_workers_finds_the_optimum_that_enumeration_finds(int workers)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var toy = new ToyProblem(seed, links: 7);
            TestRig.AssertOptimal(
                toy, await Solver.SolveAsync(toy.Network, new() { Workers = workers }).WaitAsync(TestRig.Deadline));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task The_actors_take_over_a_search_that_is_under_way(int workers)
    {
        var options = new SolveOptions { Workers = workers, NodeLimit = 1_000_000 };
        var result = await rig.SolveAsync(problem.Network, options, HeldUntil(rig.LoggedAsync("The actors have taken over")));
        TestRig.AssertOptimal(problem, result);
        if (workers == 1)
            Assert.Equal(SerialSolver.Solve(problem.Network, options, _ => new ToyEvaluator(problem)).Nodes, result.Nodes);
    }

    [Fact]
    public async Task One_worker_with_a_node_limit_repeats_the_serial_search_exactly()
    {
        var network = InstanceGenerator.Generate(new InstanceRecipe(12, 60, 40, 16, 0.05, 1));
        var options = new SolveOptions { Workers = 1, NodeLimit = 40, Seed = 5 };
        var serial = SerialSolver.SolvePresolved(network, options);
        var run = await Solver.SolveAsync(network, options).WaitAsync(TestRig.Deadline);
        Assert.Equal((SolveStatus.NodeLimit, serial.Bound, serial.Nodes), (run.Status, run.Bound, run.Nodes));

        // Only the real run routes its last design again, which may make it cheaper.
        Assert.Contains(run.History, point => point.Objective == serial.Objective);
        Assert.InRange(run.Objective.Value, run.Bound, serial.Objective.Value);
    }

    [Theory]
    [MemberData(nameof(BadOptions), DisableDiscoveryEnumeration = true)]
    public async Task An_option_out_of_range_is_refused_by_name(string name, SolveOptions options) =>
        Assert.Contains(
            name, (await Assert.ThrowsAsync<InputException>(() => Solver.SolveAsync(problem.Network, options))).Message);

    [Fact]
    public async Task A_run_that_is_cancelled_beforehand_returns_a_result() =>
        Assert.Equal(SolveStatus.Interrupted, (await Solver.SolveAsync(problem.Network, null, null, new CancellationToken(canceled: true))).Status);

    [Theory]
    [InlineData(SolveStatus.Interrupted)]
    [InlineData(SolveStatus.TimeLimit)]
    public async Task A_job_that_never_answers_neither_holds_up_the_stop_nor_loses_its_node(SolveStatus stop)
    {
        var (stuck, release) = (new TaskCompletionSource(), new TaskCompletionSource());
        var options = new SolveOptions
        {
            Workers = 2,
            CheckpointPath = rig.PathOf("run"),
            TimeLimit = stop == SolveStatus.TimeLimit ? TimeSpan.FromSeconds(1) : null,
        };
        var run = rig.SolveAsync(problem.Network, options, TestRig.Scripted((job, knowledge, listener, cancellation) =>
        {
            if (job.Kind == JobKind.Nodes)
            {
                stuck.TrySetResult();
                release.Task.Wait(CancellationToken.None);
            }

            return new ToyEvaluator(problem).Run(job, knowledge, listener, cancellation);
        }));
        if (stop == SolveStatus.Interrupted)
        {
            await stuck.Task.WaitAsync(TestRig.Deadline);
            rig.Interrupt();
        }

        var result = await run;
        release.SetResult();
        Assert.Equal(stop, result.Status);
        Assert.True(result.Bound < problem.Optimum);
        TestRig.AssertOptimal(problem, await Solver.SolveAsync(problem.Network, new() { ResumePath = options.CheckpointPath }));
    }

    [Fact]
    public async Task What_a_cancelled_job_hands_in_is_part_of_the_result()
    {
        var started = new TaskCompletionSource();
        var run = rig.SolveAsync(problem.Network, new() { Workers = 1 }, TestRig.Scripted((job, _, _, cancellation) =>
        {
            var outcome = ToyEvaluator.Nothing(job) with { Designs = [problem.DesignWithin(problem.Relax([]).Levels)] };
            started.SetResult();
            cancellation.WaitHandle.WaitOne();
            return outcome;
        }));
        await started.Task.WaitAsync(TestRig.Deadline);
        rig.Interrupt();
        Assert.NotNull((await run).Objective);
    }

    [Fact]
    public async Task An_exception_fails_one_job_and_its_worker_goes_on_with_a_fresh_evaluator_off_the_thread_pool()
    {
        var (evaluators, failures, onPool) = (0, 0, false);
        var failing = TestRig.Scripted((job, knowledge, listener, cancellation) =>
        {
            onPool |= Thread.CurrentThread.IsThreadPoolThread;
            return job.Kind == JobKind.Nodes && failures++ == 0
                ? throw new InvalidOperationException("out of cheese")
                : new ToyEvaluator(problem).Run(job, knowledge, listener, cancellation);
        });
        var result = await rig.SolveAsync(problem.Network, new() { Workers = 1 }, (network, settings, workers, memory) => () =>
        {
            evaluators++;
            return failing(network, settings, workers, memory)();
        });
        TestRig.AssertOptimal(problem, result);
        Assert.Equal((2, false), (evaluators, onPool));
        Assert.Contains(
            rig.Events, each => each.Exception?.Message == "out of cheese" && each.Properties.ContainsKey("Worker"));
    }

    [Fact]
    public async Task An_evaluator_that_cannot_be_made_ends_the_run_with_its_cause()
    {
        var run = rig.SolveAsync(
            problem.Network, new() { Workers = 2 }, (_, _, _, _) => () => throw new DllNotFoundException("no LP library"));
        Assert.Contains("no LP library", (await Assert.ThrowsAsync<InvalidOperationException>(() => run)).Message);
    }

    [Fact]
    public async Task Checkpoints_that_cannot_be_written_keep_the_run_and_the_earlier_file()
    {
        var (folder, moved) = (Directory.CreateDirectory(rig.PathOf("disk")), rig.PathOf("unplugged"));
        var options = new SolveOptions
        {
            Workers = 1,
            CheckpointPath = Path.Combine(folder.FullName, "run"),
            CheckpointInterval = TimeSpan.FromMilliseconds(10),
        };
        var release = new TaskCompletionSource();
        var run = rig.SolveAsync(problem.Network, options, HeldUntil(release.Task));
        await rig.LoggedAsync("Checkpoint written", times: 2);
        folder.MoveTo(moved);
        await rig.LoggedAsync("Cannot write the checkpoint");
        release.SetResult();
        TestRig.AssertOptimal(problem, await run);
        var refuge = Assert.Single((await run).Notes).Split("It is in ")[1].TrimEnd('.');
        File.Move(refuge, rig.PathOf("rescued"));
        TestRig.AssertOptimal(problem, await Solver.SolveAsync(problem.Network, new() { ResumePath = rig.PathOf("rescued") }));
        TestRig.AssertOptimal(
            problem, await Solver.SolveAsync(problem.Network, new() { ResumePath = Path.Combine(moved, "run") }));
    }

    [Fact]
    public async Task At_the_memory_limit_the_run_checkpoints_and_returns_a_result()
    {
        var release = new TaskCompletionSource();
        var options = new SolveOptions { Workers = 1, MemoryLimitMegabytes = 1, CheckpointPath = rig.PathOf("run") };
        Assert.Equal(SolveStatus.MemoryLimit, (await rig.SolveAsync(problem.Network, options, HeldUntil(release.Task))).Status);
        release.SetResult();
        TestRig.AssertOptimal(problem, await Solver.SolveAsync(problem.Network, new() { ResumePath = options.CheckpointPath }));
    }

    [Fact]
    public async Task A_run_reports_progress_snapshots_and_events_that_name_the_run_and_the_host()
    {
        var (release, reports) = (new TaskCompletionSource(), new ConcurrentQueue<SolveProgress>());
        var context = new RunContext
        {
            Log = rig.Log,
            Evaluators = HeldUntil(release.Task),
            Progress = new Collector(reports),
            Snapshot = _ => release.TrySetResult(),
            SnapshotInterval = TimeSpan.FromMilliseconds(300),
        };
        var result = await Solver.RunAsync(problem.Network, new() { Workers = 2 }, context, default)
            .WaitAsync(TestRig.Deadline);
        Assert.True(reports.Count >= 2);
        Assert.Equal((result.Bound, result.Objective), (reports.Last().Bound, reports.Last().Objective));
        Assert.Superset(new HashSet<string> { "run", "incumbent", "progress", "utilisation" }, rig.Events.Select(
            each => $"{each.Properties["Event"]}".Trim('"')).ToHashSet());
        Assert.All(rig.Events, each => Assert.True(each.Properties.ContainsKey("Run") && each.Properties.ContainsKey("Host")));
    }

    private Cluster.Working.EvaluatorSource HeldUntil(
        Task release) => TestRig.Scripted((job, knowledge, listener, cancellation) =>
    {
        release.Wait(cancellation);
        return new ToyEvaluator(problem).Run(job, knowledge, listener, cancellation);
    });

    private sealed class Collector(ConcurrentQueue<SolveProgress> reports) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => reports.Enqueue(value);
    }
}
