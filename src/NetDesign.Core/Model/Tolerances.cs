namespace NetDesign;

/// <summary>Every tolerance on which an answer depends. All are relative.</summary>
internal static class Tolerances
{
    /// <summary>A gap this small is called optimal.</summary>
    public const double OptimalGap = 1e-6;

    /// <summary>The least gap that pruning allows for: LP duals do not certify a bound more closely.</summary>
    public const double SmallestGap = 1e-9;

    /// <summary>
    /// By how much a load may pass a capacity, or routes may miss a demand. It absorbs the rounding of sums
    /// such as 0.1 + 0.2, and of a simplex basis.
    /// </summary>
    public const double Feasibility = 1e-9;

    /// <summary>Two sums of the same numbers in another order differ by less than this.</summary>
    public const double Rounding = 1e-13;

    /// <summary>Whether <paramref name="load"/> fits into <paramref name="capacity"/>.</summary>
    public static bool Fits(double load, double capacity) => load <= capacity * (1 + Feasibility);
}
