using NetDesign.Formats.Text;

namespace NetDesign.Assessment;

/// <summary>What would suffice where the budgets allow no design.</summary>
internal static class LeastSpending
{
    /// <summary>The network with no budget, in which all that counts is what modules and setup cost, undiscounted.</summary>
    public static Network ProblemOf(Network network) => new(
        network.Nodes.Select(site => site with { TransitCost = 0 }),
        network.Links.Select(link => link with { UnitCost = 0, CommodityCosts = null }),
        network.Commodities.Select(each => each.UnmetCost is null ? each : each with { UnmetCost = 0 }),
        0,
        network.Requirements with
        {
            Budget = null,
            DiscountRate = 0,
            Periods = [.. network.Requirements.Periods.Select(period => period with { Budget = null })],
        });

    /// <summary>A sentence about the result of that problem.</summary>
    public static string Describe(Network network, SolveResult cheapest)
    {
        if (cheapest.Objective is not { } spent)
            return cheapest.Status == SolveStatus.Infeasible ? "There is none without a budget either." : "There was no time to find a spending that suffices.";
        var floor = cheapest.Status == SolveStatus.Optimal ? "and no less does" : $"and less than {Wording.Number(cheapest.Bound)} does not";
        var periods = cheapest.Periods.Zip(network.Requirements.Periods, (own, period) =>
            $"{Wording.Number(own.CapacityCost)} in {Names.Quote(period.Name)}{(own.CapacityCost > period.Budget ? $" (its budget is {Wording.Number(period.Budget.Value)})" : "")}");
        return $"The least spending found that suffices is {Wording.Number(spent)}, {floor}."
            + (cheapest.Periods.Count == 0 ? "" : $" That plan spends {string.Join(", ", periods)}.");
    }
}
