namespace NetDesign.Search.Disk;

/// <summary>
/// The part of the pool that is on disk: blocks of nodes with like bounds, best block first. Blocks of different spills
/// overlap. Those that come back too early are spilled again among nearer neighbours, which sorts them as a merge would.
/// </summary>
/// <param name="network">What the nodes are of.</param>
/// <param name="disk">Null for a search that has none.</param>
internal sealed class ColdPool(Network network, NodeDisk? disk)
{
    /// <summary>A spill is cut into this many blocks, so that many can be back in memory at once.</summary>
    private const int BlocksPerSpill = 32;

    /// <summary>
    /// Each block repeats its ancestors, so a small one wastes room; a large one holds up the search as it is read.
    /// </summary>
    private const int LeastBlockNodes = 8, MostBlockNodes = 1024;

    private readonly PriorityQueue<NodeBlock, double> blocks = new();

    public long Count { get; private set; }

    public double LeastBound => blocks.TryPeek(out _, out var bound) ? bound : double.PositiveInfinity;

    public IEnumerable<NodeBlock> Blocks => blocks.UnorderedItems.Select(item => item.Element);

    public bool CanWrite => disk is { WriteFailure: null };

    /// <summary>Why a block could not be read. It stays here, and so in the bound.</summary>
    public string? ReadFailure { get; private set; }

    public void Add(NodeBlock block)
    {
        blocks.Enqueue(block, block.LeastBound);
        Count += block.Count;
    }

    /// <summary>Takes nodes that are sorted by bound. The worst are written first, since they are needed last.</summary>
    public void Spill(ReadOnlySpan<OpenNode> sorted)
    {
        var (size, made) = (Math.Clamp(sorted.Length / BlocksPerSpill, LeastBlockNodes, MostBlockNodes), new List<NodeBlock>());
        for (var left = sorted.Length; left > 0; left -= size)
            made.Add(new NodeBlock(sorted[Math.Max(0, left - size)..left]));
        made.ForEach(Add);
        disk?.Store(made);
    }

    /// <summary>Removes the block with the least bound and returns its nodes; null if it cannot be read.</summary>
    public OpenNode[]? TakeBest()
    {
        if (ReadFailure is not null)
            return null;
        try
        {
            var nodes = blocks.Peek().Nodes(network);
            Count -= blocks.Dequeue().Count;
            return nodes;
        }
        catch (Exception failure) when (failure is IOException or InvalidDataException)
        {
            ReadFailure = failure.Message;
            return null;
        }
    }

    /// <summary>Drops the blocks that lie wholly at or above the cutoff, and returns the least of their bounds.</summary>
    public double Prune(double cutoff)
    {
        var (all, least) = (Blocks.ToArray(), double.PositiveInfinity);
        blocks.Clear();
        Count = 0;
        foreach (var block in all)
        {
            if (block.LeastBound < cutoff)
                Add(block);
            else
                least = Math.Min(least, block.LeastBound);
        }

        return least;
    }
}
