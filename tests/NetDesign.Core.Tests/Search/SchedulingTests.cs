using NetDesign.Jobs;
using NetDesign.Search;

namespace NetDesign.Tests.Search;

public sealed class SchedulingTests
{
    private static readonly ToyProblem Problem = new(3, links: 8);

    [Fact]
    public void One_worker_gets_a_design_job_then_the_root_then_a_probe()
    {
        var run = new ManualRun(Problem);
        run.Finish();
        Assert.Equal([JobKind.Design, JobKind.Root, JobKind.Probe, JobKind.Nodes], run.Jobs.Take(4).Select(job => job.Kind));
    }

    [Fact]
    public void Other_workers_look_for_designs_while_the_root_runs_and_nothing_waits_behind_it()
    {
        var state = new SearchState(SearchStart.Prepare(Problem.Network, new SolveOptions(), new ManualClock()));
        foreach (var name in new[] { "a", "b", "c" })
            state.Join(name, "here");
        Assert.Equal([JobKind.Design, JobKind.Root, JobKind.Design], state.Assign().Select(assignment => assignment.Job.Kind));
    }

    [Fact]
    public void The_thesis_methods_get_only_the_root_and_nodes()
    {
        var run = new ManualRun(Problem, new SolveOptions { Method = SolveMethod.Bc });
        run.Finish();
        Assert.Equal([JobKind.Root, JobKind.Nodes], run.Jobs.Select(job => job.Kind).Distinct());
    }

    [Theory]
    [InlineData(3, 2)]
    [InlineData(50, 4)]
    public void Nodes_are_prefetched_only_from_a_wide_pool(int open, int jobs) =>
        Assert.Equal(jobs, AfterRoot(open).Assign().Count);

    [Fact]
    public void A_crash_blames_the_running_lease_and_not_the_prefetched_one()
    {
        var state = AfterRoot(50);
        var running = state.Assign().First(assignment => assignment.Worker == 0).Job;
        state.Leave(0, crashed: true);
        Assert.Equal(running.Nodes.Select(node => node.Bound), state.Snapshot().Nodes.Where(node => node.Strikes > 0)
            .Select(node => node.Bound));
    }

    [Fact]
    public void The_jobs_of_one_worker_do_not_depend_on_the_clock()
    {
        var (steady, jumpy) =
            (new ManualRun(Problem, new SolveOptions { Seed = 4 }), new ManualRun(Problem, new SolveOptions { Seed = 4 }));
        var random = new Random(1);
        steady.Finish();
        jumpy.Finish(_ => (jumpy.Clock.Now += TimeSpan.FromSeconds(random.Next(100))) < TimeSpan.Zero);
        Assert.Equal(steady.Jobs.Select(job => job with { Nodes = null }), jumpy.Jobs.Select(job => job with { Nodes = null }));
    }

    [Fact]
    public void A_level_bound_becomes_a_fixing_when_the_cutoff_falls_to_it_and_other_knowledge_stays_the_same_object()
    {
        var run = new ManualRun(Problem);
        var probe = run.Until(JobKind.Probe);
        var bound = (run.State.Knowledge.Cutoff + Problem.Optimum) / 2;
        LevelBound[] bounds = [new(new(0, 0, 0), bound), new(new(0, 1, 1), bound), new(new(1, 0, 0), Problem.Optimum / 2)];
        run.State.Accept(ToyEvaluator.Nothing(probe) with { LevelBounds = bounds }, default);
        var before = run.State.Knowledge;
        Assert.Empty(before.Fixings);

        var best = new ManualRun(Problem);
        best.Finish();
        run.State.Offer(best.State.Snapshot().Summary.Incumbent);
        Assert.Equal([new LevelRange(0, 0, 1)], run.State.Knowledge.Fixings);
        Assert.Equal(bound, run.State.Snapshot().Summary.Discarded);
        Assert.Same(before.Guide, run.State.Knowledge.Guide);
        Assert.Same(before.Pseudocosts, run.State.Knowledge.Pseudocosts);
    }

    [Fact]
    public void Elites_are_few_distinct_and_cheapest_first()
    {
        var run = new ManualRun(Problem);
        run.Finish();
        var elites = run.State.Knowledge.Elites;
        Assert.InRange(elites.Length, 2, 6);
        Assert.Equal(run.State.Progress().Objective, elites[0].Cost);
        Assert.Equal(elites.OrderBy(elite => elite.Cost).DistinctBy(elite => string.Join(',', elite.Levels)), elites);
    }

    [Theory]
    [InlineData(0.1, EffortShare.LeastShare)]
    [InlineData(3, 0.26)]
    [InlineData(100, EffortShare.MostShare)]
    [InlineData(double.PositiveInfinity, EffortShare.MostShare)]
    public void Design_jobs_get_the_effort_that_costs_the_bound_a_tenth_of_the_gap(double gap, double share)
    {
        // The bound is the logarithm of the work, so a share of 0.26 lowers it by -ln(0.74) = 0.3.
        var effort = new EffortShare();
        for (long work = 2000; work < 1_000_000; work += 1000)
        {
            effort.Worked(1000, work);
            effort.BoundRose(Math.Log(work) - Math.Log(work - 1000));
        }

        Assert.Equal(share, effort.DesignShare(gap), 0.01);
    }

    [Fact]
    public void Where_leased_nodes_start_cold_each_keeps_more_of_its_subtree()
    {
        Assert.True(WorkPerLeasedNode(areCold: true) > 2.5 * WorkPerLeasedNode(areCold: false));

        static double WorkPerLeasedNode(bool areCold)
        {
            var (state, share) = (AfterRoot(5000), 0.0);
            for (var lease = 0; lease < 300; lease++)
            {
                var job = state.NextJob(0);
                share = (double)job.WorkBudget / job.Nodes.Length;
                var work = ToyEvaluator.Nothing(job) with { Work = job.WorkBudget, NodesEvaluated = job.WorkBudget / 1000 };
                state.Accept(work with { ColdStarts = areCold ? job.Nodes.Length : 0 }, default);
            }

            return share;
        }
    }

    [Fact]
    public void Most_of_many_workers_stay_free_for_the_first_nodes()
    {
        var state = new SearchState(SearchStart.Prepare(Problem.Network, new SolveOptions(), new ManualClock()));
        for (var worker = 0; worker < 64; worker++)
            state.Join($"{worker}", "here");
        var designs = state.Assign().Select(assignment => assignment.Job).Where(job => job.Kind == JobKind.Design).ToList();
        Assert.Equal(10, designs.Count);
        state.Release(designs[0].Lease);
        Assert.Equal(JobKind.Design, Assert.Single(state.Assign()).Job.Kind);
    }

    [Fact]
    public void A_lease_is_short_while_others_wait_for_its_nodes()
    {
        Assert.True(BudgetAfterOneLease(open: 5000) > 4 * BudgetAfterOneLease(open: 2));

        static long BudgetAfterOneLease(int open)
        {
            var state = AfterRoot(open);
            state.Accept(ToyEvaluator.Nothing(state.NextJob(0)) with { Work = 1_000_000, NodesEvaluated = 1000 }, default);
            return state.NextJob(0).WorkBudget;
        }
    }

    [Fact]
    public void One_lease_is_recalled_for_each_idle_worker_the_oldest_first()
    {
        var state = AfterRoot(2);
        var jobs = state.Assign();
        Assert.Empty(state.Recalls());
        foreach (var (worker, job) in jobs)
        {
            state.Join("late", "there");
            Assert.Empty(state.Assign());
            Assert.Equal([new Recall(worker, job.Lease)], state.Recalls());
            Assert.Empty(state.Recalls());
        }
    }

    [Fact]
    public void Design_jobs_get_little_effort_when_a_proof_is_near()
    {
        var problem = new ToyProblem(1, links: 10);
        var best = new ManualRun(problem).Finish();
        var (run, jobs) = (new ManualRun(problem, new SolveOptions { Start = best }), new List<(JobKind Kind, long Work)>());
        while (run.State.Assign() is [{ Job: var job }])
        {
            var outcome = run.Evaluate(job);
            jobs.Add((job.Kind, outcome.Work));
            run.State.Accept(outcome, default);
        }

        var later = jobs[(jobs.Count / 3)..];
        Assert.InRange(later.Where(job => job.Kind == JobKind.Design)
            .Sum(job => job.Work) / later.Sum(job => (double)job.Work), 0.02, 0.22);
    }

    /// <summary>Two idle workers, and a root that has left this many open nodes.</summary>
    private static SearchState AfterRoot(int open)
    {
        var state = new SearchState(SearchStart.Prepare(Problem.Network, new SolveOptions { Method = SolveMethod.Bpc2 }, new ManualClock()));
        state.Join("a", "here");
        state.Join("b", "here");
        var root = Assert.Single(state.Assign()).Job;
        var outcome = new ToyEvaluator(Problem).Run(root, state.Knowledge, null, CancellationToken.None);
        var leaves = Enumerable.Range(1, open).Select(bound => new Descendant(0, [], bound, 1, 0, true));
        state.Accept(outcome with { Descendants = [.. leaves] }, default);
        return state;
    }
}
