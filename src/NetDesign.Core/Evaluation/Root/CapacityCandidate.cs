using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Evaluation;

/// <summary>
/// The master over capacities alone. It is the only bounder that knows scenarios. On a plain network it competes with the
/// ascent, and wins where rounded cutsets give as much as linking inequalities.
/// </summary>
internal sealed class CapacityCandidate : IRootCandidate
{
    /// <summary>Its nodes are quick and exact, so it may trail by this share of what the ascent pays for capacity.</summary>
    private const double FinalLag = 0.0075;

    /// <summary>
    /// It may trail by this much more when it has worked as long as the ascent, by half of it after twice that, and so
    /// on.
    /// </summary>
    private const double EarlyLag = 0.04;

    /// <summary>An ascent counts as at least this much work.</summary>
    private const double LeastAscentWork = 5e4;

    public string Name => BounderNames.Capacities;

    public Trial? Try(RootContest contest)
    {
        var (_, _, outcome, meter, _) = contest;
        var (target, paid) = (contest.Leader?.Result.Bound ?? double.NegativeInfinity, contest.PaidForCapacity);
        var (bounder, ascentWork, started) = (Create([], contest), Math.Max(LeastAscentWork, contest.Work), meter.Spent);

        // The cuts that state rules on paths come late, so under such rules a slow start says nothing.
        var mayGiveUp = contest.Leader is not null && contest.Model.Problem.ArcFlowIsExact;
        var result = bounder.BoundRoot(contest.Domain, outcome.Cutoff, outcome.Proved, mayGiveUp ? IsHopeless : null);
        var hasFailed = result.Estimate is null && result.Bound < outcome.Cutoff;
        return new Trial(this, bounder, result, hasFailed ? double.PositiveInfinity : -FinalLag * paid / target);

        bool IsHopeless(double bound) => target - bound > paid * (FinalLag + EarlyLag * ascentWork / (meter.Spent - started));
    }

    public IBounder Restore(RootGuide guide, Workbench bench) => Create(guide.Cuts, bench);

    private static CapacityBounder Create(CutDefinition[] cuts, Workbench bench) =>
        new(bench.Designer.Router, cuts, bench.Meter, levels => bench.Designer.Build(levels));
}
