namespace NetDesign.Assessment;

/// <summary>Where an assessment stands.</summary>
/// <param name="Stage">What it is doing, in words.</param>
/// <param name="Done">The scenarios that this stage has dealt with.</param>
/// <param name="Total">All scenarios, or 0 for a stage that does not take them in turn.</param>
internal sealed record AssessmentStep(string Stage, int Done, int Total);

/// <summary>How to assess a plan.</summary>
internal sealed record AssessOptions
{
    /// <summary>The result that the plan comes from, whose routes are tried first.</summary>
    public SolveResult? Earlier { get; init; }

    public RoutePreference Prefer { get; init; }

    /// <summary>Told of every step, so it must return quickly.</summary>
    public Action<AssessmentStep>? Progress { get; init; }
}
