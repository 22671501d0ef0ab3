using static System.FormattableString;

namespace NetDesign.Cli.Bench;

/// <summary>Known values of an instance: its root LP, and an interval that holds the optimum. Infinity means infeasible.</summary>
internal sealed record Reference(double? RootBound, double? Lower, double? Upper)
{
    /// <summary>How a run disagrees with these values, or null.</summary>
    public string? Contradiction(Measurement run, bool solvedRootLp)
    {
        if (Exceeds(run.Bound, Upper))
            return Invariant($"the bound {run.Bound} is above the known cost {Upper}");
        if (Exceeds(Lower, run.Objective))
            return Invariant($"the cost {run.Objective} is below the known bound {Lower}");
        return solvedRootLp && (Exceeds(run.RootBound, RootBound) || Exceeds(RootBound, run.RootBound))
            ? Invariant($"the root bound {run.RootBound} is not the known {RootBound}")
            : null;
    }

    /// <summary>False if either is unknown.</summary>
    public static bool Exceeds(double? value, double? other) => value > other * (1 + Tolerances.OptimalGap) + 1e-9;
}
