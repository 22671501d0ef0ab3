using System.Globalization;

namespace NetDesign;

/// <summary>The memory that this process can count on where the user sets no limit.</summary>
internal static class AvailableMemory
{
    /// <summary>
    /// The share of a cgroup's limit that .NET finds available. It suits a Slurm job too, whose memory on the first node must
    /// hold a worker process beside the coordinator.
    /// </summary>
    private const double ShareOfAllocation = 0.75;

    public static long Bytes => Within(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, Environment.GetEnvironmentVariable);

    /// <summary>
    /// What .NET has found, or less within a Slurm job. Slurm may enforce its limit by killing a job that it sees above it,
    /// and then no cgroup tells .NET of that limit.
    /// </summary>
    public static long Within(long foundBytes, Func<string, string?> variable)
    {
        var megabytes = Positive(variable("SLURM_MEM_PER_NODE"))
            ?? Positive(variable("SLURM_MEM_PER_CPU")) * Positive(variable("SLURM_CPUS_ON_NODE"));
        return megabytes is { } granted ? (long)Math.Min(foundBytes, ShareOfAllocation * granted * (1 << 20)) : foundBytes;
    }

    /// <summary>Slurm writes whole megabytes, and 0 for all of a node's memory.</summary>
    private static double? Positive(string? text) => long.TryParse(text, CultureInfo.InvariantCulture, out var value) && value > 0 ? value : null;
}
