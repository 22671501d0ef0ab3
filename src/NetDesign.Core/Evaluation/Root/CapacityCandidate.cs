using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Capacity;
using NetDesign.Routing;

namespace NetDesign.Evaluation;

/// <summary>
/// The master over capacities alone. It is the only bounder that knows scenarios. On a plain network it competes with the
/// ascent, and wins where rounded cutsets give as much as linking inequalities.
/// </summary>
internal sealed class CapacityCandidate(Designer designer) : IRootCandidate
{
    /// <summary>
    /// Any bounder soon finishes a smaller network. In a denser one, cutsets have too many links to say much.
    /// </summary>
    private const int FewestLinks = 11, MostLinksPerNode = 3;

    /// <summary>Each cut has a coefficient for every level, so pivots are slow on long staircases.</summary>
    private const long MostLevels = 20_000;

    /// <summary>
    /// The cost of flow reaches the master only through many dense cuts, so capacity must be this share of the cost.
    /// </summary>
    private const double LeastCapacityShare = 0.6;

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
        var (_, domain, _, findings, meter) = contest;
        if (contest.Leader is null)
        {
            var only = Create([], meter);
            return new Trial(only, only.BoundRoot(domain, findings.Cutoff, findings.Proved));
        }

        var (target, paid) = (contest.Leader.Result.Bound, contest.Leader.Result.Estimate?.Costs.Sum() ?? 0);
        if (!Suits(contest, paid))
            return null;
        var (bounder, ascentWork, started) = (Create([], meter), Math.Max(LeastAscentWork, contest.Work), meter.Spent);
        var result = bounder.BoundRoot(domain, findings.Cutoff, findings.Proved, IsHopeless);
        var hasFailed = result.Estimate is null && result.Bound < findings.Cutoff;
        return new Trial(bounder, result, hasFailed ? double.PositiveInfinity : -FinalLag * paid / target);

        bool IsHopeless(double bound) => target - bound > paid * (FinalLag + EarlyLag * ascentWork / (meter.Spent - started));
    }

    public IBounder Restore(RootGuide guide, FlowModel byCommodity, RunSettings settings, WorkMeter meter) =>
        Create(guide.Cuts, meter);

    private static bool Suits(RootContest contest, double paidForCapacity)
    {
        var (model, problem) = (contest.Model, contest.Model.Problem);
        return problem.IsPlain
            && !contest.AscentWasShortened
            && model.Links.Length >= FewestLinks
            && model.Links.Length <= MostLinksPerNode * model.Nodes
            && model.Stairs.Sum(stairs => (long)stairs.Top) <= MostLevels
            && paidForCapacity > Math.Max(0, LeastCapacityShare * (contest.Leader!.Result.Bound - problem.ConstantCost))
            && !contest.RestsOnLinking
            && !problem.IsWide;
    }

    private CapacityBounder Create(CutDefinition[] cuts, WorkMeter meter) =>
        new(designer.Router, cuts, meter, levels => designer.Build(levels));
}
