using NetDesign.Cluster.Working;
using Serilog;

namespace NetDesign.Cluster.Hosting;

/// <summary>What surrounds a run, as opposed to the <see cref="SolveOptions"/> that shape its search.</summary>
internal sealed record RunContext
{
    public ILogger Log { get; init; } = Serilog.Core.Logger.None;

    /// <summary>Told four times a second and at the end, on the coordinator's thread.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Given the result so far. Calls are off the coordinator's thread, never overlap, and end before the run returns.</summary>
    public Action<SolveResult>? Snapshot { get; init; }

    public TimeSpan SnapshotInterval { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>Null for a run in one process.</summary>
    public ClusterSettings? Cluster { get; init; }

    public EvaluatorSource Evaluators { get; init; } = Working.Evaluators.SharingOneCache;
}
