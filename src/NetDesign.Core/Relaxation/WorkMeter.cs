namespace NetDesign.Relaxation;

/// <summary>Counts an evaluator's work, in units of about a microsecond, and carries the current job's cancellation.</summary>
internal sealed class WorkMeter
{
    public double Spent { get; private set; }

    public CancellationToken Cancellation { get; set; }

    public bool IsCancelled => Cancellation.IsCancellationRequested;

    public void Add(double work) => Spent += work;
}
