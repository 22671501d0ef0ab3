using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// All that the coordinator knows, as a state machine with no threads, LP or network. This part takes the events: workers
/// come and go, jobs go out, outcomes come back. Any event may be repeated or late. Use it from one thread at a time.
/// </summary>
internal sealed partial class SearchState
{
    private readonly SearchTree tree;
    private readonly WorkerRoster workers = new();
    private readonly ShippedStarts shippedStarts = new();
    private readonly FailurePolicy failures = new();
    private readonly Dictionary<long, Lease> leases = [];
    private long nextLease = 1;
    private CheckedDesign? restoredIncumbent;
    private long jobsMade;
    private long workAtSharing;

    /// <summary>Adds one evaluator thread, and returns its number. Workers of one process share their warm starts.</summary>
    public int Join(string name, string process)
    {
        var worker = workers.Join(name, process, WorkerTime);
        workers.Review(scheduler.Work);
        return worker.Id;
    }

    /// <summary>Takes back a worker's jobs. A crash blames only the one that it was running.</summary>
    public void Leave(int worker, bool crashed)
    {
        if (workers.Find(worker) is not { } leaver)
            return;
        workers.CreditUnfinished(leaver, WorkerTime);
        foreach (var (index, lease) in leaver.Leases.ToArray().Index())
            TakeBack(lease, crashed && index == 0 ? FailurePolicy.StrikesForLoss : 0, "its worker was lost");
        workers.Leave(leaver, WorkerTime);
        workers.Review(scheduler.Work);
    }

    /// <summary>The jobs to send now: to idle workers first, then those to prefetch. Call it after every event.</summary>
    public List<Assignment> Assign()
    {
        var assignments = new List<Assignment>();
        while (workers.FirstIdle is { } idle && NextJob(idle.Id) is { } job)
            assignments.Add(new Assignment(idle.Id, job));
        while (workers.TakePrefetcher() is { } busy)
        {
            if (NextJob(busy.Id) is { } job)
                assignments.Add(new Assignment(busy.Id, job));
        }

        return assignments;
    }

    /// <summary>The leases that should end early, because workers are still idle after <see cref="Assign"/>.</summary>
    public List<Recall> Recalls()
    {
        var recalls = new List<Recall>();
        while (!scheduler.IsOutOfNodes && scheduler.Recalls.Next() is { } lease)
            recalls.Add(new Recall(lease.Worker.Id, lease.Id));
        return recalls;
    }

    /// <summary>A job for one worker, to run after any that it holds; null if it should wait.</summary>
    public Job? NextJob(int worker)
    {
        if (Status is not null || workers.Find(worker) is not { } taker || scheduler.Next(taker, Bound) is not { } plan)
            return null;
        var lease = tree.Lend(nextLease++, taker, plan);
        leases.Add(lease.Id, lease);
        workers.Hold(lease, WorkerTime);
        scheduler.Recalls.Lent(lease);

        // A suspect gets one expansion, so that a failure further down is not held against it.
        var suspect = lease.Nodes is [{ Strikes: > 0 }];
        return new Job
        {
            Lease = lease.Id,
            Kind = plan.Kind,
            Seed = unchecked(options.Seed * 1_000_003 + (int)jobsMade++) & int.MaxValue,
            WorkBudget = plan.WorkBudget,
            Nodes = [.. lease.Nodes.Select(node => shippedStarts.Attach(node.Unpack(), taker.Process))],
            NodeBudget = suspect ? Math.Min(plan.NodeBudget, Scheduler.NodesPerExpansion) : plan.NodeBudget,
            IsAwaited = plan.IsAwaited,
            DepthFirst = tree.DepthFirst,
            Part = plan.Part,
            Parts = plan.Parts,
            IsAlone = plan.IsAlone,
        };
    }

    public bool HasJobsOut => leases.Count > 0;

    public bool IsLeased(long lease) => leases.ContainsKey(lease);

    /// <summary>
    /// Takes in an outcome, on which its worker spent <paramref name="busy"/>. Of a late one only the designs count.
    /// </summary>
    public void Accept(Outcome outcome, TimeSpan busy)
    {
        var lease = leases.GetValueOrDefault(outcome.Lease);
        foreach (var design in outcome.Designs)
            Consider(design);
        if (lease is not null && OutcomeRules.Violation(network, lease, outcome) is { } violation)
        {
            TakeBackAfterError(lease, $"in its outcome, {violation}");
            return;
        }

        if (lease is not null)
        {
            End(lease, outcome);
            workers.Credit(lease.Worker, outcome.NodesEvaluated, busy);
            workers.Health.Succeeded(lease.Worker.Process);
            failures.Succeeded(lease);
            nodesEvaluated += outcome.NodesEvaluated;
            workerSeconds += busy.TotalSeconds;
            Learn(lease, outcome);
        }

        Settle(lease?.Kind);
    }

    /// <summary>Takes a design that a running job has found.</summary>
    public void Offer(Design design) => Offer(Inspector.Inspect(design));

    /// <summary>Takes a design that the <see cref="Inspector"/> has seen, on whatever thread.</summary>
    public void Offer(InspectedDesign design)
    {
        Consider(design);
        Settle();
    }

    /// <summary>Takes a bound that a running job has proved for all its nodes.</summary>
    public void Prove(long lease, double bound)
    {
        if (!leases.TryGetValue(lease, out var held))
            return;
        tree.Raise(held, bound);
        Settle(held.Kind);
    }

    /// <summary>Takes back a job whose evaluator threw.</summary>
    public void Fail(long lease, string error)
    {
        if (leases.TryGetValue(lease, out var held))
            TakeBackAfterError(held, error);
    }

    /// <summary>Takes back, without blame, a job that was lost on the way or never started.</summary>
    public void Release(long lease)
    {
        if (leases.TryGetValue(lease, out var held))
            TakeBack(held, 0, "");
    }

    private void End(Lease lease, Outcome? outcome)
    {
        leases.Remove(lease.Id);
        workers.Drop(lease, WorkerTime);
        scheduler.Recalls.Ended(lease);
        scheduler.Ended(lease.Plan, outcome);
    }

    private void Learn(Lease lease, Outcome outcome)
    {
        shippedStarts.Keep(outcome.Descendants, lease.Worker.Process);
        if (lease.Nodes.Length > 0)
            tree.Replace(lease, outcome);
        else if (lease.Kind == JobKind.Probe)
            tree.Discard(outcome.DiscardedBound);
        if (lease.Kind == JobKind.Root && outcome.Guide is { } guide)
            knowledge.Add(guide);
        knowledge.Add(outcome.LevelBounds);
        knowledge.Add(outcome.Observations);

        // Every process is sent the new pseudocosts, so they go out about once in a round of leases.
        if (lease.Kind is JobKind.Root or JobKind.Probe
            || scheduler.Work - workAtSharing >= scheduler.Budget * (workers.Count - 1))
        {
            knowledge.SharePseudocosts();
            workAtSharing = scheduler.Work;
        }
    }

    private void Consider(Design design) => Consider(Inspector.Inspect(design));

    private void Consider(InspectedDesign design)
    {
        if (design.Searched is not { } searched)
        {
            notes.AddOnce("rejected design", $"A worker's design was rejected: {design.Violation}.");
            return;
        }

        var isBetter = searched.Cost < knowledge.Cost;
        knowledge.Add(searched);
        if (!isBetter)
            return;
        restoredIncumbent = design.Restored;
        Inspector.Beat(searched.Cost);
        tree.Prune(Knowledge.Cutoff);
    }

    private void TakeBackAfterError(Lease lease, string cause)
    {
        if (lease.Worker.Leases[0].Id == lease.Id)
            workers.CreditUnfinished(lease.Worker, WorkerTime);
        var process = lease.Worker.Process;
        notes.AddOnce("job error", $"A job failed: {cause}");
        workers.Health.Threw(process, scheduler.Work);
        var processIsToBlame = workers.Health.IsToBlame(process, workers.Present);
        if (processIsToBlame)
            notes.AddOnce("failing process", $"Process '{process}' gets few jobs, because those that it got failed: {cause}");
        TakeBack(lease, processIsToBlame ? 0 : FailurePolicy.StrikesForError, cause);
    }

    private void TakeBack(Lease lease, int strikes, string cause)
    {
        End(lease, null);
        failures.Failed(lease, strikes, nextLease);
        if (tree.Return(lease, strikes, scheduler.Work) > 0)
            notes.AddOnce(
                "set aside", $"A search node was set aside for later, and stays in the bound. Its jobs failed: {cause}");
        if (failures.DesignsAreHopeless)
            notes.AddOnce("no designs", $"The search went on without design jobs, which failed again and again: {cause}");
        if (Error is null && (failures.RootIsHopeless || tree.SetAside > FailurePolicy.MostSetAside))
        {
            Error = $"The {(failures.RootIsHopeless ? "root" : "nodes")} of the search failed again and again: {cause}";
            notes.AddOnce("error", Error);
        }

        Settle();
    }
}
