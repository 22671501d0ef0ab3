namespace NetDesign.Relaxation;

/// <summary>Counts an evaluator's work, in units of about a microsecond, and carries the current job's cancellation.</summary>
internal sealed class WorkMeter
{
    private double aside;

    /// <summary>All work, with that which was done <see cref="Aside"/>.</summary>
    public double Total => Spent + aside;

    public double Spent { get; private set; }

    public CancellationToken Cancellation { get; set; }

    public bool IsCancelled => Cancellation.IsCancellationRequested;

    public void Add(double work) => Spent += work;

    /// <summary>Does other work in the middle of a task without using up the task's budget, and returns its amount.</summary>
    public double Aside(Action action)
    {
        var before = Spent;
        action();
        var work = Spent - before;
        (Spent, aside) = (before, aside + work);
        return work;
    }
}
