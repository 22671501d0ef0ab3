using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Routes;

namespace NetDesign.Evaluation;

/// <summary>The route master for the whole tree. It wins where demands are so large that their packing shows at the root.</summary>
internal sealed class RouteCandidate : IRootCandidate
{
    /// <summary>Among more flows than this, each is small beside the capacities, and the master's nodes are slow.</summary>
    public const int MostFlows = 400;

    /// <summary>Its nodes cost far more than those of the other bounders, so it must lead by this share.</summary>
    private const double Handicap = 0.005;

    private const double RootWork = 4e6;

    public string Name => BounderNames.Routes;

    /// <summary>A bounder that obeys whole routes, where the problem has them. It starts from the cuts of the given one.</summary>
    public static IBounder Completing(IBounder bounder, RootGuide guide, Workbench bench) =>
        !bench.Problem.HasWholeRoutes || bounder is RouteBounder
            ? bounder
            : new WholeRouteBounder(bounder, () => Create(bounder.Describe(guide), bench));

    public Trial? Try(RootContest contest)
    {
        var leader = contest.Leader!;
        var bounder = Create(leader.Bounder.Describe(new RootGuide { Bound = leader.Result.Bound, Multipliers = [] }), contest);
        var result = bounder.BoundRoot(contest.Domain, contest.Outcome.Cutoff, RootWork, contest.Outcome.Proved);
        var hasFailed = result.Estimate is null && result.Bound < contest.Outcome.Cutoff;
        return new Trial(this, bounder, result, hasFailed ? double.PositiveInfinity : Handicap);
    }

    public IBounder Restore(RootGuide guide, Workbench bench) => Create(guide, bench);

    private static RouteBounder Create(RootGuide guide, Workbench bench) => new(bench.Problem, guide, bench.Meter, bench.Outcome.Offer);
}
