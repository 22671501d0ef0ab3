using System.Collections.Concurrent;
using NetDesign.Cluster.Hosting;
using NetDesign.Cluster.Membership;
using NetDesign.Cluster.Working;
using NetDesign.Jobs;
using NetDesign.Verification;

namespace NetDesign.Tests;

/// <summary>A coordinator and worker processes, each with its own actor system and port, inside the test's process.</summary>
public sealed class RemoteWorkerTests : IDisposable
{
    private readonly TestRig rig = new();
    private readonly ToyProblem problem = new(seed: 3, links: 8);

    public void Dispose() => rig.Dispose();

    [Fact]
    public async Task A_remote_worker_proves_a_survivable_design()
    {
        var network = RandomNetworks.Create(3, size: 7, Features.Undirected | Features.ModuleMixes | Features.SetupCosts)
            .WithRequirements(new() { Survive = Survivability.Links });
        var (run, address) = await rig.ListenAsync(network, new ClusterSettings());
        Assert.True(await rig.WorkAsync(address, Evaluators.SharingOneCache, new ClusterSettings(), workers: 2));
        Assert.NotNull((await run).Objective);
        KnownOptimum.Of(network).AssertProvedBy(await run);
    }

    [Fact]
    public async Task An_instance_a_guide_and_a_design_far_above_the_frame_size_arrive_whole_over_tls()
    {
        RunCertificate.Create(rig.PathOf("run.pem"));
        var tls = new ClusterSettings { CertificatePath = rig.PathOf("run.pem") };
        var idle = Enumerable.Range(0, 100_000).Select(index => new Commodity($"idle {index}", 0, 1, 0));
        var network = new Network(problem.Network.Nodes, problem.Network.Links, [.. problem.Network.Commodities, .. idle]);
        var multipliers = Enumerable.Range(0, 600_000).Select(index => (float)index).ToArray();
        var (commodities, guides) = (0, new ConcurrentDictionary<float[], bool>());
        var bulky = TestRig.Scripted((job, knowledge, _, cancellation) =>
        {
            if (knowledge.Guide is { } guide)
                guides[guide.Multipliers] = true;
            var outcome = new ToyEvaluator(problem).Run(job, knowledge, null, cancellation);
            return outcome with
            {
                Guide = outcome.Guide is null ? null : outcome.Guide with { Multipliers = multipliers },
                Designs = job.Kind == JobKind.Design && knowledge.Elites.Length > 0
                    ? []
                    : [.. outcome.Designs.Select(InSlivers)],
            };
        });
        var (run, address) = await rig.ListenAsync(network, tls);
        EvaluatorSource counting = (received, settings, workers, memory) =>
        {
            commodities = received().Commodities.Count;
            return bulky(received, settings, workers, memory);
        };
        var worker = rig.WorkAsync(address with { Host = "localhost" }, counting, tls, workers: 2);
        TestRig.AssertOptimal(problem, await run);
        Assert.True(await worker);
        Assert.Equal(100_001, commodities);

        // The design came in thousands of slivers, which the result merges. With one missing it would not carry the demand.
        Assert.Null(ResultVerifier.Verify(network, await run));

        // Once a process, however many jobs and workers use it.
        Assert.True(Assert.Single(guides.Keys).AsSpan().SequenceEqual(multipliers));
    }

    [Fact]
    public async Task An_outcome_that_is_lost_with_its_connection_is_sent_again_and_no_job_runs_twice()
    {
        File.WriteAllText(rig.PathOf("patient.conf"), "netdesign.failure-timeout = 10 m");
        var patient = new ClusterSettings { ConfigPath = rig.PathOf("patient.conf") };
        var (run, address) = await rig.ListenAsync(problem.Network, patient);
        using var relay = new Relay(address.Port);
        var roots = 0;
        var worker = rig.WorkAsync(address with { Host = Relay.Host }, cluster: patient, evaluators: TestRig.Scripted((job, knowledge, listener, cancellation) =>
        {
            var outcome = new ToyEvaluator(problem).Run(job, knowledge, listener, cancellation);
            if (job.Kind != JobKind.Root || roots++ > 0)
                return outcome;
            relay.Swallow();
            return outcome with { Guide = outcome.Guide with { Multipliers = new float[50_000] } };
        }));
        await TestRig.UntilAsync(() => relay.BytesSwallowed > 200_000);
        relay.Mend();
        TestRig.AssertOptimal(problem, await run);
        Assert.True(await worker);
        Assert.Equal((1, 1, 0), (roots, rig.Count("joined the run with"), rig.Count("Lost")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_worker_joins_through_a_mapped_port(bool withTls)
    {
        RunCertificate.Create(rig.PathOf("run.pem"));
        var cluster = new ClusterSettings { CertificatePath = withTls ? rig.PathOf("run.pem") : null };
        var (run, address) = await rig.ListenAsync(problem.Network, cluster);
        using var relay = new Relay(address.Port, isMapped: true);
        Assert.True(await rig.WorkAsync(new HostAndPort(Relay.Host, relay.Port), TestRig.Toy(problem), cluster));
        TestRig.AssertOptimal(problem, await run);
        Assert.Equal(0, rig.Count("Lost"));
    }

    [Fact]
    public async Task Members_come_up_without_workers_calling_each_other()
    {
        var (run, address) = await rig.ListenAsync(problem.Network);
        var idle = TestRig.Scripted((job, _, _, cancellation) =>
        {
            cancellation.WaitHandle.WaitOne();
            return ToyEvaluator.Nothing(job);
        });

        // Each comes up only when all before it have heard of it, which takes some rounds of gossip.
        List<Task> workers = [];
        while (workers.Count < 4)
        {
            workers.Add(rig.WorkAsync(address, idle));
            await rig.LoggedAsync("Leader is moving node [akka.tcp://netdesign@worker", times: workers.Count);
        }

        Assert.DoesNotContain(
            rig.Events, each => $"{each.Exception} {each.RenderMessage(null)}".Contains("do not connect to each other"));
        rig.Interrupt();
        await Task.WhenAll([run, .. workers]);
    }

    [Fact]
    public async Task A_worker_that_leaves_hands_in_its_job_and_is_not_counted_as_lost()
    {
        var (run, address) = await rig.ListenAsync(problem.Network);
        using var leave = new CancellationTokenSource();
        var leaving = TestRig.Scripted((job, _, _, cancellation) =>
        {
            leave.Cancel();
            cancellation.WaitHandle.WaitOne();
            return ToyEvaluator.Nothing(job) with { Designs = [problem.DesignWithin(problem.Relax([]).Levels)] };
        });
        Assert.True(await rig.WorkAsync(new WorkerOptions(address) { Workers = 1, Evaluators = leaving }, leave.Token));
        await rig.LoggedAsync("left the run");
        await rig.LoggedAsync("New best design");
        var successor = rig.WorkAsync(address, TestRig.Toy(problem));
        TestRig.AssertOptimal(problem, await run);
        Assert.True(await successor);
        Assert.Equal(0, rig.Count("Lost"));
    }

    [Fact]
    public async Task A_process_whose_evaluators_cannot_start_leaves_before_it_harms_the_run()
    {
        var (run, address) = await rig.ListenAsync(problem.Network);
        Assert.False(
            await rig.WorkAsync(address, (_, _, _, _) => () => throw new DllNotFoundException("no LP library"), workers: 4));
        var healthy = rig.WorkAsync(address, TestRig.Toy(problem));
        TestRig.AssertOptimal(problem, await run);
        Assert.True(await healthy);
        Assert.NotEqual(0, rig.Count("no LP library"));
    }

    private static Design InSlivers(Design design) =>
        design with { Routes = [.. design.Routes.SelectMany(route => Enumerable.Repeat(route with { Amount = route.Amount / 4096 }, 4096))] };
}
