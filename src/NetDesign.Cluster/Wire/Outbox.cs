namespace NetDesign.Cluster.Wire;

/// <summary>
/// Joins the messages that an actor has to send before it has caught up with its mailbox. A packet costs far more than a
/// job does, so a busy coordinator gets much more done; an idle one sends each message at once.
/// </summary>
/// <param name="channel">Takes the messages.</param>
/// <param name="remind">Puts an object at the end of the actor's mailbox. The actor then calls <see cref="Flush"/>.</param>
internal sealed class Outbox(Channel channel, Action<Outbox> remind)
{
    private readonly List<IMessage> messages = [];

    public bool IsEmpty => messages.Count == 0;

    /// <summary>The messages in what the other end's channel has delivered.</summary>
    public static IMessage[] Open(ReadOnlyMemory<byte> bytes) =>
        Codec.Decode<IMessage>(bytes) is var message && message is Bundle bundle ? bundle.Messages : [message];

    public void Add(IMessage message)
    {
        if (IsEmpty)
            remind(this);
        messages.Add(message);
    }

    public void Flush()
    {
        if (!IsEmpty)
            channel.Send(Codec.Encode(messages is [var only] ? only : new Bundle([.. messages])));
        messages.Clear();
    }
}
