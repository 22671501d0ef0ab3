namespace NetDesign.Cluster.Hosting;

/// <summary>
/// The result of a run that ends in an exception. It travels in the exception's data, so that a caller still catches what its
/// own progress callback threw.
/// </summary>
internal static class FailedRun
{
    private const string Key = nameof(SolveResult);

    public static void Attach(Exception failure, SolveResult result) => failure.Data[Key] = result;

    public static SolveResult? ResultOf(Exception failure) => failure.Data[Key] as SolveResult;
}
