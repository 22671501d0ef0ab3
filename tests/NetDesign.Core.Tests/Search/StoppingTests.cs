using NetDesign.Jobs;
using NetDesign.Search;

namespace NetDesign.Tests.Search;

public sealed class StoppingTests
{
    private static readonly ToyProblem Problem = new(3, links: 8);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(16)]
    public void Any_number_of_workers_finds_the_enumerated_optimum(int workers)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var problem = new ToyProblem(seed);
            var result = Solve(problem, new SolveOptions { Workers = workers });
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(problem.Optimum, result.Objective.Value, 1e-6 * problem.Optimum);
            Assert.Equal(problem.Relax([]).Bound, result.RootBound);
            Assert.Equal(result.Nodes, result.Workers.Sum(worker => worker.Nodes));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void An_upper_bound_gives_cutoff_only_when_nothing_beats_it(double gap)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var problem = new ToyProblem(seed);
            var above = Solve(problem, new SolveOptions { UpperBound = problem.Optimum * 1.0001, Gap = gap, Method = SolveMethod.Bpc2 });
            Assert.True(above.Status is SolveStatus.Optimal or SolveStatus.GapLimit && above.Objective < problem.Optimum * 1.0001);
            var below = Solve(problem, new SolveOptions { UpperBound = problem.Optimum * 0.9999, Gap = gap, Method = SolveMethod.Bpc2 });
            Assert.Equal(SolveStatus.Cutoff, below.Status);
            Assert.InRange(below.Bound, problem.Optimum * 0.9999 * (1 - 1e-6), problem.Optimum * (1 + 1e-12));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void A_node_limit_is_reached_and_never_passed(int workers)
    {
        foreach (var limit in new[] { 0, 1, 2, 3, 10, 41 })
        {
            var result = Solve(Problem, new SolveOptions { Workers = workers, NodeLimit = limit });
            Assert.Equal(SolveStatus.NodeLimit, result.Status);
            Assert.InRange(result.Nodes, limit - 1, limit);
            Assert.NotNull(result.Objective);
        }
    }

    [Theory]
    [InlineData(true, SolveMethod.Auto)]
    [InlineData(false, SolveMethod.RootHeuristic)]
    public void A_run_of_the_root_alone_has_one_job_and_says_node_limit(bool rootOnly, SolveMethod method)
    {
        var run = new ManualRun(Problem, new SolveOptions { RootOnly = rootOnly, Method = method });
        var result = run.Finish();
        Assert.Equal(JobKind.Root, Assert.Single(run.Jobs).Kind);
        Assert.Equal((SolveStatus.NodeLimit, Problem.Relax([]).Bound), (result.Status, result.RootBound));
    }

    [Fact]
    public void A_run_of_the_root_alone_does_not_end_on_an_interim_bound()
    {
        var run = new ManualRun(Problem, new SolveOptions { RootOnly = true, Gap = 0.5 });
        var root = run.Until(JobKind.Root);
        var (bound, levels) = Problem.Relax([]);
        run.State.Offer(Problem.DesignWithin(levels));
        run.State.Prove(root.Lease, 0.9 * bound);
        Assert.Null(run.State.Status);
        run.State.Accept(run.Evaluate(root), default);
        Assert.Equal((SolveStatus.GapLimit, bound), (run.State.Status, run.State.Result().RootBound));
    }

    [Fact]
    public void The_time_limit_keeps_the_interim_bound_of_an_unfinished_root()
    {
        var run = new ManualRun(Problem, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(5) });
        run.State.Prove(run.Until(JobKind.Root).Lease, 123);
        run.Clock.Now = TimeSpan.FromSeconds(4.9);
        Assert.Null(run.State.Status);
        run.Clock.Now = TimeSpan.FromSeconds(5);
        var result = run.State.Result();
        Assert.Equal((SolveStatus.TimeLimit, 123, null), (result.Status, result.Bound, result.RootBound));
    }

    [Fact]
    public void The_search_turns_depth_first_near_the_memory_limit_and_stops_at_it()
    {
        var run = new ManualRun(Problem, new SolveOptions { MemoryLimitMegabytes = 100 });
        foreach (var (megabytes, depthFirst) in new[] { (75, false), (85, true), (75, true), (60, false) })
        {
            run.State.ReportMemory(megabytes << 20);
            var job = run.Until(JobKind.Nodes);
            Assert.Equal(depthFirst, job.DepthFirst);
            run.State.Accept(run.Evaluate(job), default);
        }

        run.State.ReportMemory(100 << 20);
        Assert.Equal(SolveStatus.MemoryLimit, run.State.Status);
        Assert.Empty(run.State.Assign());
    }

    [Fact]
    public void Depth_first_search_keeps_fewer_nodes_open()
    {
        var problem = new ToyProblem(5, links: 9);
        Assert.InRange(MostOpen(90), 1, MostOpen(0) / 2);

        long MostOpen(int megabytes)
        {
            var most = 0L;
            var options = new SolveOptions { MemoryLimitMegabytes = 100, Method = SolveMethod.Bpc2, Workers = 2 };
            var result = SerialSolver.Solve(problem.Network, options, _ => new ToyEvaluator(problem), state =>
            {
                state.ReportMemory(megabytes << 20);
                most = Math.Max(most, state.Progress().OpenNodes);
            });
            Assert.Equal(problem.Optimum, result.Objective.Value, 1e-6 * problem.Optimum);
            return most;
        }
    }

    [Fact]
    public void Too_little_capacity_is_infeasible()
    {
        var result = Solve(new ToyProblem(1, load: 1.01), new SolveOptions());
        Assert.Equal((SolveStatus.Infeasible, double.PositiveInfinity, null), (result.Status, result.Bound, result.Objective));
    }

    [Fact]
    public void Commodities_without_a_path_are_named_before_any_job()
    {
        ModuleType[] modules = [new(10, 1)];
        var network = new Network(
            [new Site("a"), new Site("b"), new Site("c"), new Site("d")],
            [
                new Link("ab", 0, 1, modules) { CommodityLimits = [9, 0, 9, 9, 9] },
                new Link("ac", 0, 2, modules) { MaxModules = 0 },
                new Link("da", 3, 0, []) { ExistingCapacity = 5, Direction = LinkDirection.Undirected },
            ],
            [new("fine", 0, 1, 1), new("barred", 0, 1, 1), new("uphill", 1, 0, 1), new("unbuilt", 0, 2, 1), new("backwards", 0, 3, 1)]);
        var result = new SearchState(SearchStart.Prepare(network, new SolveOptions(), new ManualClock())).Result();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Equal(["barred", "uphill", "unbuilt"], result.Notes.Select(note => note.Split('\'')[1]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void A_network_with_nothing_to_route_is_optimal_at_its_constant_cost(double constant)
    {
        var network = new Network([new Site("a"), new Site("b")], [], [new("none", 0, 1, 0), new("local", 1, 1, 5)], constant);
        var result = new SearchState(SearchStart.Prepare(network, new SolveOptions(), new ManualClock())).Result();
        Assert.Equal((SolveStatus.Optimal, constant, constant), (result.Status, result.Objective, result.Bound));
    }

    [Fact]
    public void A_start_design_is_the_first_incumbent()
    {
        var start = Solve(Problem, new SolveOptions());
        var run = new ManualRun(Problem, new SolveOptions { Start = start });
        Assert.Equal(start.Objective, run.State.Progress().Objective);
        Assert.Equal(JobKind.Root, Assert.Single(run.State.Assign()).Job.Kind);
    }

    [Fact]
    public void Utilisation_is_busy_time_over_time_in_the_run() =>
        Assert.Equal(0.5, Assert.Single(new ManualRun(Problem).Finish().Workers).Utilisation, 1e-9);

    [Fact]
    public void A_start_that_is_out_of_time_neither_presolves_nor_looks_at_each_failure()
    {
        var chain = new NetworkBuilder().AddLink("ab", "A", "B", [new(10, 1)]).AddLink("bc", "B", "C", [new(10, 1)])
            .AddLink("cd", "C", "D", [new(10, 1)]).AddCommodity("ac", "A", "C", amount: 5).Build();
        var fragile = chain.WithRequirements(new Requirements { Survive = Survivability.Links });
        Assert.NotEmpty(Start(chain, seconds: 1).Presolved.Steps);
        Assert.Empty(Start(chain, seconds: 0).Presolved.Steps);
        Assert.Equal(SolveStatus.Infeasible, new SearchState(Start(fragile, seconds: 1)).Status);
        Assert.Equal(SolveStatus.TimeLimit, new SearchState(Start(fragile, seconds: 0)).Status);

        static SearchStart Start(Network network, int seconds) =>
            SearchStart.Prepare(network, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(seconds) }, new ManualClock(), presolve: true);
    }

    [Theory]
    [InlineData("runs on")]
    [InlineData("throws")]
    [InlineData("loses its worker")]
    public void Utilisation_counts_a_job_that_has_given_no_outcome(string fate)
    {
        var clock = new ManualClock();
        var state = new SearchState(SearchStart.Prepare(Problem.Network, new SolveOptions(), clock));
        var worker = state.Join("only", "here");
        clock.Now += TimeSpan.FromSeconds(1);
        var job = state.NextJob(worker);
        clock.Now += TimeSpan.FromSeconds(3);
        if (fate == "throws")
            state.Fail(job.Lease, ManualRun.ErrorText);
        if (fate == "loses its worker")
            state.Leave(worker, crashed: true);
        Assert.Equal(0.75, Assert.Single(state.Result().Workers).Utilisation, 1e-9);
    }

    [Fact]
    public void A_prefetched_job_counts_from_the_end_of_the_job_before_it()
    {
        var roster = new WorkerRoster();
        var worker = roster.Join("only", "here", 0);
        Lease first = new(1, worker, default, []), second = new(2, worker, default, []);
        roster.Hold(first, 2);
        roster.Hold(second, 3);
        Assert.Equal(2.0 / 4, roster.Results(4)[0].Utilisation, 1e-9);
        roster.Drop(first, 6);
        roster.Credit(worker, 1, TimeSpan.FromSeconds(3));
        Assert.Equal((3.0 + 4) / 10, roster.Results(10)[0].Utilisation, 1e-9);
    }

    [Fact]
    public void The_history_stays_bounded_and_keeps_its_ends()
    {
        var history = new History([]);
        for (var second = 1; second <= 50_000; second++)
            history.Record(second, second, 1e6 - second);
        var points = history.Until(60_000);
        Assert.InRange(points.Length, 100, History.MostPoints);
        Assert.Equal((new HistoryPoint(1, 1, 999_999), new HistoryPoint(60_000, 50_000, 950_000)), (points[0], points[^1]));
    }

    private static SolveResult Solve(ToyProblem problem, SolveOptions options) =>
        SerialSolver.Solve(problem.Network, options, _ => new ToyEvaluator(problem));
}
