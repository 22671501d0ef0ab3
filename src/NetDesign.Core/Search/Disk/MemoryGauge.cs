namespace NetDesign.Search;

/// <summary>Shares out the memory limit, and says what a reading of the process's memory means for the search.</summary>
internal sealed class MemoryGauge
{
    /// <summary>The default limit leaves room for the system, and for the last checkpoint.</summary>
    private const double ShareOfAvailable = 0.85;

    private const double ShortFrom = 0.8;

    /// <summary>Lower than <see cref="ShortFrom"/>, so that the search does not change its ways at every collection.</summary>
    private const double AmpleBelow = 0.7;

    /// <summary>The pool's share of the limit. The rest is for warm starts, LPs and the garbage collector's slack.</summary>
    private const double PoolShare = 0.2, PoolShareWhenShort = 0.025;

    /// <summary>An open node with its part of its ancestors, in a deep tree.</summary>
    private const int BytesPerNode = 300;

    /// <summary>However much memory there is, more nodes would make the garbage collector's pauses last seconds.</summary>
    private const int MostNodes = 1_000_000;

    /// <summary>A run that is to repeat plans with this much where no limit is given, whatever the machine has.</summary>
    private const long RepeatablePlanBytes = 5L << 30;

    private readonly bool repeats;

    public MemoryGauge(SolveOptions options)
    {
        repeats = options.Deterministic;
        LimitBytes = options.MemoryLimitMegabytes is { } megabytes
            ? Math.Min(megabytes, long.MaxValue >> 20) << 20
            : (long)(ShareOfAvailable * AvailableMemory.Bytes);
        PlannedBytes = repeats && options.MemoryLimitMegabytes is null ? RepeatablePlanBytes : LimitBytes;
    }

    public long LimitBytes { get; }

    /// <summary>What the pool and the caches take their shares of.</summary>
    public long PlannedBytes { get; }

    /// <summary>Never true in a run that is to repeat, because readings do not.</summary>
    public bool IsShort { get; private set; }

    /// <summary>The open nodes that may stay in memory.</summary>
    public int MostResidentNodes =>
        (int)Math.Min(PlannedBytes * (IsShort ? PoolShareWhenShort : PoolShare) / BytesPerNode, MostNodes);

    public void Read(long bytes) => IsShort = !repeats && bytes >= LimitBytes * (IsShort ? AmpleBelow : ShortFrom);
}
