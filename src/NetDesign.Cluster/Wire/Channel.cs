using System.Buffers;

namespace NetDesign.Cluster.Wire;

/// <summary>
/// One end of a link that delivers messages of any size once and in order, over packets that may be lost or repeated.
/// Nothing is resent on a timer: heartbeats reveal gaps, so a slow or absent peer is never flooded.
/// </summary>
internal sealed class Channel(long session, Action<Packet> transmit)
{
    /// <summary>Akka drops a frame above 128,000 bytes with only a log line.</summary>
    public const int FragmentBytes = 60_000;

    /// <summary>The most unacknowledged bytes. Heartbeats queue behind them, and a loss repeats them.</summary>
    public const int WindowBytes = 1 << 20;

    private readonly Queue<Fragment> waiting = new();
    private readonly Queue<Fragment> inFlight = new();
    private ArrayBufferWriter<byte>? partial;
    private long acknowledged;
    private long received;
    private int bytesInFlight;
    private int bytesToAcknowledge;
    private bool sawGap;

    /// <summary>The peer has confirmed all that was sent.</summary>
    public bool IsDrained => inFlight.Count == 0;

    public void Send(ReadOnlyMemory<byte> message)
    {
        for (; message.Length > FragmentBytes; message = message[FragmentBytes..])
            waiting.Enqueue(new Fragment(message[..FragmentBytes], IsLast: false));
        waiting.Enqueue(new Fragment(message, IsLast: true));
        FillWindow();
    }

    /// <summary>Sends a heartbeat. Call it a few times a second.</summary>
    public void Beat()
    {
        var resend = sawGap;
        sawGap = false;
        Transmit(acknowledged + inFlight.Count, default, resend);
    }

    /// <summary>Returns the message that this packet completes, if any.</summary>
    public ReadOnlyMemory<byte>? Receive(Packet packet)
    {
        for (; acknowledged < packet.Received && inFlight.Count > 0; acknowledged++)
            bytesInFlight -= inFlight.Dequeue().Bytes.Length;
        if (packet.Resend && packet.Received == acknowledged)
        {
            var number = acknowledged;
            foreach (var fragment in inFlight)
                Transmit(number++, fragment, resend: false);
        }

        FillWindow();
        sawGap |= packet.Number > received;
        if (packet.Number != received || packet.Fragment.IsEmpty)
            return null;
        received++;
        sawGap = false;
        bytesToAcknowledge += packet.Fragment.Length;
        if (bytesToAcknowledge > WindowBytes / 4)
            Beat();
        return Assemble(packet);
    }

    private ReadOnlyMemory<byte>? Assemble(Packet packet)
    {
        if (partial is null && packet.IsLast)
            return packet.Fragment;
        (partial ??= new()).Write(packet.Fragment.Span);
        if (!packet.IsLast)
            return null;
        var message = partial.WrittenMemory;
        partial = null;
        return message;
    }

    private void FillWindow()
    {
        while (bytesInFlight < WindowBytes && waiting.TryDequeue(out var fragment))
        {
            inFlight.Enqueue(fragment);
            bytesInFlight += fragment.Bytes.Length;
            Transmit(acknowledged + inFlight.Count - 1, fragment, resend: false);
        }
    }

    private void Transmit(long number, Fragment fragment, bool resend)
    {
        bytesToAcknowledge = 0;
        transmit(new Packet(session, number, received, resend, fragment.Bytes, fragment.IsLast));
    }

    private readonly record struct Fragment(ReadOnlyMemory<byte> Bytes, bool IsLast);
}
