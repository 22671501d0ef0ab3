using NetDesign.Search.Checkpoints;

namespace NetDesign.Search.Disk;

/// <summary>
/// Open nodes of like bounds that have left the pool, without their warm starts. They wait in memory until the disk has
/// them, with all their ancestors. The nodes are the same in either place, so a snapshot shares the block with the search,
/// and a run repeats however fast the disk is. Any thread may read it.
/// </summary>
internal sealed class NodeBlock
{
    /// <summary>The nodes, or the extent that holds them as a list of <see cref="NodeRecords"/>.</summary>
    private volatile object content;

    public NodeBlock(ReadOnlySpan<OpenNode> nodes)
    {
        var own = Array.ConvertAll(nodes.ToArray(), node => node with { WarmKey = 0 });
        (content, Count, LeastBound, MeanBound) = (own, own.Length, own.Min(node => node.Bound), own.Average(node => node.Bound));
    }

    public NodeBlock(FileExtent extent, List<double> bounds) =>
        (content, Count, LeastBound, MeanBound) = (extent, bounds.Count, bounds.Min(), bounds.Average());

    public int Count { get; }

    public double LeastBound { get; }

    public double MeanBound { get; }

    /// <summary>Null while the nodes are in memory.</summary>
    public FileExtent? Extent => content as FileExtent;

    /// <summary>The nodes as a list of <see cref="NodeRecords"/>.</summary>
    /// <exception cref="IOException">The disk does not give back what was written.</exception>
    public byte[] Read() => content is var now && now is FileExtent extent ? extent.Read() : NodeRecords.Pack((OpenNode[])now);

    public OpenNode[] Nodes(Network network) => content as OpenNode[] ?? NodeRecords.Unpack(Read(), network);

    /// <summary>Frees the nodes' memory, now that the disk has their records.</summary>
    public void MoveTo(FileExtent extent) => content = extent;
}
