using System.Net;
using NetDesign.Cluster.Runtime;
using NetDesign.Cluster.Working;

namespace NetDesign.Cluster.Membership;

/// <summary>A worker process's options, checked and with the defaults filled in.</summary>
internal sealed record WorkerPlan
{
    public required IPEndPoint Coordinator { get; init; }

    /// <summary>The port that the coordinator listens on. Behind a tunnel it is learnt from the first connection.</summary>
    public required int CoordinatorPort { get; init; }

    public required bool UsesTls { get; init; }

    public required int Protocol { get; init; }

    public required int Workers { get; init; }

    public required long MemoryLimitBytes { get; init; }

    public required TimeSpan FailureTimeout { get; init; }

    public required TimeSpan RetryTime { get; init; }

    public required EvaluatorSource Evaluators { get; init; }

    public required Func<Network, byte[]> DigestLevels { get; init; }

    public required RunLog Log { get; init; }

    /// <summary>Given the log of the run that the process has joined.</summary>
    public required Action<RunLog> OnJoined { get; init; }
}
