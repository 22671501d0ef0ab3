namespace NetDesign.Search;

/// <summary>
/// The numbers behind the <see cref="Scheduler"/>. They change speed, never answers. Work is in the units of
/// <see cref="Jobs.Job.WorkBudget"/>, and a run's age is its work per worker.
/// </summary>
internal static class Tuning
{
    public const double Millisecond = 1000;

    /// <summary>The first jobs are this small, so that a tiny instance is finished at once.</summary>
    public const double LeastBudget = 3 * Millisecond;

    /// <summary>A lease may take this share of the run's age, up to the usual budget.</summary>
    public const double EarlyBudgetShare = 0.1;

    public const double UsualBudget = 30 * Millisecond;

    /// <summary>
    /// Many workers get longer leases: the coordinator is asked for at most 2,000 a second at first, and 250 later.
    /// </summary>
    public const double LeastBudgetPerWorker = 0.5 * Millisecond, BudgetPerWorker = 4 * Millisecond;

    /// <summary>Even in a narrow tree, the coordinator is asked for at most about 5,000 leases a second.</summary>
    public const double LeastBudgetPerBusyWorker = 0.2 * Millisecond;

    /// <summary>An old run gets leases of this share of its age.</summary>
    public const double LateBudgetShare = 0.0005;

    public const double MostBudget = 4000 * Millisecond;

    /// <summary>A design job's budget, in node leases.</summary>
    public const double DesignBudgetFactor = 2;

    /// <summary>A probe job's budget, as a share of the root's work.</summary>
    public const double ProbeBudgetShare = 0.2;

    public const int MostProbeParts = 256;

    /// <summary>Probing is repeated when the room between root bound and cutoff has shrunk to this share.</summary>
    public const double ReprobeShrinkage = 0.5;

    /// <summary>A lease takes one node for every so many evaluations that its budget buys.</summary>
    public const double EvaluationsPerLeasedNode = 4;

    /// <summary>A leased node whose warm start is not at hand takes this many evaluations to bound again.</summary>
    public const double EvaluationsPerColdStart = 3.3;

    /// <summary>
    /// A worker stays in a leased node's subtree for so long that cold starts take about this share of its work. Long stays
    /// bring a proof sooner but raise the bound later, so they are for when a proof is in sight.
    /// </summary>
    public const double ColdShare = 0.25, ColdShareNearProof = 0.06;

    /// <summary>The share of cold starts is a mean over about this many leased nodes.</summary>
    public const double ColdMemory = 200;

    /// <summary>A lease buys at most this many evaluations for each node in its worker's share of the pool.</summary>
    public const double EvaluationsPerPooledNode = 6;

    /// <summary>Every leased node costs the coordinator time and the network bytes.</summary>
    public const int MostNodesPerLease = 32;

    /// <summary>Nodes are prefetched, or leased several at a time, only while the pool has this many for each worker.</summary>
    public const int WidePool = 2;

    /// <summary>A node with a warm start at hand is preferred if it is within this share of the gap of the best node.</summary>
    public const double HomeSlack = 0.02;

    /// <summary>
    /// A lease goes on with descendants up to a share of the gap above its nodes. The share starts at the least, and
    /// moves by the step towards leases that use <see cref="PlungeBudgetUse"/> of their budget.
    /// </summary>
    public const double LeastPlunge = 0.02, MostPlunge = 0.5, PlungeStep = 1.3, PlungeBudgetUse = 0.6;

    /// <summary>
    /// A lease that uses less than this share of its budget counts as several steps, so that many workers start quickly.
    /// </summary>
    public const double PlungeLeapUse = 0.25, PlungeLeap = 3;

    /// <summary>With a proof in sight, a lease may keep the whole subtrees of its nodes.</summary>
    public const double MostPlungeNearProof = 1;

    /// <summary>Stands in for the gap, as a share of the bound, while there is no cutoff.</summary>
    public const double GapWithoutCutoff = 0.05;

    /// <summary>
    /// The shares of effort between which design jobs move, by what has been paying. The least is high because the bound
    /// grows only with the logarithm of its effort, while better designs come rarely and in jumps.
    /// </summary>
    public const double LeastDesignShare = 0.30, MostDesignShare = 0.65;

    /// <summary>While the pool is empty, design jobs go to this share of the workers, or to the least.</summary>
    public const double SpareDesignerShare = 0.125, LeastSpareDesigners = 4;

    /// <summary>The share of design jobs until one of the two kinds has paid.</summary>
    public const double FirstDesignShare = 0.5;

    /// <summary>
    /// The least share falls towards this once the run has gone on without a better design for longer than its patience.
    /// </summary>
    public const double StaleDesignShare = 0.04;

    /// <summary>
    /// A better design adds to the patience the work so far, times the share of the gap that it closed and the factor.
    /// </summary>
    public const double PatienceFactor = 2, LeastPatience = 10_000 * Millisecond;

    /// <summary>
    /// A proof is in sight when it is estimated to need at most this many times the nodes so far. Best-first search must then
    /// expand much the same nodes whatever the best design, so design jobs are cut as if they had gone partly stale.
    /// </summary>
    public const double ProofInSight = 30, FreshnessNearProof = 0.33;

    /// <summary>
    /// With no proof in sight, design jobs keep the effort that would raise the bound by this share of the gap, up to the most.
    /// </summary>
    public const double ForgoneGap = 0.03, MostCheapShare = 0.6;

    /// <summary>Gains are forgotten over this share of the work done.</summary>
    public const double PayoffMemory = 0.3;
}
