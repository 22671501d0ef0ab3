using NetDesign.Jobs;

namespace NetDesign.Search;

// How long the search has taken, and how much is left.
internal sealed partial class SearchState
{
    /// <summary>
    /// An estimate looks at every open node in memory, so the next waits until this share as many are evaluated.
    /// </summary>
    private const double EstimateInterval = 0.01;

    private readonly double earlierVirtualSeconds;
    private double virtualSeconds;
    private double workerSeconds;
    private (long Nodes, double Cutoff, double? Seconds) estimate;

    /// <summary>Null unless the run is deterministic.</summary>
    private double? VirtualSeconds => options.Deterministic ? earlierVirtualSeconds + virtualSeconds : null;

    /// <summary>The clock by which workers are busy or idle.</summary>
    private double WorkerTime => VirtualSeconds ?? Seconds;

    /// <summary>Sets the virtual clock of a deterministic run, in seconds from this run's start.</summary>
    public void SetVirtualTime(double seconds) => virtualSeconds = seconds;

    private double? RemainingWorkerSeconds()
    {
        if (Proof() is not null)
            return 0;
        if (Knowledge.Guide is not { } guide || tree.Open == 0)
            return null;
        if (nodesEvaluated - estimate.Nodes > EstimateInterval * (tree.Open - cold.Count)
            || Knowledge.Cutoff != estimate.Cutoff)
        {
            var seconds = Survey(guide).WorkerSeconds(nodesEvaluated, workerSeconds, scheduler.Work, scheduler.RootWork);
            estimate = (nodesEvaluated, Knowledge.Cutoff, seconds);
        }

        return estimate.Seconds;
    }

    private RemainingWork Survey(RootGuide guide)
    {
        var remaining = new RemainingWork(guide.Bound, Knowledge.Cutoff);
        tree.Survey(remaining);
        return remaining;
    }
}
