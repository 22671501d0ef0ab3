using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>One row of the root's policy.</summary>
/// <param name="Candidate">A way to bound the tree.</param>
/// <param name="When">Whether it is worth a trial, by the problem and by what the earlier trials have measured.</param>
internal sealed record RootRule(IRootCandidate Candidate, Func<RootContest, bool> When);

/// <summary>
/// Which bounders try the root, in which order and when. The trial with the best bound, after its handicap, bounds the
/// whole tree. The figures change speed, never answers.
/// </summary>
internal static class RootPolicy
{
    /// <summary>Any bounder soon finishes a smaller network. In a denser one, cutsets have too many links to say much.</summary>
    private const int FewestLinks = 11, MostLinksPerNode = 3;

    /// <summary>The capacity master's cuts have a coefficient for every level, so long staircases slow its pivots.</summary>
    private const long MostLevels = 20_000;

    /// <summary>The cost of flow reaches that master only through many dense cuts, so capacity must be this share of all.</summary>
    private const double LeastCapacityShare = 0.6;

    /// <summary>Cuts seldom make up for linking inequalities where the bound without them is below this share of the ascent's.</summary>
    private const double LeastUnlinkedShare = 0.7;

    /// <summary>From this mean level on, simplex tells one level from the next better than an ascent does.</summary>
    private const double ManyLevels = 3;

    /// <summary>With more flows times links than this, an ascent takes seconds to give its first useful bound.</summary>
    private const double Large = 1e6;

    /// <summary>Joining by origin must leave this many times fewer flows to be worth a trial.</summary>
    private const int LeastFlowsPerOrigin = 8;

    /// <summary>Stronger linking is not sought where whole levels would cost at most this share more than the bound.</summary>
    private const double LeastRoundingLoss = 0.03;

    public static RootRule[] Rules { get; } =
    [
        new(new ThesisCandidate(), root => root.Settings.Method != SolveMethod.Auto),
        new(new OriginAscentCandidate(), root => NeedsAscent(root) && IsLarge(root) && OriginsAreFew(root)),
        new(new AscentCandidate(oriented: true), NeedsAscent),
        new(new AscentCandidate(oriented: false), NeedsAscent),
        new(new CapacityCandidate(), root => root.Leader is null || RulesMayDecide(root) || (CutsetsDecide(root) && MasterMayWin(root))),
        new(new CompactCandidate(), root => root.Leader!.Candidate is not CapacityCandidate && LevelsDecide(root) && MasterMayWin(root)),
        new(new RouteCandidate(), root => root.Problem.HasWholeRoutes && root.Problem.ScenarioFlows.Length <= RouteCandidate.MostFlows),
    ];

    /// <summary>Whether a trial's fractional design is far from paying for the levels that it needs.</summary>
    public static bool LinkingMayPay(Trial trial, FlowModel model) => trial.Result.Estimate is not { } estimate
        || model.Stairs.Select((stairs, link) => stairs.Cost(Math.Min(stairs.Top, stairs.LevelFor(estimate.Capacities[link])))).Sum()
            > estimate.Costs.Sum() + LeastRoundingLoss * trial.Result.Bound;

    /// <summary>No ascent has run yet, or only that by origin, which has left something to gain.</summary>
    private static bool NeedsAscent(RootContest root) => root.Model.Problem.HasOnePlainScenario
        && (root.Leader is null || (root.LastTried is OriginAscentCandidate && LinkingMayPay(root.Leader, root.Model)));

    public static bool IsLarge(RootContest root) => (double)root.Model.Flows.Length * root.Model.Links.Length > Large;

    private static bool OriginsAreFew(RootContest root) => !root.Settings.RootOnly && root.Model.Problem.TreatsCommoditiesAlike
        && LeastFlowsPerOrigin * root.Model.Flows.DistinctBy(flow => flow.Origin).Count() <= root.Model.Flows.Length;

    /// <summary>The two masters have weak linking or none, and are slow on large networks.</summary>
    private static bool MasterMayWin(RootContest root) => root.Settings.Method == SolveMethod.Auto && !IsLarge(root)
        && root.UnlinkedCost >= LeastUnlinkedShare * (root.PlainBound - root.Model.Problem.ConstantCost);

    /// <summary>The capacity master asks the router most often, and so learns most of the rules that flows on arcs cannot state.</summary>
    private static bool RulesMayDecide(RootContest root) => !root.Model.Problem.ArcFlowIsExact && !IsLarge(root);

    private static bool CutsetsDecide(RootContest root)
    {
        var (model, problem) = (root.Model, root.Model.Problem);
        return problem.IsPlain
            && model.Links.Length >= FewestLinks
            && model.Links.Length <= MostLinksPerNode * model.Nodes
            && model.Stairs.Sum(stairs => (long)stairs.Top) <= MostLevels
            && root.PaidForCapacity > Math.Max(0, LeastCapacityShare * (root.Leader!.Result.Bound - problem.ConstantCost))
            && !problem.IsWide;
    }

    private static bool LevelsDecide(RootContest root) =>
        root.MeanLevel >= ManyLevels || root.Model.Stairs.Any(stairs => stairs.Capacity(0) > 0);
}
