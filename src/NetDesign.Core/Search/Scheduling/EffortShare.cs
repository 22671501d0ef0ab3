using NetDesign.Jobs;

namespace NetDesign.Search;

/// <summary>Shares work between node jobs and design jobs by the gap that each has lately closed per unit of work.</summary>
internal sealed class EffortShare
{
    private (double Gain, double Work) nodes, designs;
    private long workAtIncumbent;

    /// <summary>The work after the latest better design for which design jobs keep their full share.</summary>
    private double patience = Tuning.LeastPatience;

    /// <summary>The work that design jobs are owed; negative when they are ahead.</summary>
    private double credit;

    public bool DesignIsDue => credit > 0;

    /// <summary>Whether the estimate of the remaining work is within <see cref="Tuning.ProofInSight"/>.</summary>
    public bool ProofIsInSight { get; set; }

    /// <summary>The incumbent's cost less the bound.</summary>
    public double Gap { get; set; }

    /// <summary>
    /// The share that design jobs can have almost for nothing. The bound rises with the logarithm of the nodes' work, so where
    /// it rises little against the gap, only a better design can still close much of that gap.
    /// </summary>
    private double CheapShare => ProofIsInSight || Gap <= 0 ? 0
        : Math.Min(Tuning.MostCheapShare, 1 - Math.Exp(-Tuning.ForgoneGap * Gap * Tuning.PayoffMemory / nodes.Gain));

    public void BoundRose(double gain) => nodes.Gain += gain;

    /// <summary>
    /// Notes a better design, by the kind of job that found it. It earns design jobs patience by the share of the gap that
    /// it closed, so that a trifle found late does not bring them back for hours. The first design's gain is infinite.
    /// </summary>
    public void CostFell(double gain, double gap, JobKind finder, long totalWork)
    {
        var earned = Tuning.PatienceFactor * totalWork * (gain < gap ? gain / gap : 1);
        var left = Math.Max(0, patience - (totalWork - workAtIncumbent));
        (patience, workAtIncumbent) = (Math.Max(Tuning.LeastPatience, left + earned), totalWork);
        if (double.IsFinite(gain) && finder == JobKind.Nodes)
            nodes.Gain += gain;
        else if (double.IsFinite(gain) && finder == JobKind.Design)
            designs.Gain += gain;
    }

    /// <summary>Forgets a little of the past, and adds the work of a finished job.</summary>
    public void Worked(JobKind kind, long work, long totalWork)
    {
        var kept = Math.Exp(-work / (Tuning.PayoffMemory * totalWork + 1));
        nodes = (nodes.Gain * kept, nodes.Work * kept + (kind == JobKind.Nodes ? work : 0));
        designs = (designs.Gain * kept, designs.Work * kept + (kind == JobKind.Design ? work : 0));
    }

    /// <summary>
    /// Books work that was chosen by share: the budget when a job goes out, and the difference when it is back.
    /// </summary>
    public void Charge(JobPlan plan, double work) =>
        credit += plan.DesignShare is { } share ? work * (plan.Kind == JobKind.Design ? share - 1 : share) : 0;

    public double DesignShare(long totalWork, bool hasIncumbent)
    {
        var freshness = Math.Min(1, patience / (totalWork - workAtIncumbent + 1));
        if (ProofIsInSight && hasIncumbent)
            freshness = Math.Min(freshness, Tuning.FreshnessNearProof);
        var floor = Math.Max(
            Math.Max(Tuning.StaleDesignShare, CheapShare),
            freshness * (hasIncumbent ? Tuning.LeastDesignShare : Tuning.FirstDesignShare));
        var (nodeRate, designRate) = (nodes.Gain / (nodes.Work + 1), designs.Gain / (designs.Work + 1));
        var share = nodeRate + designRate > 0 ? designRate / (nodeRate + designRate) : Tuning.FirstDesignShare;

        // While the bound stands still, a gain from long ago would still outweigh it.
        return Math.Clamp(share, floor, Math.Max(floor, freshness * freshness * Tuning.MostDesignShare));
    }
}
