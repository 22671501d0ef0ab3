using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Makes routes that were found without regard to the rules on paths and transit keep them. Routes that break one are taken out,
/// and go back largest first on the allowed path that adds least to the cost. It needs no LP, so it suits networks of any size.
/// </summary>
internal static class RuleRepair
{
    private static readonly InsertionTerms Terms = new(SpareWorth: 0.3, SplitCharge: 2);

    /// <summary>Whether the problem has such rules, and is one that an <see cref="Inserter"/> can route.</summary>
    public static bool Serves(Problem problem) => problem is { HasOnePlainScenario: true, HasLinkWeights: false }
        && (problem.HasPathRules || problem.HasTransitRules);

    /// <summary>Null if some commodity found no way back in.</summary>
    public static Route[]? Mend(Problem problem, Route[] routes, WorkMeter meter)
    {
        var broken = routes.ToLookup(route => PathChecker.Check(problem.Links, problem.Commodities[route.Commodity], route.Links) is not null
            || route.Links.Any(link => problem.Links[link].LimitOf(route.Commodity) < problem.Commodities[route.Commodity].Amount));
        if (!broken.Contains(true))
            return routes;
        var plan = new PathPlan(problem);
        var inserter = new Inserter(problem, plan, meter);
        plan.Load(broken[false]);
        inserter.Allow(_ => true);
        var fits = broken[true].OrderByDescending(route => route.Amount)
            .All(route => inserter.Insert(route.Commodity, route.Amount, Terms, double.PositiveInfinity));
        meter.Add(0.01 * inserter.Steps + 0.03 * plan.Steps);
        return fits ? plan.Routes() : null;
    }
}
