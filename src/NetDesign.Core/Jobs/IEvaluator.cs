namespace NetDesign.Jobs;

/// <summary>Hears from a long job before it ends, on the job's thread. The outcome repeats all of it.</summary>
internal interface IJobListener
{
    /// <summary>
    /// The lowest cutoff that the worker has heard of. It can fall below that of the job's knowledge at any time.
    /// </summary>
    double Cutoff => double.PositiveInfinity;

    /// <summary>Whether other workers are idle, so that a node job should end now and hand back its open nodes.</summary>
    bool IsRecalled() => false;

    void Found(Design design);

    /// <summary>No design in any node of the job costs less than <paramref name="bound"/>.</summary>
    void Proved(double bound);
}

/// <summary>All that a worker does. One evaluator serves one thread for a whole run.</summary>
internal interface IEvaluator : IDisposable
{
    /// <summary>The work of all jobs so far, the running one included, in the units of <see cref="Job.WorkBudget"/>.</summary>
    double WorkDone => 0;

    /// <summary>Cancelling makes the job return soon, with a valid outcome for what it has done.</summary>
    Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation);
}
