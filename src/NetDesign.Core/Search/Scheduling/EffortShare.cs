using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>
/// Shares work between node jobs and design jobs. The bound grows with the logarithm of the nodes' work: by some rise r each
/// time that work grows e-fold. Giving design jobs the share s therefore costs -r ln(1 - s) of the bound, and they get the
/// share for which that is a fixed part of the gap:
/// <code>s = 1 - exp(-ForgoneGap * gap / r)</code>
/// That is much while the design is poor or the bound hardly moves, and little when a proof is near. Following what each kind
/// of job had lately gained, and cutting design jobs that had gone stale, gave no smaller gaps.
/// </summary>
internal sealed class EffortShare
{
    public const double LeastShare = 0.1, MostShare = 0.6;

    private const double ForgoneGap = 0.1;

    /// <summary>Rises of the bound are forgotten over this share of the work done.</summary>
    private const double Memory = 0.3;

    private double recentRise;

    /// <summary>The work that design jobs are owed; negative when they are ahead.</summary>
    private double credit;

    public bool DesignIsDue => credit > 0;

    /// <summary>The gap is infinite while there is no design.</summary>
    public double DesignShare(double gap) =>
        recentRise > 0 ? Math.Clamp(1 - Math.Exp(-ForgoneGap * gap * Memory / recentRise), LeastShare, MostShare) : MostShare;

    public void BoundRose(double rise) => recentRise += rise;

    public void Worked(long work, long totalWork) => recentRise *= Math.Exp(-work / (Memory * totalWork + 1));

    /// <summary>Books work that was chosen by share: the budget when a job goes out, and the difference when it is back.</summary>
    public void Charge(JobPlan plan, double work) =>
        credit += plan.DesignShare is { } share ? work * (plan.Kind == JobKind.Design ? share - 1 : share) : 0;
}
