namespace NetDesign.Assessment;

/// <summary>
/// Serves a scenario on given capacities where routes must be whole. That is a design problem in its own right, with nothing to buy
/// and a cost of 1 for each unit that is left, so it goes to the solver's own evaluator, with a limit on the work.
/// </summary>
internal sealed class WholeService(Network network, double[] capacities, CancellationToken cancellation)
{
    /// <summary>The work for all scenarios together, and the least and the most for one.</summary>
    private const double Work = 3e7, LeastWork = 5e5, MostWork = 6e6;

    /// <summary>Corrects an assessment that has let all demands split freely, and so leaves no more unserved than any whole routing.</summary>
    public ScenarioAssessment Correct(int index, ScenarioAssessment split)
    {
        var (scenario, commodities) = (network.Scenarios[index], network.Tables[network.Scenarios[index].Table]);
        var carried = commodities.Where(scenario.Carries).ToList();
        if (!carried.Exists(each => each.HasWholeRoutes))
            return split;

        // Routes that the assessment has found already, such as the plan's own, keep every rule.
        var (unserved, least) = split.Routes is null && carried.Exists(each => each.UnmetCost is null)
            ? Search(scenario, each => each.UnmetCost is null ? each with { UnmetCost = 1 } : Dropped(each))
            : ([], 0);
        var loss = unserved.Sum(part => part.Amount);
        if (loss <= Tolerances.OptimalGap * carried.Min(each => each.Amount))
            return split with { OptionalUnserved = OptionalLoss(scenario, carried, split.Routes) };
        least = Math.Max(least, split.Unserved);
        List<string> reasons = [.. split.Reasons];
        if (loss > split.Unserved * (1 + Tolerances.OptimalGap))
            reasons.Add($"Split freely and without backups, the demands would leave {Wording.Number(split.Unserved)} unserved.");
        if (least < loss * (1 - Tolerances.OptimalGap))
            reasons.Add($"This is the best whole routing that was found. It is proven only that at least {Wording.Number(least)} goes unserved.");
        var demands = unserved.Select(part => (commodities[part.Commodity], part.Amount)).OrderByDescending(part => part.Amount);
        return split with { Unserved = loss, Demands = [.. demands], Reasons = reasons };
    }

    private static Commodity Dropped(Commodity commodity) => commodity.Times(0) with { UnmetCost = null };

    /// <summary>The least that is found to go unserved of the demands with an unmet cost, where all others fit.</summary>
    private double OptionalLoss(Scenario scenario, List<Commodity> carried, IReadOnlyList<RouteResult>? known)
    {
        var served = (known ?? []).Where(route => route.Role != RouteRole.Backup).ToLookup(route => route.Commodity, route => route.Amount);
        var left = carried.Where(each => each.UnmetCost is not null && !Tolerances.Deliver(served[each.Id].Sum(), each.Amount))
            .Sum(each => each.Amount - served[each.Id].Sum());

        // Required demand counts so much more that none of it gives way.
        var weight = Math.Min(Limits.Magnitude, 1e3 * carried.Sum(each => each.Amount) / carried.Min(each => each.Amount / each.Pieces));
        return left == 0 ? 0
            : Math.Min(left, Search(scenario, each => each with { UnmetCost = each.UnmetCost is null ? weight : 1 }).Unserved.Sum(part => part.Amount));
    }

    /// <summary>What the best routing that is found leaves unserved, and a bound on the unmet cost of any.</summary>
    private ((int Commodity, double Amount)[] Unserved, double Least) Search(Scenario scenario, Func<Commodity, Commodity> priced)
    {
        var links = network.Links.Select((link, index) => link with
        {
            Modules = [],
            ExistingCapacity = scenario.FailedLinks.Contains(index) ? 0 : capacities[index],
            MinCapacity = 0,
            UnitCost = 0,
            CommodityCosts = null,
        });
        Commodity[] commodities = [.. network.Tables[scenario.Table].Select(each => scenario.Carries(each) ? priced(each) : Dropped(each))];
        var keepsSitesApart = commodities.Any(each => each is { NeedsRouting: true, Protection: Protection.Dedicated });
        var fixedNetwork = new Network(
            network.Nodes.Select(site => site with { TransitCost = 0 }), links, commodities, 0,
            new Requirements { Survive = keepsSitesApart ? network.Requirements.Survive & Survivability.Sites : Survivability.None });
        var (best, least) = LoneSearch.Run(fixedNetwork, (long)Math.Clamp(Work / network.Scenarios.Length, LeastWork, MostWork), cancellation);
        cancellation.ThrowIfCancellationRequested();
        return ((best ?? DesignChecker.Fit(fixedNetwork, [], out _)!).Traffic.Unserved, least);
    }
}
