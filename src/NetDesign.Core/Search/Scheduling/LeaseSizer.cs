using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// Chooses how long a node lease is, how many nodes it takes, and how far it may go below them. Short leases follow the best
/// bound most closely; long ones spare the coordinator and keep warm starts in use. The numbers change speed, never answers.
/// They are in the units of <see cref="Job.WorkBudget"/>, about microseconds.
/// </summary>
internal sealed class LeaseSizer(SearchTree tree, WorkerRoster workers)
{
    /// <summary>The first jobs are this small, so that a tiny instance is finished at once.</summary>
    public const long LeastBudget = 3_000;

    public const long UsualBudget = 50_000;

    /// <summary>Many workers get longer leases, so that the coordinator is asked for 250 a second, and at most for 5,000.</summary>
    private const double BudgetPerWorker = 4_000, LeastBudgetPerWorker = 200;

    /// <summary>A lease takes at most this share of the work that each worker has done so far.</summary>
    private const double ShareOfAge = 0.1;

    /// <summary>A lease buys this many evaluations for each of its nodes, and the second for one without a warm start.</summary>
    private const double EvaluationsPerNode = 4, EvaluationsPerColdNode = 20;

    /// <summary>Every leased node costs the coordinator time and the network bytes.</summary>
    private const int MostNodes = 32;

    /// <summary>A node with a warm start at hand is preferred if it is within this share of the gap of the best node.</summary>
    private const double HomeSlack = 0.02;

    /// <summary>
    /// A lease goes on with descendants up to a share of the gap above its nodes. That share moves by the step, once in a
    /// round of leases, towards leases that use about half of their budget.
    /// </summary>
    private const double LeastPlunge = 0.02, PlungeStep = 1.3;

    private (long Nodes, long Work) done;
    private double plunge = LeastPlunge;

    /// <summary>The share of leased nodes that had no warm start, over about the last ten leases.</summary>
    private double coldShare;

    /// <summary>The nodes that a worker may take from the pool and still leave as many for each of the others.</summary>
    public long SpareNodes => tree.Pooled / (2 * workers.Count);

    /// <summary>The work of one job, when the search as a whole has done this much.</summary>
    public long Budget(long work) =>
        (long)Math.Clamp(ShareOfAge * work / Math.Max(1, workers.Count), Least(workers.Count), Most);

    private double Most => Math.Max(UsualBudget, BudgetPerWorker * workers.Count);

    public JobPlan Plan(long work, double gap, bool isAwaited)
    {
        var evaluation = (done.Work + 1.0) / Math.Max(1, done.Nodes);
        var subtree = evaluation * Math.Max(EvaluationsPerNode, EvaluationsPerColdNode * coldShare);
        var budget = Math.Max(Budget(work), evaluation * EvaluationsPerColdNode * coldShare);

        // Short leases spread a narrow tree over the workers soonest, at the start of a search and at its end.
        if (isAwaited)
            budget = Least(workers.Count - workers.Idle);
        return new JobPlan(JobKind.Nodes, (long)budget)
        {
            IsAwaited = isAwaited,
            MostNodes = done.Nodes == 0 ? 1 : (int)Math.Clamp(Math.Min(budget / subtree, SpareNodes), 1, MostNodes),
            HomeSlack = HomeSlack * gap,
            Plunge = plunge * gap,
        };
    }

    public void Learn(JobPlan plan, Outcome outcome)
    {
        done = (done.Nodes + outcome.NodesEvaluated, done.Work + outcome.Work);
        coldShare += ((double)outcome.ColdStarts / plan.MostNodes - coldShare) / 10;
        var step = Math.Pow(PlungeStep, 1.0 / Math.Max(1, workers.Count));
        var endedEarly = 2 * outcome.Work < plan.WorkBudget && outcome.Descendants.Length > 0;
        plunge = Math.Clamp(endedEarly ? plunge * step : plunge / step, LeastPlunge, 1);
    }

    private static double Least(int askers) => Math.Max(LeastBudget, LeastBudgetPerWorker * askers);
}
