using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>Simplex on a small master with flow-cutsets, for links that carry many modules or have capacity already.</summary>
internal sealed class CompactCandidate : IRootCandidate
{
    /// <summary>With this many levels on the used links, only simplex tells one level from the next.</summary>
    private const double VeryManyLevels = 15;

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
        var (model, _, outcome, meter, _) = contest;
        var (domain, hasVeryMany) = (contest.Domain, contest.MeanLevel >= VeryManyLevels);
        var isLikely = hasVeryMany || model.Stairs.Any(stairs => stairs.Capacity(0) > 0);
        var flows = FlowModel.ByOrigin(model.Problem);
        var columns = flows.Flows.Length * Enumerable.Range(0, domain.Links).Sum(link => (long)model.ArcsOf(link));
        if (columns > (isLikely ? MostColumns : FewColumns))
            return null;
        var (compact, started) = (SimplexBounder.ForCompact(flows, [], meter, contest.Designer.Router), meter.Spent);
        var firstWork = hasVeryMany ? ManyLevelsFirstWork : FirstWork;
        var result = compact.BoundRoot(domain, outcome.Cutoff, 0, LinkingWork, outcome.Proved, firstWork);
        var hasEnded = result.Estimate is not null && meter.Spent - started < firstWork;
        var isSlow = hasVeryMany && meter.Spent - started > SlowWork;
        if (!isSlow && result.Bound >= contest.PlainBound * (1 - MostLag))
            result = compact.BoundRoot(domain, outcome.Cutoff, MostCutRounds, CutWork, outcome.Proved);
        return new Trial(this, compact, result, hasVeryMany && hasEnded ? ManyLevelsHandicap : Handicap);
    }

    public IBounder Restore(RootGuide guide, Workbench bench) =>
        SimplexBounder.ForCompact(FlowModel.ByOrigin(bench.Model.Problem), guide.Cuts, bench.Meter, bench.Designer.Router);
}
