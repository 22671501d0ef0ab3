namespace NetDesign.Cluster.Coordination;

/// <summary>Told on the coordinator's thread before and after it handles each event, so that its pauses can be measured.</summary>
internal interface IEventWatch
{
    void Begin();

    void End();
}

/// <summary>Those who follow a run while it goes on.</summary>
internal record RunObservers
{
    /// <summary>Told four times a second and at the end, on the coordinator's thread.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>
    /// Given the result so far. Calls are off the coordinator's thread, never overlap, and end before the run returns.
    /// </summary>
    public Action<SolveResult>? Snapshot { get; init; }

    public IEventWatch? EventWatch { get; init; }

    public TimeSpan SnapshotInterval { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>The time between two progress events in the log.</summary>
    public TimeSpan ProgressEventInterval { get; init; } = DefaultProgressEventInterval;

    public static TimeSpan DefaultProgressEventInterval => TimeSpan.FromSeconds(10);
}
