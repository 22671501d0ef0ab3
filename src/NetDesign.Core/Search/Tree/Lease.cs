using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>A job to send to a worker.</summary>
internal readonly record struct Assignment(int Worker, Job Job);

/// <summary>A request that a worker end a lease early.</summary>
internal readonly record struct Recall(int Worker, long Lease);

/// <summary>A job whose outcome has not come back.</summary>
/// <param name="Id">See <see cref="Job.Lease"/>.</param>
/// <param name="Worker">Who holds it.</param>
/// <param name="Plan">What the scheduler asked for.</param>
/// <param name="Nodes">The nodes that it holds.</param>
internal sealed record Lease(long Id, Worker Worker, JobPlan Plan, OpenNode[] Nodes)
{
    /// <summary>No design in its nodes costs less. It rises with interim bounds.</summary>
    public double Bound { get; set; } = Nodes.Length > 0 ? Nodes.Min(node => node.Bound) : double.PositiveInfinity;

    public JobKind Kind => Plan.Kind;
}
