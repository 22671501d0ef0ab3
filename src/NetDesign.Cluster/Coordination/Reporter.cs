using NetDesign.Cluster.Runtime;
using NetDesign.Search;

namespace NetDesign.Cluster.Coordination;

/// <summary>Tells the outside how the search is going: progress, snapshots of the result, and log events.</summary>
internal sealed class Reporter(SearchState state, RunObservers observers, RunLog log)
{
    private readonly Every progress = new(TimeSpan.FromMilliseconds(240));
    private readonly Every progressEvent = new(observers.ProgressEventInterval);
    private readonly Every utilisationEvents = new(TimeSpan.FromMinutes(1));
    private readonly Every snapshot = new(observers.SnapshotInterval);
    private double? objective;
    private int notesLogged;
    private bool wasDepthFirst;
    private bool hasUsedDisk;

    /// <summary>Completes when the latest snapshot has been handled.</summary>
    public Task Snapshots { get; private set; } = Task.CompletedTask;

    /// <summary>What the progress callback threw. It ends the run, but in good order, since the search is unharmed.</summary>
    public Exception? Failure { get; private set; }

    public IEventWatch? EventWatch => observers.EventWatch;

    public void Tick()
    {
        if (progress.IsDue())
            Report(state.Progress());
        if (progressEvent.IsDue())
            LogProgress(state.Progress());
        if (utilisationEvents.IsDue())
            LogUtilisation(state.WorkerResults());
        if (observers.Snapshot is { } receiver && Snapshots.IsCompleted && snapshot.IsDue())
        {
            var result = state.DeferredResult();
            Snapshots = Task.Run(() => Deliver(receiver, result));
        }

        LogNotes();
        LogPool();
    }

    public void NoteIncumbent()
    {
        if (state.Objective == objective)
            return;
        objective = state.Objective;
        log.Incumbent.Information("New best design of cost {Objective} after {Seconds:0.00} s", objective, state.Seconds);
    }

    public void NoteHang(string worker, JobWatch.Overdue job) => log.Job.Warning(
        "Took back a {Kind} job that was silent for {Seconds:0} s; {Worker} starts afresh", job.Kind, job.Silence.TotalSeconds, worker);

    public void Conclude(SolveResult result)
    {
        var last = state.Progress() with { BusyWorkers = 0 };
        Report(last);
        LogNotes();
        LogPool();
        LogProgress(last);
        LogUtilisation(result.Workers);
        log.Run.Debug("The run ended as {Status}", result.Status);
    }

    private void Report(SolveProgress now)
    {
        try
        {
            if (Failure is null)
                observers.Progress?.Report(now);
        }
        catch (Exception error)
        {
            Failure = error;
        }
    }

    private void Deliver(Action<SolveResult> receiver, Func<SolveResult> result)
    {
        try
        {
            receiver(result());
        }
        catch (Exception error)
        {
            log.Run.Warning(error, "Cannot report the result so far");
        }
    }

    private void LogNotes()
    {
        while (notesLogged < state.Notes.Count)
            log.Run.Warning("{Note}", state.Notes[notesLogged++]);
    }

    private void LogPool()
    {
        if (state.NodesOnDisk > 0 && !hasUsedDisk)
            log.Run.Information(
                "The open nodes have outgrown their share of memory; the worst {Nodes} went to disk", state.NodesOnDisk);
        if (state.IsDepthFirst && !wasDepthFirst)
            log.Run.Warning("Memory is short and the disk takes no open nodes, so the search turns depth first; the bound will rise slowly");
        if (wasDepthFirst && !state.IsDepthFirst)
            log.Run.Information("The search is best first again");
        (hasUsedDisk, wasDepthFirst) = (hasUsedDisk || state.NodesOnDisk > 0, state.IsDepthFirst);
    }

    private void LogProgress(SolveProgress now) => log.Progress.Information(
        "{Seconds:0.0} s: {Nodes} nodes, {OpenNodes} open, {BusyWorkers} of {Workers} workers busy, bound {Bound}, best {Objective}, gap {Gap:P3}"
        + ", worker-seconds to a proof {RemainingWorkerSeconds:N0}",
        now.Seconds, now.Nodes, now.OpenNodes, now.BusyWorkers, now.Workers, now.Bound, now.Objective, now.Gap, now.RemainingWorkerSeconds);

    private void LogUtilisation(IEnumerable<WorkerResult> workers)
    {
        foreach (var worker in workers)
            log.Utilisation.Information(
                "{Worker} evaluated {Nodes} nodes, busy {Utilisation:P1} of its time", worker.Name, worker.Nodes, worker.Utilisation);
    }
}
