using NetDesign.Search.Disk;

namespace NetDesign.Search;

// How the search stays within its memory.
internal sealed partial class SearchState
{
    private readonly MemoryGauge memory;
    private readonly NodeDisk? disk;
    private readonly ColdPool cold;

    public long MemoryLimitBytes => memory.LimitBytes;

    /// <summary>See <see cref="MemoryGauge.PlannedBytes"/>.</summary>
    public long PlannedMemoryBytes => memory.PlannedBytes;

    public long NodesOnDisk => cold.CanWrite ? cold.Count : cold.Blocks.Sum(block => block.Extent is null ? 0L : block.Count);

    public bool IsDepthFirst => tree.DepthFirst;

    /// <summary>
    /// Takes a reading of this process's memory. Near the limit more of the pool goes to disk, or the search turns depth
    /// first if none can. At the limit the run stops.
    /// </summary>
    public void ReportMemory(long bytes)
    {
        memory.Read(bytes);
        tree.DepthFirst = memory.IsShort && !cold.CanWrite;

        // A reading comes at a moment that the clock chooses, so it must not move the nodes of a run that is to repeat.
        if (!options.Deterministic)
            BalancePool();
        if (bytes >= memory.LimitBytes)
            Stop(SolveStatus.MemoryLimit);
    }

    private void BalancePool()
    {
        tree.Balance(disk is null ? int.MaxValue : memory.MostResidentNodes);
        if (disk?.WriteFailure is { } cause)
            notes.AddOnce(
                "disk write", $"Open nodes stayed in memory, because they could not be written to {disk.Folder}: {cause}");
        if (cold.ReadFailure is { } failure)
            notes.AddOnce(
                "disk read", $"The search stopped, because open nodes could not be read back from {disk?.Folder}: {failure}");
    }
}
