namespace NetDesign.Cli;

/// <summary>The exit codes that scripts rely on.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;

    /// <summary>Bad usage or bad input.</summary>
    public const int BadInput = 2;

    /// <summary>The instance is proven infeasible, or a result fails its verification.</summary>
    public const int Rejected = 3;

    /// <summary>The search stopped without a design.</summary>
    public const int NoDesign = 4;
}
