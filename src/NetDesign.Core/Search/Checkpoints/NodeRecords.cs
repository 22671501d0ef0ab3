using System.Runtime.InteropServices;
using NetDesign.Jobs;

namespace NetDesign.Search.Checkpoints;

/// <summary>
/// A list of open nodes, in a checkpoint or a block on disk. Each ancestor is written once, with the first node that
/// needs it.
/// </summary>
internal static class NodeRecords
{
    /// <summary>An ancestor's number, a count of steps, the node's own step, its bound and its depth.</summary>
    private const int LeastBytesPerNode = 12;

    private static readonly Lock Marking = new();
    private static long lastMark;

    public static void Write(BinaryWriter writer, OpenNode[] nodes)
    {
        lock (Marking)
        {
            // Marks only rise, so a step's mark less the earlier ones is its number in this list, if that is positive.
            var earlierMarks = lastMark;
            Write(writer, nodes, step => (int)Math.Max(0, step.Mark - earlierMarks), step => step.Mark = ++lastMark);
        }
    }

    /// <summary>A short list as bytes. It leaves the marks alone, so that it need not wait for a checkpoint's writer.</summary>
    public static byte[] Pack(OpenNode[] nodes)
    {
        var numbers = new Dictionary<NodePath, int>();
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        Write(writer, nodes, numbers.GetValueOrDefault, step => numbers.Add(step, numbers.Count + 1));
        return stream.ToArray();
    }

    public static OpenNode[] Unpack(byte[] bytes, Network network)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return Read(reader, network, bytes.Length);
    }

    /// <summary>Passes over a list, and tells each node's bound. It keeps nothing, however long the list is.</summary>
    public static void ReadBounds(BinaryReader reader, long fileLength, Action<double> tell)
    {
        Span<byte> scratch = stackalloc byte[256];
        for (var left = AtMost(reader.ReadInt32(), fileLength / LeastBytesPerNode); left > 0; left--)
        {
            reader.Read7BitEncodedInt();
            for (var steps = AtMost(reader.Read7BitEncodedInt(), fileLength); steps >= 0; steps--)
            {
                for (var bytes = AtMost(reader.Read7BitEncodedInt(), fileLength); bytes > 0; bytes -= scratch.Length)
                    reader.BaseStream.ReadExactly(scratch[..Math.Min(bytes, scratch.Length)]);
            }

            tell(ReadBound(reader));
            reader.Read7BitEncodedInt();
        }
    }

    /// <summary>Writes a list. A step's number is 0 until it has been written and given the next one.</summary>
    private static void Write(BinaryWriter writer, OpenNode[] nodes, Func<NodePath, int> numberOf, Action<NodePath> giveNumber)
    {
        var unwritten = new Stack<NodePath>();
        writer.Write(nodes.Length);
        foreach (var node in nodes)
        {
            var written = node.Path?.Parent;
            for (; written is not null && numberOf(written) == 0; written = written.Parent)
                unwritten.Push(written);
            writer.Write7BitEncodedInt(written is null ? 0 : numberOf(written));
            writer.Write7BitEncodedInt(unwritten.Count);
            while (unwritten.TryPop(out var step))
            {
                giveNumber(step);
                WriteStep(writer, step.Packed);
            }

            WriteStep(writer, node.Path?.Packed ?? []);
            writer.Write(node.Bound);
            writer.Write7BitEncodedInt(node.Depth);
        }
    }

    /// <summary>
    /// Reads nodes from a file of <paramref name="fileLength"/> bytes, which bounds what any count may promise.
    /// </summary>
    public static OpenNode[] Read(BinaryReader reader, Network network, long fileLength)
    {
        var ancestors = new List<NodePath?> { null };
        var decisions = new List<Decision>();
        var nodes = new OpenNode[AtMost(reader.ReadInt32(), fileLength / LeastBytesPerNode)];
        for (var index = 0; index < nodes.Length; index++)
        {
            var path = ancestors[AtMost(reader.Read7BitEncodedInt(), ancestors.Count - 1)];
            for (var steps = AtMost(reader.Read7BitEncodedInt(), fileLength); steps > 0; steps--)
                ancestors.Add(path = ReadStep(path));
            nodes[index] =
                new OpenNode(ReadStep(path), ReadBound(reader), Depth: AtMost(reader.Read7BitEncodedInt(), int.MaxValue));
        }

        return nodes;

        NodePath? ReadStep(NodePath? parent)
        {
            var step = new NodePath(parent, new byte[AtMost(reader.Read7BitEncodedInt(), fileLength)]);
            reader.BaseStream.ReadExactly(step.Packed);
            decisions.Clear();
            step.UnpackInto(decisions);
            if (!OutcomeRules.AreValid(network, CollectionsMarshal.AsSpan(decisions)))
                throw new InvalidDataException("a node has a decision that does not suit the network");
            return decisions.Count > 0 ? step : parent;
        }
    }

    public static int AtMost(int count, long most) =>
        count >= 0 && count <= most ? count : throw new InvalidDataException("a count is out of range");

    private static double ReadBound(BinaryReader reader) =>
        reader.ReadDouble() is >= 0 and var bound ? bound : throw new InvalidDataException("a node's bound is invalid");

    private static void WriteStep(BinaryWriter writer, byte[] packed)
    {
        writer.Write7BitEncodedInt(packed.Length);
        writer.Write(packed);
    }
}
