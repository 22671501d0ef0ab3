using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// The decisions of a search node, as a packed difference from an ancestor. The search never changes a path, so a snapshot
/// shares them with the search, and the garbage collector frees an ancestor with its last open descendant.
/// </summary>
/// <param name="parent">Null at the top of the tree.</param>
/// <param name="packed">For each decision, by head: the step from the head before, and its two numbers.</param>
internal sealed class NodePath(NodePath? parent, byte[] packed)
{
    private const int LeastBytesPerDecision = 3;
    private const int MostBytesPerDecision = 15;

    /// <summary>A step of this many bytes is shared by the nodes below it, and a shorter one is copied.</summary>
    private const int SharedFrom = 128;

    public NodePath? Parent { get; } = parent;

    public byte[] Packed { get; } = packed;

    /// <summary>For the checkpoint writer alone: a table of the steps that it has written would take much memory.</summary>
    public long Mark { get; set; }

    /// <summary>The path that also has <paramref name="decisions"/>, which it sorts.</summary>
    public static NodePath? Extend(NodePath? parent, List<Decision> decisions)
    {
        if (decisions.Count == 0)
            return parent;
        Span<int> heads = decisions.Count <= 256 ? stackalloc int[decisions.Count] : new int[decisions.Count];
        for (var index = 0; index < heads.Length; index++)
            heads[index] = decisions[index].Head;
        heads.Sort(CollectionsMarshal.AsSpan(decisions));
        var most = MostBytesPerDecision * decisions.Count;
        var buffer = most <= 1024 ? stackalloc byte[most] : new byte[most];
        int length = 0, head = 0;
        foreach (var decision in decisions)
        {
            Write(buffer, ref length, decision.Head - head);
            Write(buffer, ref length, decision.First);
            Write(buffer, ref length, decision.Second);
            head = decision.Head;
        }

        return new NodePath(parent, buffer[..length].ToArray());
    }

    /// <summary>Divides a path into the part that the nodes below it share, and the decisions that each of them copies.</summary>
    public static (NodePath? Shared, List<Decision> Copied) Reopen(NodePath? path)
    {
        List<Decision> copied = [];
        if (path is not { Packed.Length: < SharedFrom })
            return (path, copied);
        path.UnpackInto(copied);
        return (path.Parent, copied);
    }

    /// <summary>The decisions of a path and its ancestors.</summary>
    public static Decision[] Expand(NodePath? path)
    {
        var bytes = 0;
        for (var step = path; step is not null; step = step.Parent)
            bytes += step.Packed.Length;
        var decisions = new List<Decision>(bytes / LeastBytesPerDecision);
        for (; path is not null; path = path.Parent)
            path.UnpackInto(decisions);
        return [.. decisions];
    }

    /// <summary>Adds this step's own decisions.</summary>
    public void UnpackInto(List<Decision> decisions)
    {
        int position = 0, head = 0;
        while (position < Packed.Length)
        {
            head += Read(ref position);
            decisions.Add(new Decision(head, Read(ref position), Read(ref position)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(Span<byte> buffer, ref int position, int value)
    {
        for (; value >= 0x80; value >>= 7)
            buffer[position++] = (byte)(value | 0x80);
        buffer[position++] = (byte)value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Read(ref int position) => position < Packed.Length && Packed[position] < 0x80 ? Packed[position++] : ReadLong(ref position);

    private int ReadLong(ref int position)
    {
        for (int value = 0, shift = 0; position < Packed.Length; shift += 7)
        {
            var next = Packed[position++];
            value |= (next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }

        throw new InvalidDataException("a node's decisions are cut short");
    }
}
