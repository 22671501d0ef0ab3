namespace NetDesign.Mip;

/// <summary>The limits of one MIP solve.</summary>
internal sealed record MipOptions
{
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>1 stops after the root node.</summary>
    public int? NodeLimit { get; init; }

    public int Threads { get; init; } = 1;

    public double Gap { get; init; } = Tolerances.OptimalGap;

    /// <summary>How far a row may be violated and an integer be fractional; null leaves the solver's 1e-6.</summary>
    public double? Tolerance { get; init; }
}

internal enum MipStatus
{
    Optimal,
    Infeasible,

    /// <summary>A limit or a cancellation ended the solve.</summary>
    Stopped,

    /// <summary>The solver gave up.</summary>
    Failed,
}

/// <summary>What a MIP solver says, within its own tolerances.</summary>
/// <param name="Status">Why it ended.</param>
/// <param name="Objective">That of the best solution, if there is one.</param>
/// <param name="Bound">Its lower bound; minus infinity if it has none.</param>
/// <param name="RootBound">Its bound after the root's cuts, where it tells.</param>
/// <param name="Nodes">Search nodes.</param>
/// <param name="Values">The best solution, by column.</param>
internal sealed record MipResult(MipStatus Status, double? Objective, double Bound, double? RootBound, long Nodes, double[]? Values)
{
    public static MipResult Nothing { get; } = new(MipStatus.Stopped, null, double.NegativeInfinity, null, 0, null);
}
