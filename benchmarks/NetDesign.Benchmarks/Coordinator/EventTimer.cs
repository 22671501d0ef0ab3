using System.Diagnostics;
using System.Runtime.InteropServices;
using NetDesign.Cluster.Coordination;

namespace NetDesign.Benchmarks.Coordinator;

/// <summary>
/// Times the coordinator's events. The made-up workers share its cores, so the processor time of its thread says more than
/// the wall's. Only Linux tells that; elsewhere both are wall time.
/// </summary>
internal sealed partial class EventTimer : IEventWatch
{
    private const int ThreadClock = 3;

    private (long Wall, TimeSpan Processor) begun;

    public TimeSpan Total { get; private set; }

    public TimeSpan Longest { get; private set; }

    public TimeSpan LongestOnTheWall { get; private set; }

    /// <summary>Of any thread, on the wall.</summary>
    public TimeSpan LongestCollection { get; private set; }

    public void Begin() => begun = (Stopwatch.GetTimestamp(), ThreadTime());

    public void End()
    {
        var spent = ThreadTime() - begun.Processor;
        (Total, Longest) = (Total + spent, Max(Longest, spent));
        LongestOnTheWall = Max(LongestOnTheWall, Stopwatch.GetElapsedTime(begun.Wall));
    }

    /// <summary>Call it often enough to see every full collection.</summary>
    public void NoteCollections() => LongestCollection = Max(LongestCollection, GC.GetGCMemoryInfo(GCKind.FullBlocking).PauseDurations[0]);

    private static TimeSpan Max(TimeSpan one, TimeSpan other) => one > other ? one : other;

    private static TimeSpan ThreadTime() => OperatingSystem.IsLinux() && GetTime(ThreadClock, out var time) == 0
        ? TimeSpan.FromSeconds(time.Seconds + time.Nanoseconds * 1e-9)
        : Stopwatch.GetElapsedTime(0);

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(long Seconds, long Nanoseconds);
}
