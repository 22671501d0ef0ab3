using NetDesign.Jobs;
using NetDesign.Search;
using NetDesign.Tests;

namespace NetDesign.Benchmarks.Search;

/// <summary>What the coordinator spends on messages, in seconds, sending and receiving included.</summary>
/// <param name="Lease">For a job and its outcome, whatever their size.</param>
/// <param name="LeasedNode">For each node in a job.</param>
/// <param name="Descendant">For each node in an outcome.</param>
/// <param name="Knowledge">For sending new pseudocosts to one process.</param>
/// <param name="Latency">The one-way delay of a message, during which the coordinator is free.</param>
internal sealed record MessageCosts(double Lease, double LeasedNode, double Descendant, double Knowledge, double Latency);

/// <summary>Figures for a stretch of virtual time. The first three are shares of that time; the rest are per second.</summary>
internal sealed record Stretch(double Utilisation, double OnNodes, double Coordinator, double Leases, double PoolGrowth);

/// <summary>The real search state in virtual time, with a coordinator that does one thing at a time.</summary>
internal sealed class ClusterSimulation
{
    private readonly ManualClock clock = new();
    private readonly PriorityQueue<Outcome, double> arriving = new();
    private readonly List<(double Start, double End, JobKind Kind)> jobs = [];
    private readonly SyntheticTree tree;
    private readonly MessageCosts costs;
    private readonly SearchState state;
    private readonly int workersPerProcess;
    private readonly double[] workerFree;
    private readonly Pseudocosts?[] sent;
    private double now;
    private double coordinatorBusy;

    public ClusterSimulation(int workers, int workersPerProcess, double gap, SyntheticTree tree, MessageCosts costs)
    {
        (this.workersPerProcess, this.tree, this.costs) = (workersPerProcess, tree, costs);
        (workerFree, sent) = (new double[workers], new Pseudocosts?[workers]);
        state = new SearchState(SyntheticTree.Network, new SolveOptions { UpperBound = SyntheticTree.RootBound + gap }, clock);
        for (var worker = 0; worker < workers; worker++)
            state.Join($"{worker}", $"{worker / workersPerProcess}");
    }

    public long OpenNodes => state.Progress().OpenNodes;

    public void RunShortOfMemory() => state.ReportMemory(state.MemoryLimitBytes - 1);

    public Stretch Advance(double seconds)
    {
        var (start, busyBefore, jobsBefore, openBefore) = (now, coordinatorBusy, jobs.Count, OpenNodes);
        while (now < start + seconds)
        {
            foreach (var (worker, job) in state.Assign())
                Send(worker, job);
            if (state.Status is not null || !arriving.TryDequeue(out var outcome, out var arrival))
                throw new InvalidOperationException("The simulated tree was finished; make it deeper.");
            now = Math.Max(now, arrival);

            // A real outcome also carries the ancestors of its leaves, about one for each.
            Spend(costs.Lease + costs.Descendant * 2 * outcome.Descendants.Length);
            clock.Now = TimeSpan.FromSeconds(now);
            state.Accept(outcome, default);
        }

        var length = now - start;
        return new Stretch(
            Share(_ => true),
            Share(kind => kind == JobKind.Nodes),
            (coordinatorBusy - busyBefore) / length,
            (jobs.Count - jobsBefore) / length,
            (OpenNodes - openBefore) / length);

        double Share(Func<JobKind, bool> counts) =>
            jobs.Where(job => counts(job.Kind)).Sum(job => Math.Max(0, Math.Min(now, job.End) - Math.Max(start, job.Start)))
            / (length * workerFree.Length);
    }

    private void Send(int worker, Job job)
    {
        ref var known = ref sent[worker / workersPerProcess];
        Spend(costs.LeasedNode * job.Nodes.Length + (ReferenceEquals(known, state.Knowledge.Pseudocosts) ? 0 : costs.Knowledge));
        known = state.Knowledge.Pseudocosts;
        var outcome = tree.Run(job, state.Knowledge.Cutoff);
        var start = Math.Max(workerFree[worker], now + costs.Latency);
        workerFree[worker] = start + outcome.Work * 1e-6;
        jobs.Add((start, workerFree[worker], job.Kind));
        arriving.Enqueue(outcome, workerFree[worker] + costs.Latency);
    }

    private void Spend(double seconds) => (now, coordinatorBusy) = (now + seconds, coordinatorBusy + seconds);
}
