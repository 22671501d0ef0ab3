using System.Runtime.CompilerServices;
using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// The levels that a search node excludes, as a packed difference from an ancestor. The search never changes a path, so a snapshot
/// shares them with the search, and the garbage collector frees an ancestor with its last open descendant.
/// </summary>
/// <param name="parent">Null at the top of the tree.</param>
/// <param name="packed">For each range, by link: the step from the link before, the first level, and last minus first.</param>
internal sealed class NodePath(NodePath? parent, byte[] packed)
{
    private const int LeastBytesPerRange = 3;
    private const int MostBytesPerRange = 15;

    public NodePath? Parent { get; } = parent;

    public byte[] Packed { get; } = packed;

    /// <summary>For the checkpoint writer alone: a table of the steps that it has written would take much memory.</summary>
    public long Mark { get; set; }

    /// <summary>The path that also excludes <paramref name="ranges"/>, which it sorts.</summary>
    public static NodePath? Extend(NodePath? parent, List<LevelRange> ranges)
    {
        if (ranges.Count == 0)
            return parent;
        ranges.Sort(static (a, b) => a.Link - b.Link);
        var most = MostBytesPerRange * ranges.Count;
        var buffer = most <= 1024 ? stackalloc byte[most] : new byte[most];
        int length = 0, link = 0;
        foreach (var range in ranges)
        {
            Write(buffer, ref length, range.Link - link);
            Write(buffer, ref length, range.First);
            Write(buffer, ref length, range.Last - range.First);
            link = range.Link;
        }

        return new NodePath(parent, buffer[..length].ToArray());
    }

    /// <summary>All that a path and its ancestors exclude.</summary>
    public static LevelRange[] Expand(NodePath? path)
    {
        var bytes = 0;
        for (var step = path; step is not null; step = step.Parent)
            bytes += step.Packed.Length;
        var ranges = new List<LevelRange>(bytes / LeastBytesPerRange);
        for (; path is not null; path = path.Parent)
            path.UnpackInto(ranges);
        return [.. ranges];
    }

    /// <summary>Adds this step's own ranges.</summary>
    public void UnpackInto(List<LevelRange> ranges)
    {
        int position = 0, link = 0;
        while (position < Packed.Length)
        {
            link += Read(ref position);
            var first = Read(ref position);
            ranges.Add(new LevelRange(link, first, first + Read(ref position)));
        }
    }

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

        throw new InvalidDataException("a node's levels are cut short");
    }
}
