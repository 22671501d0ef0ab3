using MessagePack;

namespace NetDesign.Cluster.Wire;

/// <summary>
/// All that Akka carries for us. Each may be lost. A session is one actor system of one worker process, named by its uid.
/// </summary>
internal interface ISignal
{
    long Session { get; }
}

/// <summary>
/// A worker process asks to join, until it is answered. Every protocol version must be able to read these fields.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Hello(
    [property: Key(0)] long Session,
    [property: Key(1)] int Protocol,
    [property: Key(2)] string Name,
    [property: Key(3)] int Workers) : ISignal
{
    /// <summary>
    /// Raise this in any release that changes the layout or the meaning of a message, jobs and outcomes included.
    /// </summary>
    public const int CurrentProtocol = 3;
}

internal enum DismissalKind
{
    /// <summary>The process cannot take part.</summary>
    Refused,

    /// <summary>The run is over.</summary>
    Ended,

    /// <summary>The coordinator does not know the session, or no longer. The process may join afresh.</summary>
    Unknown,
}

/// <summary>The coordinator sends a worker process away. Every protocol version must be able to read these fields.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Dismissal(
    [property: Key(0)] long Session, [property: Key(1)] DismissalKind Kind, [property: Key(2)] string Reason) : ISignal;

/// <summary>A worker process leaves in good order, with the reason if it has found that it cannot take part.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Goodbye([property: Key(0)] long Session, [property: Key(1)] string? Objection = null) : ISignal;

/// <summary>A fragment of a message in a <see cref="Channel"/>, or a heartbeat.</summary>
/// <param name="Session">The channel's session.</param>
/// <param name="Number">The fragments that the sender sent before this packet.</param>
/// <param name="Received">The fragments that the sender has received in order.</param>
/// <param name="Resend">The sender has seen a gap, and wants everything from <paramref name="Received"/> again.</param>
/// <param name="Fragment">Empty in a heartbeat.</param>
/// <param name="IsLast">The fragment ends its message.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Packet(
    [property: Key(0)] long Session,
    [property: Key(1)] long Number,
    [property: Key(2)] long Received,
    [property: Key(3)] bool Resend,
    [property: Key(4)] ReadOnlyMemory<byte> Fragment,
    [property: Key(5)] bool IsLast) : ISignal;
