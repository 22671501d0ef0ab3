using System.Diagnostics;

namespace NetDesign.Rerouting;

/// <summary>What a routing may spend: counted work, so that it repeats, and wall time where a run has a limit.</summary>
internal sealed class Effort : IDisposable
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource deadline;
    private readonly double mostWork, mostSeconds;
    private double work;

    /// <param name="mostWork">In units of about a microsecond.</param>
    /// <param name="mostSeconds">Infinite for no limit.</param>
    /// <param name="cancellation">Ends the work early, and without an exception.</param>
    public Effort(double mostWork, double mostSeconds, CancellationToken cancellation)
    {
        (this.mostWork, this.mostSeconds) = (mostWork, mostSeconds);
        deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (mostSeconds < TimeSpan.SecondsPerDay)
            deadline.CancelAfter(TimeSpan.FromSeconds(mostSeconds));
    }

    public CancellationToken Cancellation => deadline.Token;

    /// <summary>The share that is used up, of the work or of the time, whichever is more.</summary>
    public double Used => Math.Max(work / mostWork, clock.Elapsed.TotalSeconds / mostSeconds);

    public bool IsSpent => work >= mostWork || deadline.IsCancellationRequested;

    public double WorkLeft => mostWork - work;

    public void Charge(double units) => work += units;

    public void Dispose() => deadline.Dispose();
}
