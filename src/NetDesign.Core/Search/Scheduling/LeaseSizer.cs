using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// Chooses how long a node lease is and how many nodes it takes. Short leases follow the best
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

    private (long Nodes, long Work) done;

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
        var usual = Budget(work);
        var nodes = done.Nodes == 0 ? 1 : (int)Math.Clamp(Math.Min(usual / subtree, SpareNodes), 1, MostNodes);

        // Short leases spread a narrow tree over the workers soonest, at the start of a search and at its end.
        var least = Least(workers.Count - workers.Idle);
        var budget = isAwaited ? least : Math.Max(Math.Max(least, usual / 4), done.Nodes == 0 ? 0 : nodes * subtree);
        return new JobPlan(JobKind.Nodes, (long)budget) { MostNodes = nodes, HomeSlack = HomeSlack * gap, IsAwaited = isAwaited };
    }

    public void Learn(JobPlan plan, Outcome outcome)
    {
        done = (done.Nodes + outcome.NodesEvaluated, done.Work + outcome.Work);
        coldShare += ((double)outcome.ColdStarts / plan.MostNodes - coldShare) / 10;
    }

    private static double Least(int askers) => Math.Max(LeastBudget, LeastBudgetPerWorker * askers);
}
