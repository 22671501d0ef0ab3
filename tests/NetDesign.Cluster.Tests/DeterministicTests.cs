using NetDesign.Cluster.Simulation;
using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;
using NetDesign.Evaluation;
using NetDesign.Generation;
using NetDesign.Jobs;
using NetDesign.Search;

namespace NetDesign.Tests;

public sealed class DeterministicTests
{
    /// <summary>Its tree has thousands of nodes, and design jobs keep finding better designs.</summary>
    private static readonly Network Hard = InstanceGenerator.Generate(new InstanceRecipe(12, 70, 30, 30, 0.1, 1));

    [Theory]
    [InlineData(2, 320)]
    [InlineData(40, 330)]
    public async Task Virtual_workers_prove_the_optimum_that_SCIP_finds(int workers, int firstSeed)
    {
        foreach (var seed in Enumerable.Range(firstSeed, 6))
        {
            var known = KnownOptimum.Of(RandomNetworks.Create(seed));
            known.AssertProvedBy(
                await Solver.SolveAsync(known.Network, new() { Workers = workers, Deterministic = true, Seed = seed }));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public async Task Runs_that_compete_for_the_cores_give_the_same_result(int workers)
    {
        var options = new SolveOptions { Workers = workers, Deterministic = true, NodeLimit = 200 };
        var results = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Solver.SolveAsync(Hard, options)));
        Assert.Equal(SolveStatus.NodeLimit, results[0].Status);
        Assert.True(results[0].VirtualSeconds > 0);
        Assert.Single(results.Select(Describe).Distinct());
    }

    /// <summary>The cache holds a few warm starts, so that its evictions must repeat too.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(36)]
    public async Task The_result_depends_neither_on_the_threads_nor_on_delays(int workers)
    {
        var results = new List<SolveResult>();
        foreach (var threads in new[] { 1, 5 })
        {
            var state = new SearchState(SearchStart.Prepare(Hard, new SolveOptions { Deterministic = true, NodeLimit = 160 }, TimeProvider.System));
            results.Add(
                await RunAsync(state, workers, threads, cache => new Delayed(new Evaluator(Problem.Of(Hard), state.Settings, cache))));
        }

        Assert.Single(results.Select(Describe).Distinct());
    }

    [Fact]
    public async Task Virtual_time_is_the_work_of_one_worker_and_its_messages_and_many_workers_share_it()
    {
        var problem = new ToyProblem(5, links: 9);
        var (alone, together) = (NewState(), NewState());
        var one = await RunAsync(alone, 1, 1, _ => new ToyEvaluator(problem));
        var eight = await RunAsync(together, 8, 2, _ => new ToyEvaluator(problem));
        TestRig.AssertOptimal(problem, one);
        TestRig.AssertOptimal(problem, eight);
        Assert.InRange(one.VirtualSeconds.Value / Seconds(alone), 1, 1.2);
        Assert.InRange(8 * eight.VirtualSeconds.Value / Seconds(together), 1, 2);

        SearchState NewState() => new(SearchStart.Prepare(problem.Network, new SolveOptions { Deterministic = true }, TimeProvider.System));

        static double Seconds(SearchState state) => state.Snapshot().Summary.Work * WorkUnit.Seconds;
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_recall_reaches_a_job_at_its_virtual_time_however_fast_the_job_is_computed(int threads)
    {
        const double Step = 100, FirstJob = 50_000;
        var (crews, ends) = (new List<ICrew>(), new TaskCompletionSource<long>());
        using var cluster = new VirtualCluster(2, _ => new Listening(Step), cacheBytes: 0, Serilog.Core.Logger.None);
        cluster.Start(Handle, threads);

        // The first job's end reaches the coordinator, which then recalls the second: two delays and a few messages later.
        var seconds = (await ends.Task.WaitAsync(TestRig.Deadline) - FirstJob) * WorkUnit.Seconds;
        Assert.InRange(seconds, 2 * MessageCosts.Latency, 2 * MessageCosts.Latency + 2 * MessageCosts.Message + Step * WorkUnit.Seconds);

        void Handle(object message)
        {
            if (message is CrewJoined { Crew: var crew })
            {
                crews.Add(crew);
                foreach (var (slot, budget) in new[] { (0, (long)FirstJob), (1, long.MaxValue) })
                {
                    var job = new Job { Lease = slot + 1, Kind = JobKind.Nodes, Seed = 0, WorkBudget = budget, Nodes = [], NodeBudget = 0 };
                    crew.Give(new Order(slot, job, new Knowledge(0, [], [], null, null)));
                }
            }

            if (message is Finished { Outcome.Lease: 1 })
                crews[0].Recall(1, 2);
            if (message is Finished { Outcome.Lease: 2 } recalled)
                ends.SetResult(recalled.Outcome.Work);
        }
    }

    [Fact]
    public async Task A_time_limit_stays_wall_time()
    {
        var options = new SolveOptions { Workers = 64, Deterministic = true, TimeLimit = TimeSpan.FromMilliseconds(50) };
        Assert.Equal(SolveStatus.TimeLimit, (await Solver.SolveAsync(Hard, options).WaitAsync(TestRig.Deadline)).Status);
    }

    private static string Describe(SolveResult result) =>
        $"{result.Objective} {result.Bound} {result.Nodes} {result.VirtualSeconds} {string.Join(' ', result.Workers)} "
        + string.Join(' ', result.Routes.Select(route => $"{route.Commodity}:{route.Amount}:{string.Join(',', route.Links)}"));

    /// <summary>Runs a search on a virtual cluster, with the least that a coordinator does.</summary>
    private static async Task<SolveResult> RunAsync(
        SearchState state, int workers, int threads, Func<WarmStartCache, IEvaluator> evaluator)
    {
        var (seats, done) = (new Dictionary<int, (ICrew Crew, int Slot)>(), new TaskCompletionSource<SolveResult>());
        using var cluster = new VirtualCluster(workers, evaluator, cacheBytes: 30_000, Serilog.Core.Logger.None);
        cluster.Start(Handle, threads);
        return await done.Task.WaitAsync(TestRig.Deadline);

        void Handle(object message)
        {
            if (message is CrewJoined { Crew: var crew })
                Enumerable.Range(0, crew.Size).ToList()
                    .ForEach(slot => seats[state.Join($"{crew.Name}/{slot}", crew.Name)] = (crew, slot));
            else if (message is VirtualTime time)
                state.SetVirtualTime(time.Seconds);
            else if (message is Found found)
                state.Offer(found.Design);
            else if (message is Finished finished)
                state.Accept(finished.Outcome, finished.Busy);
            else if (message is Failed failed)
                done.TrySetException(new InvalidOperationException(failed.Error));
            foreach (var (worker, job) in state.Assign())
                seats[worker].Crew.Give(new Order(seats[worker].Slot, job, state.Knowledge));
            foreach (var (worker, lease) in state.Recalls())
                seats[worker].Crew.Recall(seats[worker].Slot, lease);
            if (state.Status is not null)
                done.TrySetResult(state.Result());
        }
    }

    /// <summary>Works in steps until its budget is spent or it is recalled.</summary>
    private sealed class Listening(double step) : IEvaluator
    {
        public double WorkDone { get; private set; }

        public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
        {
            while (WorkDone < job.WorkBudget && !cancellation.IsCancellationRequested && !listener.IsRecalled())
                WorkDone += step;
            return ToyEvaluator.Nothing(job) with { Work = (long)WorkDone };
        }

        public void Dispose()
        {
        }
    }

    private sealed class Delayed(IEvaluator inner) : IEvaluator
    {
        public double WorkDone => inner.WorkDone;

        public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
        {
            Thread.Sleep(Random.Shared.Next(3));
            var outcome = inner.Run(job, knowledge, listener, cancellation);
            Thread.Sleep(Random.Shared.Next(3));
            return outcome;
        }

        public void Dispose() => inner.Dispose();
    }
}
