using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>Chooses the kind of each job. It goes by counted work and never by the clock, so that runs repeat.</summary>
internal sealed class Scheduler(
    RunSettings settings, long? nodeLimit, SearchTree tree, KnowledgeBase knowledge, WorkerRoster workers, FailurePolicy failures)
{
    /// <summary>An expansion evaluates both children.</summary>
    public const int NodesPerExpansion = 2;

    /// <summary>A probe job's budget, as a share of the root's work.</summary>
    private const double ProbeShare = 0.2;

    /// <summary>Each part bounds the root anew, and the first nodes wait until all have been sent.</summary>
    private const int MostProbeParts = 64;

    /// <summary>Stands in for the gap, as a share of the bound, while there is no cutoff.</summary>
    private const double GapWithoutCutoff = 0.05;

    private readonly LeaseSizer leases = new(tree, workers);
    private long nodesLeft = nodeLimit ?? long.MaxValue;

    /// <summary>The root is probed once. Probing again as designs improved did not shorten proofs.</summary>
    private (int Next, int Parts)? probes;
    private int designJobs;
    private bool designWasTried;
    private bool designHasEnded;

    public EffortShare Effort { get; } = new();

    public RecallPolicy Recalls { get; } = new(tree, workers);

    /// <summary>All work of the search, resumed runs included.</summary>
    public long Work { get; set; }

    public long RootWork { get; set; }

    /// <summary>The first design job, while it is out or still to come.</summary>
    public bool AwaitsFirstDesign => SeeksDesigns && knowledge.Incumbent is null && !designHasEnded;

    public bool IsOutOfNodes => nodesLeft < (knowledge.Current.Guide is null ? 1 : NodesPerExpansion);

    /// <summary>The work of one job.</summary>
    public long Budget => leases.Budget(Work);

    private bool IsAuto => settings is { Method: SolveMethod.Auto, RootOnly: false };

    private bool SeeksDesigns => IsAuto && !failures.DesignsAreHopeless;

    /// <summary>The job for a worker, or null. A plan that is returned counts as handed out.</summary>
    public JobPlan? Next(Worker worker, double bound)
    {
        var plan = worker.Leases switch
        {
            _ when workers.IsResting(worker) => null,
            [] => ForIdle(bound),

            // A lone worker would race the coordinator for the newest knowledge, and its run would not repeat.
            [var running] when workers.Count > 1 && workers.FirstIdle is null => ForPrefetch(running.Kind, bound),
            _ => null,
        };
        if (plan is null)
            return null;
        nodesLeft -= plan.NodeBudget;
        designJobs += plan.Kind == JobKind.Design ? 1 : 0;
        designWasTried |= plan.Kind == JobKind.Design;
        Effort.Charge(plan, plan.WorkBudget);
        return plan;
    }

    /// <summary>Books the end of a job; <paramref name="outcome"/> is null if it was lost.</summary>
    public void Ended(JobPlan plan, Outcome? outcome)
    {
        var (work, nodes) = (outcome?.Work ?? 0, outcome?.NodesEvaluated ?? 0);
        Work += work;
        nodesLeft += plan.NodeBudget - nodes;
        designJobs -= plan.Kind == JobKind.Design ? 1 : 0;
        designHasEnded |= plan.Kind == JobKind.Design;
        Effort.Charge(plan, work - plan.WorkBudget);
        Effort.Worked(work, Work);
        RootWork += plan.Kind == JobKind.Root ? work : 0;
        if (plan.Kind == JobKind.Nodes && outcome is not null)
            leases.Learn(plan, outcome);
    }

    private JobPlan? ForIdle(double bound)
    {
        if (AwaitsFirstDesign && !designWasTried)
            return new JobPlan(JobKind.Design, LeaseSizer.LeastBudget);
        if (tree.Pooled == 0 || IsOutOfNodes)
            return SeeksDesigns ? SpareDesignPlan() : null;
        if (knowledge.Current.Guide is null)
            return new JobPlan(JobKind.Root, long.MaxValue / 2) { MostNodes = 1, NodeBudget = 1, IsAlone = SeeksDesigns && workers.Count == 1 };
        return ProbePlan() ?? SharedPlan(bound, nodesAllowed: true);
    }

    /// <summary>Nodes wait only behind a node lease, which is short, and only when there are plenty for all.</summary>
    private JobPlan? ForPrefetch(JobKind running, double bound) =>
        running is JobKind.Nodes or JobKind.Design && leases.SpareNodes > 0 && !IsOutOfNodes && knowledge.Current.Guide is not null
            ? ProbePlan() ?? SharedPlan(bound, nodesAllowed: running == JobKind.Nodes)
            : null;

    private JobPlan? SharedPlan(double bound, bool nodesAllowed)
    {
        // While the pool cannot feed every worker there is nothing to share: some of those left over look for designs anyway.
        double? share = SeeksDesigns && tree.Pooled >= workers.Count ? Effort.DesignShare(knowledge.Cost - bound) : null;
        if (share is not null && Effort.DesignIsDue)
            return new JobPlan(JobKind.Design, Budget) { DesignShare = share };
        return nodesAllowed ? NodesPlan(bound) with { DesignShare = share } : null;
    }

    /// <summary>
    /// A worker that finds the pool empty may look for designs, but most stay free for the nodes that are about to come.
    /// </summary>
    private JobPlan? SpareDesignPlan() =>
        designJobs <= Math.Sqrt(workers.Count) + 1 ? new JobPlan(JobKind.Design, Math.Min(Budget, LeaseSizer.UsualBudget)) : null;

    private JobPlan NodesPlan(double bound)
    {
        var cutoff = knowledge.Current.Cutoff;
        var gap = double.IsFinite(cutoff) ? Math.Max(0, cutoff - bound) : GapWithoutCutoff * bound;
        var nodeBudget = Math.Clamp(nodesLeft / (workers.Count == 1 ? 1 : 2 * workers.Count), NodesPerExpansion, int.MaxValue);
        return leases.Plan(Work, gap, Recalls.NodesAreWanted) with { NodeBudget = nodeBudget };
    }

    private JobPlan? ProbePlan()
    {
        var (next, parts) = probes ??= (0, IsAuto ? Math.Min(workers.Count, MostProbeParts) : 0);
        if (next == parts)
            return null;
        probes = (next + 1, parts);
        return new JobPlan(JobKind.Probe, Math.Max(LeaseSizer.LeastBudget, (long)(ProbeShare * RootWork))) { Part = next, Parts = parts };
    }
}
