namespace NetDesign.Cli.Bench;

/// <summary>What a solver says of one run.</summary>
/// <param name="Status">As in a result file; or failed, killed or out-of-memory.</param>
/// <param name="Objective">The cost of its best design.</param>
/// <param name="Bound">Its lower bound.</param>
/// <param name="RootBound">Its bound after the root.</param>
/// <param name="Nodes">Search nodes.</param>
/// <param name="SolveSeconds">Wall time without start-up, reading and model building.</param>
internal sealed record Measurement(
    string Status, double? Objective = null, double? Bound = null, double? RootBound = null, long? Nodes = null, double? SolveSeconds = null)
{
    public const string Failed = "failed";

    /// <summary>When its first design was known, on the clock of <see cref="SolveSeconds"/>. Peers do not say.</summary>
    public double? FirstDesignSeconds { get; init; }
}
