namespace NetDesign.Jobs;

/// <summary>Hears from a long job before it ends, on the job's thread. The outcome repeats all of it.</summary>
internal interface IJobListener
{
    void Found(Design design);

    /// <summary>No design in any node of the job costs less than <paramref name="bound"/>.</summary>
    void Proved(double bound);
}

/// <summary>All that a worker does. One evaluator serves one thread for a whole run.</summary>
internal interface IEvaluator : IDisposable
{
    /// <summary>Cancelling makes the job return soon, with a valid outcome for what it has done.</summary>
    Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation);
}
