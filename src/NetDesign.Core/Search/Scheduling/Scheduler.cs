using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>The job that a worker should get next, before it has its nodes.</summary>
internal sealed record JobPlan(JobKind Kind, long WorkBudget)
{
    public int MostNodes { get; init; }

    public long NodeBudget { get; init; }

    /// <summary>How much worse than the best a node of the worker's own process may be.</summary>
    public double HomeSlack { get; init; }

    /// <summary>How far above its nodes' bounds the job may search on.</summary>
    public double Plunge { get; init; }

    public int Part { get; init; }

    public int Parts { get; init; }

    /// <summary>The share under which the job was chosen over the other kind; null if there was no choice.</summary>
    public double? DesignShare { get; init; }
}

/// <summary>Chooses jobs and their sizes. It goes by counted work and never by the clock, so that runs repeat.</summary>
internal sealed class Scheduler(
    RunSettings settings, long? nodeLimit, SearchTree tree, KnowledgeBase knowledge, WorkerRoster workers, FailurePolicy failures)
{
    /// <summary>An expansion evaluates both children.</summary>
    public const int NodesPerExpansion = 2;

    private long nodesLeft = nodeLimit ?? long.MaxValue;
    private (long Nodes, long Work) nodeJobs;
    private (int Next, int Parts, double Room) probes;
    private double plunge = Tuning.LeastPlunge;

    /// <summary>The share of leased nodes that lately had no warm start.</summary>
    private double coldStarts;
    private int designJobs;
    private bool designWasTried;
    private bool designHasEnded;

    public EffortShare Effort { get; } = new();

    /// <summary>All work of the search, resumed runs included.</summary>
    public long Work { get; set; }

    public long RootWork { get; set; }

    /// <summary>The first design job, while it is out or still to come.</summary>
    public bool AwaitsFirstDesign => SeeksDesigns && knowledge.Incumbent is null && !designHasEnded;

    public bool IsOutOfNodes => nodesLeft < (knowledge.Current.Guide is null ? 1 : NodesPerExpansion);

    /// <summary>The work of one node lease.</summary>
    public double Budget
    {
        get
        {
            var age = (double)Work / Math.Max(1, workers.Count);
            var grown =
                Math.Max(Math.Max(Tuning.UsualBudget, Tuning.BudgetPerWorker * workers.Count), Tuning.LateBudgetShare * age);
            var least = Math.Max(Tuning.LeastBudget, Tuning.LeastBudgetPerWorker * workers.Count);
            return Math.Min(Math.Max(Math.Min(Tuning.EarlyBudgetShare * age, grown), least), Tuning.MostBudget);
        }
    }

    private bool IsAuto => settings is { Method: SolveMethod.Auto, RootOnly: false };

    private bool SeeksDesigns => IsAuto && !failures.DesignsAreHopeless;

    private bool PoolIsWide => tree.Pooled >= Tuning.WidePool * workers.Count;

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
        Effort.Worked(plan.Kind, work, Work);
        RootWork += plan.Kind == JobKind.Root ? work : 0;
        if (plan.Kind != JobKind.Nodes || outcome is null)
            return;
        nodeJobs = (nodeJobs.Nodes + nodes, nodeJobs.Work + work);
        coldStarts += (outcome.ColdStarts - coldStarts * plan.MostNodes) / Tuning.ColdMemory;

        // A round of leases, one from each worker, makes one step.
        var step = Math.Pow(Tuning.PlungeStep, 1.0 / Math.Max(1, workers.Count));
        var endedEarly = work < Tuning.PlungeBudgetUse * plan.WorkBudget && outcome.Descendants.Length > 0;
        if (endedEarly && work < Tuning.PlungeLeapUse * plan.WorkBudget)
            step = Math.Pow(step, Tuning.PlungeLeap);
        var most = Effort.ProofIsInSight ? Tuning.MostPlungeNearProof : Tuning.MostPlunge;
        plunge = Math.Clamp(endedEarly ? plunge * step : plunge / step, Tuning.LeastPlunge, most);
    }

    private JobPlan? ForIdle(double bound)
    {
        if (AwaitsFirstDesign && !designWasTried)
            return new JobPlan(JobKind.Design, (long)Tuning.LeastBudget);
        if (tree.Pooled == 0 || IsOutOfNodes)
            return SeeksDesigns ? SpareDesignPlan() : null;
        if (knowledge.Current.Guide is not { } guide)
            return new JobPlan(JobKind.Root, long.MaxValue / 2) { MostNodes = 1, NodeBudget = 1 };
        return ProbePlan(guide) ?? SharedPlan(bound, nodesAllowed: true);
    }

    /// <summary>Nodes wait only behind a node lease, which is short, and only when there are plenty for all.</summary>
    private JobPlan? ForPrefetch(JobKind running, double bound) =>
        running is JobKind.Nodes or JobKind.Design && PoolIsWide && !IsOutOfNodes && knowledge.Current.Guide is { } guide
            ? ProbePlan(guide) ?? SharedPlan(bound, nodesAllowed: running == JobKind.Nodes)
            : null;

    private JobPlan? SharedPlan(double bound, bool nodesAllowed)
    {
        // While the pool cannot feed every worker there is nothing to share: some of those left over look for designs anyway.
        double? share = SeeksDesigns && tree.Pooled >= workers.Count
            ? Effort.DesignShare(Work, knowledge.Incumbent is not null)
            : null;
        if (share is not null && Effort.DesignIsDue)
            return DesignPlan() with { DesignShare = share };
        return nodesAllowed ? NodesPlan(bound) with { DesignShare = share } : null;
    }

    private JobPlan DesignPlan() => new(JobKind.Design, (long)(Tuning.DesignBudgetFactor * Budget));

    /// <summary>
    /// A worker that finds the pool empty may look for designs, but most stay free for the nodes that are about to come.
    /// </summary>
    private JobPlan? SpareDesignPlan() =>
        designJobs < Math.Max(Tuning.LeastSpareDesigners, Tuning.SpareDesignerShare * workers.Count)
            ? new JobPlan(JobKind.Design, (long)(Tuning.DesignBudgetFactor * Math.Min(Budget, Tuning.UsualBudget)))
            : null;

    /// <summary>The work of a node lease, and how many nodes that is enough for.</summary>
    private (double Budget, double Nodes) LeaseSize()
    {
        var evaluation = (nodeJobs.Work + 1.0) / Math.Max(1, nodeJobs.Nodes);

        // The more leased nodes start cold, the more of its subtree each keeps, so that the search holds its pace.
        var coldShare = Effort.ProofIsInSight ? Tuning.ColdShareNearProof : Tuning.ColdShare;
        var evaluations = Math.Max(Tuning.EvaluationsPerLeasedNode, coldStarts * Tuning.EvaluationsPerColdStart / coldShare);
        var subtree = evaluations * evaluation;
        var budget = evaluations > Tuning.EvaluationsPerLeasedNode ? Math.Clamp(subtree, Budget, Tuning.MostBudget) : Budget;

        // Short leases spread a narrow tree over the workers soonest, at the start of a search and at its end.
        // They must not be so short that the busy workers swamp the coordinator.
        var least = Math.Max(Tuning.LeastBudget, Tuning.LeastBudgetPerBusyWorker * (workers.Count - workers.Idle));
        var shareOfPool = Tuning.EvaluationsPerPooledNode * evaluation * tree.Pooled / workers.Count;
        if (workers.Count > 1)
            budget = Math.Min(budget, Math.Max(shareOfPool, least));
        return (budget, nodeJobs.Nodes > 0 ? budget / subtree : 1);
    }

    private JobPlan NodesPlan(double bound)
    {
        var (budget, affordable) = LeaseSize();
        var spare = tree.Pooled / (Tuning.WidePool * workers.Count);
        var nodeBudget = Math.Clamp(nodesLeft / (workers.Count == 1 ? 1 : 2 * workers.Count), NodesPerExpansion, int.MaxValue);
        var cutoff = knowledge.Current.Cutoff;
        var gap = double.IsFinite(cutoff) ? Math.Max(0, cutoff - bound) : Tuning.GapWithoutCutoff * bound;
        return new JobPlan(JobKind.Nodes, (long)budget)
        {
            MostNodes = (int)Math.Clamp(Math.Min(affordable, spare), 1, Tuning.MostNodesPerLease),
            NodeBudget = nodeBudget,
            HomeSlack = Tuning.HomeSlack * gap,
            Plunge = plunge * gap,
        };
    }

    private JobPlan? ProbePlan(RootGuide guide)
    {
        var room = knowledge.Current.Cutoff - guide.Bound;
        if (IsAuto && probes.Next == probes.Parts && (probes.Parts == 0 || room < Tuning.ReprobeShrinkage * probes.Room))
            probes = (0, Math.Min(workers.Count, Tuning.MostProbeParts), room);
        if (probes.Next == probes.Parts)
            return null;
        var budget = Math.Max(Tuning.LeastBudget, Tuning.ProbeBudgetShare * RootWork);
        return new JobPlan(JobKind.Probe, (long)budget) { Part = probes.Next++, Parts = probes.Parts };
    }
}
