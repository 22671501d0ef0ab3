using NetDesign.Jobs;
using static System.FormattableString;

namespace NetDesign.Search;

// Where the search stands: its bound, whether it is over, and its result.
internal sealed partial class SearchState
{
    private readonly NoteBook notes = new();
    private double proven;
    private long nodesEvaluated;
    private SolveStatus? stopReason;

    public RunSettings Settings { get; }

    /// <summary>Each part is the same object until it changes.</summary>
    public Knowledge Knowledge => knowledge.Current;

    /// <summary>No design costs less.</summary>
    public double Bound => Math.Min(proven, knowledge.Cost);

    public double? Objective => knowledge.Incumbent?.Cost;

    /// <summary>Only ever added to.</summary>
    public IReadOnlyList<string> Notes => notes.Lines;

    /// <summary>Why the search cannot go on, if it is a fault and not a limit. The status is then interrupted.</summary>
    public string? Error { get; private set; }

    /// <summary>A checked design costs less than a bound that counted as proven, so no bound of this search is believed.</summary>
    public bool IsRefuted { get; private set; }

    /// <summary>
    /// Why the run is over, or null. Outcomes are still accepted after that, and a proof among them replaces a limit.
    /// </summary>
    public SolveStatus? Status =>
        (stopReason ?? ReachedLimit() ?? (MustHearRunningJob ? null : Proof())) is { } reason ? Stop(reason) : null;

    /// <summary>
    /// Whether the run is over and running jobs are not to be heard. They have nothing to add to a settled question, and
    /// what a cancelled job returns would not repeat.
    /// </summary>
    public bool IsConcluded =>
        Status is SolveStatus.Optimal or SolveStatus.GapLimit or SolveStatus.Infeasible or SolveStatus.Cutoff
        || (options.Deterministic && Status is SolveStatus.NodeLimit);

    public double Seconds => earlierSeconds + clock.GetElapsedTime(started).TotalSeconds;

    /// <summary>
    /// A run of the root alone is asked for the root's own bound, and a run that is to repeat must not cancel its job at
    /// a moment that the clock chooses. Neither ends on interim news.
    /// </summary>
    private bool MustHearRunningJob => Settings.RootOnly
        ? Knowledge.Guide is null && tree.Open > 0
        : options.NodeLimit is not null && workers.Count == 1 && leases.Count > 0;

    /// <summary>Ends the run, unless it has ended, and returns its status.</summary>
    public SolveStatus Stop(SolveStatus reason)
    {
        stopReason ??= reason;
        return Proof() ?? stopReason.Value;
    }

    public SolveProgress Progress() =>
        new(Seconds, nodesEvaluated, tree.Open, workers.Busy, workers.Count, Bound, knowledge.Incumbent?.Cost)
        {
            RemainingWorkerSeconds = RemainingWorkerSeconds(),
        };

    public WorkerResult[] WorkerResults() => workers.Results(WorkerTime);

    /// <summary>The result so far. That of a run that is not over says interrupted.</summary>
    public SolveResult Result() => DeferredResult()();

    /// <summary>The result of this moment. Listing a large design's routes is slow, so that is left to the caller's thread.</summary>
    public Func<SolveResult> DeferredResult()
    {
        var (status, seconds) = (Status ?? SolveStatus.Interrupted, Seconds);

        // A root that is pruned before it has made a guide has still done all that there was to do.
        var rootBound = Knowledge.Guide is { } guide ? Math.Min(guide.Bound, Bound)
            : tree.Open == 0 || status == SolveStatus.Optimal ? Bound : double.PositiveInfinity;
        var result = new SolveResult
        {
            Status = status,
            Bound = Bound,
            RootBound = double.IsFinite(rootBound) && !IsRefuted ? rootBound : null,
            Presolve = presolved.Summary,
            Nodes = nodesEvaluated,
            Seconds = seconds,
            VirtualSeconds = VirtualSeconds,
            RemainingWorkerSeconds = RemainingWorkerSeconds(),
            History = IsRefuted ? [] : history.Until(seconds),
            Workers = WorkerResults(),
            Notes = [.. notes.Lines, .. ClosingNotes()],
        };
        if (restoredIncumbent is not { } design)
            return () => result;

        // The same design's cost is summed in another order in the two networks.
        return () => result.WithDesign(presolved.Original, design) with
        {
            Bound = Math.Min(result.Bound, design.Cost),
            RootBound = result.RootBound > design.Cost ? design.Cost : result.RootBound,
            Notes = [.. result.Notes, .. DesignNotes.Of(presolved.Original, design, upperBound)],
        };
    }

    /// <summary>Brings the bound up to date after an event, which came from a job of the given kind if from any.</summary>
    private void Settle(JobKind? source = null)
    {
        var before = Bound;
        tree.Discard(knowledge.FixedBound);
        tree.Retry(scheduler.Work);
        BalancePool();
        workers.Review(scheduler.Work);
        CheckAgainstIncumbent(Math.Max(proven, tree.LeastBound));
        proven = IsRefuted ? network.ConstantCost : Math.Max(proven, Math.Min(tree.LeastBound, knowledge.Cost));
        if (source == JobKind.Nodes && Bound > before && double.IsFinite(Bound))
            scheduler.Effort.BoundRose(Bound - before);
        history.Record(Seconds, Bound, knowledge.Incumbent?.Cost);
    }

    /// <summary>
    /// The tree keeps the bounds of all that it has dropped, so its least bound holds for every design, the incumbent included.
    /// Capping a bound that is higher would turn a fault in the solver into a claim of optimality.
    /// </summary>
    private void CheckAgainstIncumbent(double bound)
    {
        if (IsRefuted || restoredIncumbent is not { Cost: var cost } || cost >= bound * (1 - Tolerances.OptimalGap))
            return;
        IsRefuted = true;
        Error = Invariant($"A checked design costs {cost:G12}, which is below the proven bound of {bound:G12}. ")
            + "That is a fault in netdesign: the design is valid, but this search's bounds are withdrawn.";
        notes.Add(Error);
    }

    private SolveStatus? Proof()
    {
        if (IsRefuted)
            return null;
        var gap = SolveResult.GapOf(knowledge.Incumbent?.Cost, Bound);
        var finished = Bound >= Knowledge.Cutoff || gap <= Settings.Gap;
        if (gap <= Tolerances.OptimalGap && (finished || stopReason is not null))
            return SolveStatus.Optimal;
        if (double.IsPositiveInfinity(Bound))
            return SolveStatus.Infeasible;
        if (Bound >= KnowledgeBase.CutoffOfUpperBound(Settings, upperBound))
            return SolveStatus.Cutoff;
        return finished ? SolveStatus.GapLimit : null;
    }

    private SolveStatus? ReachedLimit()
    {
        if (Error is not null || cold.ReadFailure is not null)
            return SolveStatus.Interrupted;
        if (clock.GetElapsedTime(started) >= options.TimeLimit)
            return SolveStatus.TimeLimit;
        if (tree.HasLeases)
            return null;
        var rootWasAll = (Settings.RootOnly || Settings.Method == SolveMethod.RootHeuristic) && Knowledge.Guide is not null;
        if (scheduler.AwaitsFirstDesign)
            return null;
        if (rootWasAll || (tree.Open > 0 && scheduler.IsOutOfNodes))
            return SolveStatus.NodeLimit;
        return tree.Pooled == 0 ? SolveStatus.Exhausted : null;
    }

    private IEnumerable<string> ClosingNotes()
    {
        if (Proof() is not null || IsRefuted)
            yield break;
        if (tree.SetAside > 0)
            yield return Invariant(
                $"Search nodes that are set aside and count in the bound: {tree.SetAside}. A resumed run tries them again.");
        else if (tree.Open == 0)
            yield return "No search node is left, but the bounds of those that were closed do not prove the requested gap.";
    }
}
