using NetDesign.Cluster.Membership;
using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;

namespace NetDesign.Cluster.Hosting;

/// <summary>The options of a worker process.</summary>
/// <param name="Join">The coordinator's address.</param>
internal sealed record WorkerOptions(HostAndPort Join)
{
    /// <summary>Null for one a core.</summary>
    public int? Workers { get; init; }

    /// <summary>Sizes the caches; null takes it from the machine, its cgroup or Slurm.</summary>
    public long? MemoryLimitMegabytes { get; init; }

    /// <summary>How long to wait for a coordinator; null takes it from the configuration.</summary>
    public TimeSpan? RetryTime { get; init; }

    public ClusterSettings Cluster { get; init; } = new();

    public EvaluatorSource Evaluators { get; init; } = Working.Evaluators.SharingOneCache;

    /// <summary>How this build numbers a network's levels.</summary>
    public Func<Network, byte[]> DigestLevels { get; init; } = LevelDigest.Of;
}
