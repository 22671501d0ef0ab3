using System.Diagnostics;
using System.Runtime.ExceptionServices;
using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;
using NetDesign.Search;

namespace NetDesign.Cluster.Coordination;

/// <summary>
/// Connects the search state to crews of workers. One thread at a time. With no <paramref name="watch"/>, jobs may take
/// any time.
/// </summary>
internal sealed class Coordinator(SearchState state, Reporter reporter, CheckpointWriter? checkpoints, JobWatch? watch)
{
    /// <summary>How long cancelled jobs have to hand in what they found. The nodes of a later one stay open.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(350);

    private readonly TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<ICrew, int[]> crews = [];
    private readonly Dictionary<int, Seat> seats = [];
    private readonly ProcessMemory memory = new(state.MemoryLimitBytes);
    private double cutoff = state.Knowledge.Cutoff;
    private long lastTick = Stopwatch.GetTimestamp();
    private long? stopTime;

    /// <summary>Completes when the search has ended. The coordinator never touches the state after that.</summary>
    public Task Stopped => stopped.Task;

    public void Handle(object? message)
    {
        if (Stopped.IsCompleted)
            return;
        try
        {
            reporter.EventWatch?.Begin();
            Apply(message);
            Advance();
            reporter.EventWatch?.End();
        }
        catch (Exception error)
        {
            // A restarted actor would carry on with a state that can no longer be trusted.
            stopped.TrySetException(error);
        }
    }

    private void Apply(object? message)
    {
        switch (message)
        {
            case Finished finished:
                watch?.Ended(finished.Outcome.Lease, finished.Busy);
                state.Accept(finished.Outcome, finished.Busy);
                break;
            case CheckerBroke broke:
                ExceptionDispatchInfo.Throw(broke.Error);
                break;
            case DesignArrived found:
                watch?.Heard(found.Lease);
                state.Offer(found.Design);
                reporter.NoteIncumbent();
                break;
            case Proved proved:
                watch?.Heard(proved.Lease);
                state.Prove(proved.Lease, proved.Bound);
                break;
            case Failed failed:
                watch?.Ended(failed.Lease);
                state.Fail(failed.Lease, failed.Error);
                break;
            case Returned returned:
                watch?.Ended(returned.Lease);
                state.Release(returned.Lease);
                break;
            case CrewJoined joined:
                Admit(joined.Crew);
                break;
            case CrewLeft left:
                Dismiss(left.Crew, left.WasLost);
                break;
            case VirtualTime time:
                state.SetVirtualTime(time.Seconds);
                break;
            case Interrupt:
                state.Stop(SolveStatus.Interrupted);
                break;
            case Tick:
                if (memory.ReadIfDue() is { } bytes)
                    state.ReportMemory(bytes);
                if (checkpoints?.IsDue() == true)
                    checkpoints.Begin(state.Snapshot());
                ReplaceHungWorkers();
                reporter.Tick();
                if (reporter.Failure is not null)
                    state.Stop(SolveStatus.Interrupted);
                break;
        }
    }

    private void Admit(ICrew crew)
    {
        crews[crew] = new int[crew.Size];
        for (var slot = 0; slot < crew.Size; slot++)
            Fill(new Seat(crew, slot));
    }

    private void Dismiss(ICrew crew, bool wasLost)
    {
        if (!crews.Remove(crew, out var workers))
            return;
        foreach (var worker in workers)
            Vacate(worker, wasLost);
    }

    private void Fill(Seat seat) => seats[crews[seat.Crew][seat.Slot] = state.Join(seat.Name, seat.Crew.Name)] = seat;

    private void Vacate(int worker, bool wasLost)
    {
        state.Leave(worker, wasLost);
        watch?.Forget(worker);
        seats.Remove(worker);
    }

    /// <summary>To the search, a worker whose job hangs is lost, and another joins under its name.</summary>
    private void ReplaceHungWorkers()
    {
        var elapsed = Stopwatch.GetElapsedTime(lastTick);
        lastTick = Stopwatch.GetTimestamp();
        if (watch is null || stopTime is not null)
            return;
        foreach (var overdue in watch.Advance(elapsed))
        {
            var seat = seats[overdue.Worker];
            reporter.NoteHang(seat.Name, overdue);
            Vacate(overdue.Worker, wasLost: true);
            Fill(seat);
            seat.Crew.Replace(seat.Slot);
        }
    }

    /// <summary>
    /// A lone worker found the design itself. It is not told, because the moment of the news would keep its runs from
    /// repeating.
    /// </summary>
    private void ShareCutoff()
    {
        if (state.Knowledge.Cutoff >= cutoff)
            return;
        cutoff = state.Knowledge.Cutoff;
        if (seats.Count == 1)
            return;
        foreach (var crew in crews.Keys)
            crew.Lower(cutoff);
    }

    private void Advance()
    {
        if (state.Status is null)
        {
            ShareCutoff();
            foreach (var (worker, job) in state.Assign())
            {
                watch?.Given(worker, job);
                seats[worker].Crew.Give(new Order(seats[worker].Slot, job, state.Knowledge));
            }

            foreach (var (worker, lease) in state.Recalls())
                seats[worker].Crew.Recall(seats[worker].Slot, lease);
            return;
        }

        if (stopTime is null)
        {
            stopTime = Stopwatch.GetTimestamp();
            foreach (var crew in crews.Keys)
                crew.Stop();
        }

        if (state.IsConcluded || !state.HasJobsOut || Stopwatch.GetElapsedTime(stopTime.Value) >= Grace)
            stopped.TrySetResult();
    }

    private sealed record Seat(ICrew Crew, int Slot)
    {
        public string Name => ICrew.WorkerName(Crew.Name, Slot);
    }
}
