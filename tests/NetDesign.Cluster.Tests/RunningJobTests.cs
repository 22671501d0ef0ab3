using NetDesign.Cluster.Coordination;
using NetDesign.Cluster.Membership;
using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;
using NetDesign.Jobs;

namespace NetDesign.Tests;

/// <summary>What can happen to a job while it runs, in this process and in another.</summary>
public sealed class RunningJobTests : IDisposable
{
    private readonly TestRig rig = new();
    private readonly ToyProblem problem = new(seed: 3, links: 8);
    private readonly TaskCompletionSource testOver = new();

    public void Dispose()
    {
        testOver.SetResult();
        rig.Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_job_that_hangs_is_taken_back_and_the_only_worker_goes_on_to_the_optimum(bool isRemote)
    {
        rig.JobTimeout = TimeSpan.FromMilliseconds(500);
        var nodeJobs = 0;
        var result = await SolveAsync(isRemote, workers: 1, TestRig.Scripted((job, knowledge, listener, cancellation) =>
        {
            if (job.Kind == JobKind.Nodes && Interlocked.Increment(ref nodeJobs) == 1)
                testOver.Task.Wait(CancellationToken.None);
            return new ToyEvaluator(problem).Run(job, knowledge, listener, cancellation);
        }));
        TestRig.AssertOptimal(problem, result);
        Assert.NotEqual(0, rig.Count("Took back a Nodes job"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_running_job_hears_of_another_workers_design(bool isRemote)
    {
        var (rootRuns, heard) = (new TaskCompletionSource(), double.NaN);
        var result = await SolveAsync(isRemote, workers: 2, TestRig.Scripted((job, knowledge, listener, cancellation) =>
        {
            if (job.Kind == JobKind.Root && rootRuns.TrySetResult())
            {
                SpinWait.SpinUntil(() => listener.Cutoff < knowledge.Cutoff, TestRig.Deadline);
                heard = listener.Cutoff;
            }

            rootRuns.Task.Wait(cancellation);
            listener.Found(problem.DesignWithin(problem.Relax([]).Levels));
            return new ToyEvaluator(problem).Run(job, knowledge, listener, cancellation);
        }));
        TestRig.AssertOptimal(problem, result);
        Assert.InRange(heard, problem.Optimum * (1 - 1e-6), double.MaxValue);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_lease_is_recalled_when_a_worker_that_joins_finds_the_pool_empty(bool isRemote)
    {
        var (leaseRuns, wasRecalled) = (new TaskCompletionSource(), false);
        var evaluators = TestRig.Scripted((job, knowledge, listener, cancellation) =>
        {
            if (job.Kind == JobKind.Nodes && leaseRuns.TrySetResult())
                wasRecalled = SpinWait.SpinUntil(listener.IsRecalled, TestRig.Deadline);
            return new ToyEvaluator(problem).Run(job, knowledge, listener, cancellation);
        });
        var cluster = new ClusterSettings { Listen = new("127.0.0.1", 0), AddressPath = rig.PathOf("address") };
        var run = rig.SolveAsync(problem.Network, new() { Workers = isRemote ? 0 : 1, Method = SolveMethod.Bpc2 }, evaluators, cluster);
        await TestRig.UntilAsync(() => File.Exists(cluster.AddressPath));
        var address = HostAndPort.Parse(File.ReadAllText(cluster.AddressPath).Trim(), "address");
        var first = isRemote ? rig.WorkAsync(address, evaluators) : Task.FromResult(true);
        await leaseRuns.Task.WaitAsync(TestRig.Deadline);
        Assert.True(await rig.WorkAsync(address, evaluators) && await first);
        TestRig.AssertOptimal(problem, await run);
        Assert.True(wasRecalled);
    }

    [Fact]
    public void A_design_that_a_job_has_reported_is_left_out_of_its_outcome()
    {
        var (told, untold, reports) = (problem.DesignWithin(problem.Relax([]).Levels), problem.DesignWithin(problem.Relax([]).Levels), 0);
        var news = new DeafNews(_ => reports++);
        news.Found(told);
        var end = news.End(ToyEvaluator.Nothing(JobOf(JobKind.Design)) with { Designs = [told, untold] }, default);
        Assert.Equal(1, reports);
        Assert.Same(untold, Assert.Single(end.Outcome.Designs));
    }

    [Fact]
    public void Patience_follows_the_longest_job_and_doubles_with_each_job_that_is_taken_back()
    {
        var watch = new JobWatch(TimeSpan.FromSeconds(60), watchesRoot: true);
        Assert.Equal(61, SecondsUntilOverdue(watch, JobKind.Nodes));
        Assert.Equal(123, SecondsUntilOverdue(watch, JobKind.Design));
        watch.Given(0, JobOf(JobKind.Root));
        watch.Ended(1, TimeSpan.FromSeconds(100));
        Assert.Equal(1001, SecondsUntilOverdue(watch, JobKind.Nodes));
    }

    [Fact]
    public void The_root_has_longer_and_a_frozen_coordinator_or_a_job_that_reports_uses_up_no_patience()
    {
        var watch = new JobWatch(TimeSpan.FromSeconds(60), watchesRoot: true);
        watch.Given(0, JobOf(JobKind.Nodes));
        for (var hour = 0; hour < 100; hour++)
        {
            Assert.Empty(watch.Advance(TimeSpan.FromHours(1)));
            watch.Heard(1);
        }

        watch.Forget(0);
        Assert.Equal(1801, SecondsUntilOverdue(watch, JobKind.Root));
        Assert.Null(SecondsUntilOverdue(new JobWatch(TimeSpan.FromSeconds(1), watchesRoot: false), JobKind.Root));
    }

    private static Job JobOf(JobKind kind) =>
        new() { Lease = 1, Kind = kind, Seed = 0, WorkBudget = 1000, Nodes = [], NodeBudget = 1 };

    private static int? SecondsUntilOverdue(JobWatch watch, JobKind kind)
    {
        watch.Given(0, JobOf(kind));
        var seconds = Enumerable.Range(1, 10_000).Cast<int?>()
            .FirstOrDefault(_ => watch.Advance(TimeSpan.FromSeconds(1)).Count > 0);
        watch.Forget(0);
        return seconds;
    }

    private async Task<SolveResult> SolveAsync(bool isRemote, int workers, EvaluatorSource evaluators)
    {
        if (!isRemote)
            return await rig.SolveAsync(problem.Network, new() { Workers = workers }, evaluators);
        var (run, address) = await rig.ListenAsync(problem.Network);
        Assert.True(await rig.WorkAsync(address, evaluators, workers: workers));
        return await run;
    }

    private sealed class DeafNews(Action<Report> report) : JobNews(1, report)
    {
        public override double Cutoff => double.PositiveInfinity;

        public override bool IsRecalled() => false;
    }
}
