namespace NetDesign.Search;

/// <summary>Says what a reading of the process's memory means for the search.</summary>
internal sealed class MemoryGauge(long? limitMegabytes)
{
    /// <summary>The default limit leaves room for the system, and for the last checkpoint.</summary>
    private const double ShareOfAvailable = 0.85;

    private const double ShortFrom = 0.8;

    /// <summary>Lower than <see cref="ShortFrom"/>, so that the search does not change its order at every collection.</summary>
    private const double AmpleBelow = 0.7;

    /// <summary>What the runtime finds available is the machine's memory, or its heap's share of a cgroup's limit.</summary>
    public long LimitBytes { get; } = limitMegabytes is { } megabytes
        ? Math.Min(megabytes, long.MaxValue >> 20) << 20
        : (long)(ShareOfAvailable * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    public bool IsShort(long bytes, bool wasShort) => bytes >= LimitBytes * (wasShort ? AmpleBelow : ShortFrom);
}
