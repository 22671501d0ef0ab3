using MessagePack;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Wire;

/// <summary>All that travels in a <see cref="Channel"/>.</summary>
[Union(0, typeof(InstanceHead))]
[Union(1, typeof(LinkBatch))]
[Union(2, typeof(Ready))]
[Union(3, typeof(RemoteOrder))]
[Union(4, typeof(StopWork))]
[Union(5, typeof(Found))]
[Union(6, typeof(Proved))]
[Union(7, typeof(Finished))]
[Union(8, typeof(Failed))]
[Union(9, typeof(Returned))]
[Union(10, typeof(LowerCutoff))]
[Union(11, typeof(ReplaceWorker))]
[Union(20, typeof(Bundle))]
[Union(21, typeof(RecallLease))]
internal interface IMessage;

/// <summary>Messages that travel together, in their order; see <see cref="Outbox"/>.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Bundle([property: Key(0)] IMessage[] Messages) : IMessage;

/// <summary>Other workers are idle, so this lease should hand back its open nodes as soon as it can.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RecallLease([property: Key(0)] int Slot, [property: Key(1)] long Lease) : IMessage;

/// <summary>The worker process has the whole instance.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Ready : IMessage;

/// <summary>A job for one worker of a process, with what changed in the knowledge since the process's last one.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RemoteOrder(
    [property: Key(0)] int Slot, [property: Key(1)] Job Job, [property: Key(2)] KnowledgeChange Change) : IMessage;

/// <summary>Cancels the running jobs of a process, and sends its other orders back untouched.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StopWork : IMessage;

/// <summary>A better design has been found, and running jobs may prune by it.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record LowerCutoff([property: Key(0)] double Cutoff) : IMessage;

/// <summary>The job in this slot hangs, and the coordinator has taken back the slot's orders.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record ReplaceWorker([property: Key(0)] int Slot) : IMessage;
