using NetDesign.Jobs;

namespace NetDesign.Evaluation;

/// <summary>Collects what the current job finds, and keeps the cutoff that follows from it.</summary>
internal sealed class OutcomeBuilder(Problem problem, RunSettings settings, double costCeiling)
{
    private readonly CostGrid grid = new(problem);
    private readonly List<LevelBound> levelBounds = [];
    private IJobListener? listener;
    private double discarded;
    private double knownCost = double.PositiveInfinity;
    private double sharedCutoff = double.PositiveInfinity;

    /// <summary>A bound that reaches this prunes. Without a design it is a cost that no design has.</summary>
    public double Cutoff { get; private set; }

    /// <summary>The cheapest design of this job.</summary>
    public CheckedDesign? Best { get; private set; }

    /// <summary>Called after each bound that the job announces.</summary>
    public Action? AfterProof { get; set; }

    public bool KnowsDesign => double.IsFinite(knownCost);

    public List<BranchObservation> Observations { get; } = [];

    public long NodesEvaluated { get; set; }

    public int ColdStarts { get; set; }

    public void Begin(Knowledge knowledge, IJobListener jobListener)
    {
        (listener, Best, discarded, NodesEvaluated, ColdStarts) = (jobListener, null, double.PositiveInfinity, 0, 0);
        Observations.Clear();
        levelBounds.Clear();
        sharedCutoff = knowledge.Cutoff;

        // An earlier job's design counts only once the coordinator has it: that job's outcome may have been lost.
        knownCost = knowledge.Elites.Length > 0 ? knowledge.Elites[0].Cost : double.PositiveInfinity;
        UpdateCutoff();
    }

    /// <summary>Takes over a better cutoff, if another worker's design has brought one since the job began.</summary>
    public void Listen()
    {
        if (listener is null || listener.Cutoff >= sharedCutoff)
            return;
        sharedCutoff = listener.Cutoff;
        UpdateCutoff();
    }

    public bool IsRecalled() => listener?.IsRecalled() == true;

    public void Offer(CheckedDesign design)
    {
        if (Best is not null && design.Cost >= Best.Cost)
            return;
        Best = design;
        if (design.Cost >= knownCost)
            return;
        knownCost = design.Cost;
        UpdateCutoff();
        listener?.Found(design.Design);
    }

    /// <summary>Whether the best known design meets a bound as closely as an LP can certify.</summary>
    public bool IsMetBy(double bound) => bound >= knownCost * (1 - Tolerances.ClosedGap);

    /// <summary>Accounts for a part of the tree that is dropped.</summary>
    public void Discard(double bound) => discarded = Math.Min(discarded, Lift(bound));

    public void Add(LevelBound bound) => levelBounds.Add(bound with { Bound = Lift(bound.Bound) });

    public void Proved(double bound)
    {
        listener?.Proved(Math.Min(Lift(bound), costCeiling));
        AfterProof?.Invoke();
    }

    /// <summary>The strongest bound that follows from this one.</summary>
    public double Lift(double bound) =>
        bound >= costCeiling ? double.PositiveInfinity : settings.RootOnly ? bound : grid.Lift(bound);

    public Outcome ToOutcome(Job job, Descendant[] descendants, RootGuide? guide, double work) => new()
    {
        Lease = job.Lease,
        Descendants = descendants,
        DiscardedBound = discarded,
        Designs = Best is not null && Best.Cost <= 1.01 * knownCost ? [Best.Design] : [],
        Observations = [.. Observations],
        LevelBounds = [.. levelBounds],
        Guide = guide,
        NodesEvaluated = NodesEvaluated,
        ColdStarts = ColdStarts,
        Work = (long)work + 1,
    };

    private void UpdateCutoff()
    {
        var cutoff = Math.Min(sharedCutoff, settings.CutoffFor(knownCost));

        // The root LP's value is wanted even where it would prune.
        Cutoff = settings.RootOnly ? costCeiling : Math.Min(costCeiling, grid.Lower(cutoff));
    }
}
