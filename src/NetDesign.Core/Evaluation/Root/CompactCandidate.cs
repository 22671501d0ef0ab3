using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Evaluation;

/// <summary>Simplex on a small master with flow-cutsets, for links that carry many modules or have capacity already.</summary>
internal sealed class CompactCandidate : IRootCandidate
{
    /// <summary>Without existing capacity, it is tried where the used links average this many levels.</summary>
    private const double ManyLevels = 3;

    /// <summary>The largest master that is tried: with very many levels or existing capacity, and without.</summary>
    private const long MostColumns = 120_000, FewColumns = 10_000;

    /// <summary>It is given up if, before its cuts, it trails the ascent by more than this share.</summary>
    private const double MostLag = 0.04;

    /// <summary>
    /// Its nodes cost more than an ascent's, so it must lead. On very many levels it may trail, for its dives.
    /// </summary>
    private const double Handicap = 0.0005, ManyLevelsHandicap = -0.005;

    /// <summary>Its budgets: for linking inequalities, for all before cuts (more on very many levels), and for cuts.</summary>
    private const double LinkingWork = 3e5, FirstWork = 1.2e6, ManyLevelsFirstWork = 3e6, CutWork = 3e6;

    /// <summary>On very many levels cuts gain little, and a master that was this slow without them is left so.</summary>
    private const double SlowWork = 3e5;

    private const int MostCutRounds = 100;

    public string Name => BounderNames.Compact;

    public Trial? Try(RootContest contest)
    {
        var (model, domain, _, findings, meter) = contest;
        var hasVeryMany = contest.HasVeryManyLevels;
        var isLikely = hasVeryMany || model.Stairs.Any(stairs => stairs.Capacity(0) > 0);
        if (!(isLikely || contest.MeanLevel >= ManyLevels) || contest.AscentWasShortened
            || contest.Leader!.Bounder is CapacityBounder || contest.RestsOnLinking)
            return null;
        var flows = FlowModel.ByOrigin(model.Problem);
        var columns = flows.Flows.Length * Enumerable.Range(0, domain.Links).Sum(link => (long)model.ArcsOf(link));
        if (columns > (isLikely ? MostColumns : FewColumns))
            return null;
        var (compact, started) = (SimplexBounder.ForCompact(flows, [], meter), meter.Spent);
        var firstWork = hasVeryMany ? ManyLevelsFirstWork : FirstWork;
        var result = compact.BoundRoot(domain, findings.Cutoff, 0, LinkingWork, findings.Proved, firstWork);
        var isSlow = hasVeryMany && meter.Spent - started > SlowWork;
        if (!isSlow && result.Bound >= contest.PlainBound * (1 - MostLag))
            result = compact.BoundRoot(domain, findings.Cutoff, MostCutRounds, CutWork, findings.Proved);
        return new Trial(compact, result, hasVeryMany && result.Estimate is { IsExact: true } ? ManyLevelsHandicap : Handicap);
    }

    public IBounder Restore(RootGuide guide, FlowModel byCommodity, RunSettings settings, WorkMeter meter) =>
        SimplexBounder.ForCompact(FlowModel.ByOrigin(byCommodity.Problem), guide.Cuts, meter);
}
