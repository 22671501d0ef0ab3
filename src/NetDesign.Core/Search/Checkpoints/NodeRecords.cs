using System.Runtime.InteropServices;
using NetDesign.Jobs;

namespace NetDesign.Search.Checkpoints;

/// <summary>The open nodes in a checkpoint file. Each ancestor is written once, with the first node that needs it.</summary>
internal static class NodeRecords
{
    /// <summary>An ancestor's number, a count of steps, the node's own step, its bound and its depth.</summary>
    private const int LeastBytesPerNode = 12;

    private static readonly Lock Marking = new();
    private static long lastMark;

    public static void Write(BinaryWriter writer, OpenNode[] nodes)
    {
        lock (Marking)
            Write(writer, nodes, earlierMarks: lastMark);
    }

    /// <summary>Marks only rise, so a step's mark less the earlier ones is its number in this file, if that is positive.</summary>
    private static void Write(BinaryWriter writer, OpenNode[] nodes, long earlierMarks)
    {
        var unwritten = new Stack<NodePath>();
        writer.Write(nodes.Length);
        foreach (var node in nodes)
        {
            var written = node.Path?.Parent;
            for (; written?.Mark <= earlierMarks; written = written.Parent)
                unwritten.Push(written);
            writer.Write7BitEncodedInt((int)(written?.Mark - earlierMarks ?? 0));
            writer.Write7BitEncodedInt(unwritten.Count);
            while (unwritten.TryPop(out var step))
            {
                step.Mark = ++lastMark;
                WriteStep(writer, step.Packed);
            }

            WriteStep(writer, node.Path?.Packed ?? []);
            writer.Write(node.Bound);
            writer.Write7BitEncodedInt(node.Depth);
        }
    }

    /// <summary>Reads nodes from a file of <paramref name="fileLength"/> bytes, which bounds what any count may promise.</summary>
    public static OpenNode[] Read(BinaryReader reader, Network network, long fileLength)
    {
        var ancestors = new List<NodePath?> { null };
        var ranges = new List<LevelRange>();
        var nodes = new OpenNode[AtMost(reader.ReadInt32(), fileLength / LeastBytesPerNode)];
        for (var index = 0; index < nodes.Length; index++)
        {
            var path = ancestors[AtMost(reader.Read7BitEncodedInt(), ancestors.Count - 1)];
            for (var steps = AtMost(reader.Read7BitEncodedInt(), fileLength); steps > 0; steps--)
                ancestors.Add(path = ReadStep(path));
            nodes[index] = new OpenNode(ReadStep(path), reader.ReadDouble(), Depth: AtMost(reader.Read7BitEncodedInt(), int.MaxValue));
            if (!(nodes[index].Bound >= 0))
                throw new InvalidDataException("a node's bound is invalid");
        }

        return nodes;

        NodePath? ReadStep(NodePath? parent)
        {
            var step = new NodePath(parent, new byte[AtMost(reader.Read7BitEncodedInt(), fileLength)]);
            reader.BaseStream.ReadExactly(step.Packed);
            ranges.Clear();
            step.UnpackInto(ranges);
            if (!OutcomeRules.AreValid(network, CollectionsMarshal.AsSpan(ranges)))
                throw new InvalidDataException("a node excludes levels that do not exist");
            return ranges.Count > 0 ? step : parent;
        }
    }

    public static int AtMost(int count, long most) =>
        count >= 0 && count <= most ? count : throw new InvalidDataException("a count is out of range");

    private static void WriteStep(BinaryWriter writer, byte[] packed)
    {
        writer.Write7BitEncodedInt(packed.Length);
        writer.Write(packed);
    }
}
