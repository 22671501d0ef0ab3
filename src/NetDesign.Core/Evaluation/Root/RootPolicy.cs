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

    public static RootRule[] Rules { get; } =
    [
        new(new ThesisCandidate(), root => root.Settings.Method != SolveMethod.Auto),
        new(new AscentCandidate(oriented: true), root => root.Leader is null && root.Model.Problem.ArcFlowIsExact),
        new(new AscentCandidate(oriented: false), root => root.Leader is null && root.Model.Problem.ArcFlowIsExact),
        new(new OriginAscentCandidate(), root => root.AscentWasShortened),
        new(new CapacityCandidate(), root => root.Leader is null || (CutsetsDecide(root) && MasterMayWin(root))),
        new(new CompactCandidate(), root => root.Leader!.Candidate is not CapacityCandidate && LevelsDecide(root) && MasterMayWin(root)),
    ];

    /// <summary>The two masters have weak linking or none, and are slow where even the ascent was cut short.</summary>
    private static bool MasterMayWin(RootContest root) => root.Settings.Method == SolveMethod.Auto && !root.AscentWasShortened
        && root.UnlinkedCost >= LeastUnlinkedShare * (root.PlainBound - root.Model.Problem.ConstantCost);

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
