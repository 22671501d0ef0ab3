using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>The job that a worker should get next, before it has its nodes.</summary>
internal sealed record JobPlan(JobKind Kind, long WorkBudget)
{
    public int MostNodes { get; init; }

    public long NodeBudget { get; init; }

    /// <summary>How much worse than the best a node of the worker's own process may be.</summary>
    public double HomeSlack { get; init; }

    /// <summary>Whether other workers wait for the nodes that this lease will make.</summary>
    public bool IsAwaited { get; init; }

    public int Part { get; init; }

    public int Parts { get; init; }

    /// <summary>See <see cref="Job.IsAlone"/>.</summary>
    public bool IsAlone { get; init; }

    /// <summary>The share under which the job was chosen over the other kind; null if there was no choice.</summary>
    public double? DesignShare { get; init; }
}
