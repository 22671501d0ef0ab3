using NetDesign.Jobs;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Tests.Search;

/// <summary>
/// One seeded run over a network that loses, repeats, delays and reorders messages, while workers and the coordinator
/// crash. Messages outlive their senders and receivers, so a resumed coordinator hears outcomes of the one before.
/// </summary>
internal sealed class FaultSchedule : IJobListener
{
    private const int MostSteps = 100_000;

    private readonly Random random;
    private readonly ToyProblem problem;
    private readonly SolveOptions options;
    private readonly string path;
    private readonly ManualClock clock = new();
    private readonly List<Action> inFlight = [];
    private readonly List<int> workers = [];
    private readonly List<long> lost = [];
    private readonly HashSet<long> leasesSeen = [];
    private readonly double faultRate;
    private SearchState state;
    private Checkpoint saved;
    private long runningLease;

    public FaultSchedule(int seed, ToyProblem problem, SolveOptions options, string path)
    {
        (random, this.problem, this.options, this.path) = (new Random(seed), problem, options with { MemoryLimitMegabytes = 100 }, path);
        faultRate = 0.15 * random.NextDouble();
        state = new SearchState(SearchStart.Prepare(problem.Network, this.options, clock));
        saved = state.Snapshot();
    }

    /// <summary>How often each fault happened.</summary>
    public Dictionary<string, int> Faults { get; } = [];

    public SolveResult Run()
    {
        var bound = 0.0;
        for (var step = 0; state.Status is null; step++)
        {
            Assert.True(step < MostSteps, "The search does not end.");
            clock.Now += TimeSpan.FromMilliseconds(1);
            if (Happens("coordinator crash", faultRate / 20))
                bound = Resume();
            ChangeMembership();
            foreach (var (_, job) in state.Assign())
                SendJob(job, state.Knowledge);
            if (inFlight.Count > 0)
                TakeAny(inFlight)();
            if (lost.Count > 0 && random.Next(4) == 0)
                state.Release(TakeAny(lost));
            if (Happens("memory reading", 0.02))
                state.ReportMemory(random.Next(100) << 20);
            if (random.Next(10) == 0)
                saved = state.Snapshot();
            Assert.InRange(state.Bound, bound, problem.Optimum * (1 + 1e-12));
            bound = state.Bound * (1 - 1e-12);
        }

        return state.Result();
    }

    public void Found(Design design) => Send(() => state.Offer(design));

    public void Proved(double bound)
    {
        var lease = runningLease;
        Send(() => state.Prove(lease, bound));
    }

    private double Resume()
    {
        using (var file = File.Create(path))
            CheckpointFile.Write(saved, file);
        state = new SearchState(SearchStart.Prepare(problem.Network, options with { ResumePath = path }, clock));
        workers.Clear();
        return saved.Summary.Bound * (1 - 1e-12);
    }

    private void ChangeMembership()
    {
        if (workers.Count < 6 && random.Next(workers.Count == 0 ? 2 : 12) == 0)
            workers.Add(state.Join($"worker-{random.Next(10)}", $"process-{random.Next(3)}"));
        if (workers.Count > 0 && Happens("worker crash", faultRate / 3))
            state.Leave(TakeAny(workers), crashed: true);
        if (workers.Count > 0 && Happens("worker departure", faultRate / 5))
            state.Leave(TakeAny(workers), crashed: false);
        if (Happens("loss of all workers", faultRate / 20))
        {
            while (workers.Count > 0)
                state.Leave(TakeAny(workers), crashed: true);
        }
    }

    private void SendJob(Job job, Knowledge knowledge)
    {
        Assert.True(leasesSeen.Add(job.Lease), "A lease number was used twice.");
        if (Happens("false timeout", faultRate / 2))
            lost.Add(job.Lease);
        Send(Evaluate, job.Lease);

        void Evaluate()
        {
            runningLease = job.Lease;
            var outcome = new ToyEvaluator(problem).Run(job, knowledge, this, CancellationToken.None);
            if (Happens("evaluator error", faultRate / 30))
                Send(() => state.Fail(job.Lease, "out of memory"), job.Lease);
            else
                Send(() => state.Accept(outcome, TimeSpan.Zero), job.Lease);
        }
    }

    /// <summary>If the message is lost, a timeout releases <paramref name="lease"/> some time later.</summary>
    private void Send(Action delivery, long lease = 0)
    {
        if (Happens("lost message", faultRate))
            lost.Add(lease);
        else
            inFlight.Add(delivery);
        if (Happens("repeated message", faultRate))
            inFlight.Add(delivery);
    }

    private bool Happens(string fault, double chance)
    {
        var happens = random.NextDouble() < chance;
        Faults[fault] = Faults.GetValueOrDefault(fault) + (happens ? 1 : 0);
        return happens;
    }

    private T TakeAny<T>(List<T> items)
    {
        var index = random.Next(items.Count);
        var item = items[index];
        items.RemoveAt(index);
        return item;
    }
}
