using MessagePack;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Wire;

/// <summary>What a worker tells the coordinator about a job.</summary>
internal abstract record Report : IMessage
{
    /// <summary>Whether the coordinator's inbox will check designs as it takes this report, which can be slow.</summary>
    [IgnoreMember]
    public bool HasDesigns => this is Found or Finished { Outcome.Designs.Length: > 0 };
}

/// <summary>A report that ends its job.</summary>
internal abstract record LastReport : Report;

[MessagePackObject(AllowPrivate = true)]
internal sealed record Found([property: Key(0)] long Lease, [property: Key(1)] Design Design) : Report;

[MessagePackObject(AllowPrivate = true)]
internal sealed record Proved([property: Key(0)] long Lease, [property: Key(1)] double Bound) : Report;

[MessagePackObject(AllowPrivate = true)]
internal sealed record Finished([property: Key(0)] Outcome Outcome, [property: Key(1)] TimeSpan Busy) : LastReport;

/// <summary>The evaluator threw an exception.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Failed([property: Key(0)] long Lease, [property: Key(1)] string Error) : LastReport;

/// <summary>The job was never started.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Returned([property: Key(0)] long Lease) : LastReport;
