using NetDesign.Cluster.Wire;

namespace NetDesign.Tests;

public class ChannelTests
{
    [Fact]
    public void Messages_of_any_size_arrive_once_and_in_order_when_packets_are_lost_repeated_and_reordered()
    {
        int[] sizes = [1, 2, 300, 300, 5000, Channel.FragmentBytes, Channel.FragmentBytes + 1, 2 * Channel.FragmentBytes, Channel.WindowBytes + 7];
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            List<Packet>[] wires = [[], []];
            List<byte[]>[] sent = [[], []], received = [[], []];
            Channel[] ends = [new(1, wires[1].Add), new(1, wires[0].Add)];
            for (var step = 0; sent[0].Count + sent[1].Count < 20 || !ends.All(end => end.IsDrained); step++)
            {
                Assert.True(step < 1_000_000, $"Seed {seed} never drains.");
                var (side, choice) = (random.Next(2), random.NextDouble());
                if (choice < 0.05 && sent[0].Count + sent[1].Count < 20)
                {
                    sent[side].Add(new byte[sizes[random.Next(sizes.Length)]]);
                    random.NextBytes(sent[side][^1]);
                    ends[side].Send(sent[side][^1]);
                }
                else if (choice > 0.99)
                {
                    ends[side].Beat();
                }
                else if (wires[side].Count > 0)
                {
                    var index = random.Next(10) == 0 ? random.Next(wires[side].Count) : 0;
                    var packet = wires[side][index];
                    if (random.Next(10) > 0)
                        wires[side].RemoveAt(index);
                    if (random.Next(8) > 0 && ends[side].Receive(packet) is { } message)
                        received[side].Add(message.ToArray());
                }
            }

            foreach (var side in new[] { 0, 1 })
            {
                Assert.Equal(sent[side].Count, received[1 - side].Count);
                Assert.All(sent[side].Zip(received[1 - side]), pair => Assert.True(pair.First.AsSpan().SequenceEqual(pair.Second)));
            }
        }
    }

    [Fact]
    public void Messages_that_wait_together_travel_in_one_packet_and_in_their_order()
    {
        var (packets, reminders) = (new List<Packet>(), 0);
        var (outbox, peer) = (new Outbox(new Channel(1, packets.Add), _ => reminders++), new Channel(1, _ => { }));
        IMessage[] messages = [new Returned(1), new LowerCutoff(2), new RecallLease(3, 4), new Returned(5)];
        Array.ForEach(messages[..3], outbox.Add);
        outbox.Flush();
        outbox.Add(messages[3]);
        outbox.Flush();
        outbox.Flush();
        Assert.Equal((2, 2), (packets.Count, reminders));
        Assert.Equal(messages, packets.SelectMany(packet => Outbox.Open(peer.Receive(packet).Value)));
    }

    [Fact]
    public void A_silent_peer_is_sent_one_window_and_then_only_heartbeats()
    {
        var bytes = 0;
        var channel = new Channel(1, packet => bytes += packet.Fragment.Length);
        channel.Send(new byte[10 * Channel.WindowBytes]);
        for (var beat = 0; beat < 100; beat++)
            channel.Beat();
        Assert.InRange(bytes, Channel.WindowBytes, Channel.WindowBytes + Channel.FragmentBytes);
    }
}
