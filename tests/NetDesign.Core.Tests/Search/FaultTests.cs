using NetDesign.Jobs;
using NetDesign.Search;

namespace NetDesign.Tests.Search;

public sealed class FaultTests
{
    [Fact]
    public void The_bound_stays_valid_and_the_optimum_is_found_in_1500_schedules_of_faults()
    {
        var path = Path.GetTempFileName();
        var faults = new List<KeyValuePair<string, int>>();
        try
        {
            for (var seed = 0; seed < 1500; seed++)
            {
                var problem = new ToyProblem(seed, load: seed % 50 == 0 ? 1.1 : 0.45);
                var method = seed % 7 == 0 ? SolveMethod.Bpc2 : SolveMethod.Auto;
                var options = new SolveOptions { Seed = seed, Gap = seed % 5 == 1 ? 0.01 : 0, Method = method };
                var schedule = new FaultSchedule(seed, problem, options, path);
                var result = schedule.Run();
                faults.AddRange(schedule.Faults);
                var right = double.IsFinite(problem.Optimum)
                    ? result.Status is SolveStatus.Optimal or SolveStatus.GapLimit && result.Gap <= options.Gap + 2e-9
                        && result.Objective >= problem.Optimum * (1 - 1e-12)
                        && result.Objective * (1 - options.Gap - 2e-9) <= problem.Optimum
                    : result.Status == SolveStatus.Infeasible;
                Assert.True(right, $"Seed {seed}: {result.Status} at {result.Objective}, optimum {problem.Optimum}.");
            }
        }
        finally
        {
            File.Delete(path);
        }

        foreach (var (fault, count) in faults.AggregateBy(fault => fault.Key, 0, (sum, fault) => sum + fault.Value))
        {
            TestContext.Current.TestOutputHelper.WriteLine($"{fault}: {count}");
            Assert.True(count >= 50, $"The schedules had only {count} of: {fault}.");
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_node_that_always_fails_is_set_aside_reported_and_kept_in_the_bound(bool byCrash)
    {
        var problem = new ToyProblem(3);
        var run = new ManualRun(problem);
        SearchNode poison = null;
        run.Finish(job =>
        {
            poison ??= job.Nodes.FirstOrDefault(node => node.Depth >= 2);
            return poison is not null && job.Nodes.Any(node => node.Decisions.ToHashSet().SetEquals(poison.Decisions));
        }, byCrash);

        var result = run.State.Result();
        Assert.Equal((SolveStatus.Exhausted, poison.Bound), (result.Status, result.Bound));
        Assert.Equal(1, run.State.Progress().OpenNodes);
        Assert.Contains(result.Notes, note => note.Contains("set aside"));
        Assert.InRange(run.Failures, 3, FailurePolicy.StrikesToGiveUp);
    }

    [Fact]
    public void A_node_whose_machines_fail_six_times_in_a_row_is_still_searched()
    {
        var run = new ManualRun(new ToyProblem(3));
        run.Finish(job => job.Kind == JobKind.Nodes && run.Failures < 6, byCrash: true);
        Assert.Equal((6, SolveStatus.Optimal), (run.Failures, run.State.Status));
    }

    [Fact]
    public void A_root_that_always_fails_ends_the_run_with_its_error()
    {
        var run = new ManualRun(new ToyProblem(3));
        run.Finish(job => job.Kind == JobKind.Root, byCrash: false);
        Assert.Equal((3, SolveStatus.Interrupted), (run.Failures, run.State.Status));
        Assert.Contains(ManualRun.ErrorText, run.State.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Design_and_probe_jobs_that_always_fail_are_dropped(bool byCrash)
    {
        var run = new ManualRun(new ToyProblem(3, links: 9));
        run.Finish(job => job.Kind is JobKind.Design or JobKind.Probe, byCrash);
        Assert.Equal(SolveStatus.Optimal, run.State.Status);
        Assert.InRange(run.Jobs.Count(job => job.Kind == JobKind.Design), 1, FailurePolicy.StrikesToGiveUp);
        Assert.Contains(run.State.Notes, note => note.Contains("without design jobs"));
    }

    [Fact]
    public void A_host_that_dies_with_many_design_jobs_does_not_end_design_jobs()
    {
        var state = new SearchState(SearchStart.Prepare(new ToyProblem(3).Network, new SolveOptions(), new ManualClock()));
        var workers = Enumerable.Range(0, 512).Select(number => state.Join($"{number}", "host")).ToList();
        Assert.Equal(24, state.Assign().Count(assignment => assignment.Job.Kind == JobKind.Design));
        workers.ForEach(worker => state.Leave(worker, crashed: true));
        state.Join("a", "other");
        state.Join("b", "other");
        Assert.Equal([JobKind.Root, JobKind.Design], state.Assign().Select(assignment => assignment.Job.Kind));
    }

    [Fact]
    public void A_process_in_which_every_job_throws_does_not_keep_the_others_from_the_optimum()
    {
        var problem = new ToyProblem(3, links: 8);
        var state = new SearchState(SearchStart.Prepare(problem.Network, new SolveOptions(), new ManualClock()));
        var broken = Enumerable.Range(0, 8).Select(number => state.Join($"broken-{number}", "broken")).ToList();
        state.Join("healthy", "healthy");
        var held = new Queue<Job>();
        for (var step = 0; step < 100_000 && state.Status is null; step++)
        {
            var assignments = state.Assign();
            foreach (var (worker, job) in assignments)
            {
                if (broken.Contains(worker))
                    state.Fail(job.Lease, "no library");
                else
                    held.Enqueue(job);
            }

            // Errors come back at once, so the healthy worker finishes a job only when no more are handed out.
            if (assignments.Count == 0)
                state.Accept(
                    new ToyEvaluator(problem).Run(held.Dequeue(), state.Knowledge, null, CancellationToken.None), default);
        }

        Assert.Equal(SolveStatus.Optimal, state.Status);
        Assert.Contains(state.Notes, note => note.Contains("'broken' gets few jobs"));
        Assert.DoesNotContain(state.Notes, note => note.Contains("without design jobs"));
    }

    [Fact]
    public void A_run_in_which_every_node_fails_ends_with_the_error()
    {
        var run = new ManualRun(new ToyProblem(3));
        var many = Enumerable.Repeat(new Descendant(0, [], 1, 1, 0, true), 5 * FailurePolicy.MostSetAside);
        run.State.Accept(run.Evaluate(run.Until(JobKind.Root)) with { Descendants = [.. many] }, default);
        run.Finish(_ => true);
        Assert.Contains(ManualRun.ErrorText, run.State.Error);
        Assert.Equal(5 * FailurePolicy.MostSetAside, run.State.Progress().OpenNodes);
    }

    [Fact]
    public void An_outcome_that_breaks_the_rules_leaves_its_nodes_open()
    {
        var run = new ManualRun(new ToyProblem(3));
        var job = run.Until(JobKind.Nodes);
        run.State.Accept(ToyEvaluator.Nothing(job) with { Descendants = [new Descendant(7, [], 1e9, 1, 0, true)] }, default);
        Assert.Equal(job.Nodes[0].Bound, run.State.Bound);
        run.Finish();
        Assert.Equal(SolveStatus.Optimal, run.State.Status);
    }

    [Fact]
    public void A_design_that_fails_the_check_is_not_used()
    {
        var problem = new ToyProblem(3);
        var state = new ManualRun(problem).State;
        state.Offer(problem.DesignWithin(problem.Relax([]).Levels) with { Levels = new int[problem.Modules.Length] });
        Assert.Null(state.Progress().Objective);
        Assert.Contains("rejected", Assert.Single(state.Notes));
    }

    [Fact]
    public void A_repeated_outcome_changes_nothing()
    {
        var run = new ManualRun(new ToyProblem(3));
        var outcome = run.Evaluate(run.Until(JobKind.Nodes));
        run.State.Accept(outcome, default);
        var (progress, knowledge) = (run.State.Progress(), run.State.Knowledge);
        run.State.Accept(outcome, default);
        Assert.Equal(progress, run.State.Progress());
        Assert.Same(knowledge, run.State.Knowledge);
    }
}
