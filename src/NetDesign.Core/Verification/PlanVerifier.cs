using NetDesign.Formats.Text;

namespace NetDesign.Verification;

/// <summary>The part of <see cref="ResultVerifier"/> for periods. It uses the links' definitions, and none of the solver's purchases.</summary>
internal static class PlanVerifier
{
    /// <summary>Throws an <see cref="InputException"/> at the first fault.</summary>
    public static void Check(Network network, SolveResult result, double objective)
    {
        var (spent, capacityCost, flowCost, unmetCost, last) = (0.0, 0.0, 0.0, 0.0, (PeriodView)null!);
        foreach (var view in PeriodView.Of(network, result))
        {
            Check(view.Network, view.Result, $"in period {Names.Quote(view.Period.Name)}");
            var own = view.Result.Links.Join(view.Network.Links, stated => stated.Id, link => link.Id, (stated, link) => Purchase.Of(link, stated.Modules).Cost).Sum();
            (spent, capacityCost, last) = (spent + own, capacityCost + view.Discount * own, view);
            (flowCost, unmetCost) = (flowCost + view.Discount * view.Result.FlowCost!.Value, unmetCost + view.Discount * (view.Result.UnmetCost ?? 0));
        }

        if (DesignChecker.CheckBudget(network, spent * (1 - Tolerances.Rounding)) is { } excess)
            throw new InputException(excess);
        CheckTotals(network, result, last, spent);
        ResultVerifier.RequireEqual(objective, network.ConstantCost + capacityCost + flowCost + unmetCost, "the objective");
        ResultVerifier.RequireEqual(result.CapacityCost, capacityCost, "the capacity cost");
        ResultVerifier.RequireEqual(result.FlowCost, flowCost, "the flow cost");
        ResultVerifier.RequireEqual(result.UnmetCost, unmetCost, "the unmet cost");
    }

    /// <summary>The result's own links and routes must be a design for the last period, and buy what all periods do together.</summary>
    private static void CheckTotals(Network network, SolveResult result, PeriodView last, double spent)
    {
        var (stated, bought) = (Sums(result.Links), Sums(result.Periods.SelectMany(period => period.Links)));
        foreach (var (link, _) in stated.Keys.Union(bought.Keys).Where(key => stated.GetValueOrDefault(key) != bought.GetValueOrDefault(key)))
            throw new InputException($"the modules of link {Names.Quote(link)} are not the sum of those that the periods buy");
        var (flowCost, unmetCost) = (last.Result.FlowCost, last.Result.UnmetCost);
        var totals = result with { Objective = spent + flowCost + (unmetCost ?? 0), CapacityCost = spent, FlowCost = flowCost, UnmetCost = unmetCost };
        Check(network.Timeline!.Networks[^1], totals, "in the result's own links and routes");

        static Dictionary<(string Link, double Capacity), long> Sums(IEnumerable<LinkResult> links) => links
            .SelectMany(link => link.Modules, (link, module) => (Key: (link.Id, module.Capacity), module.Count))
            .GroupBy(each => each.Key, each => (long)each.Count).ToDictionary(each => each.Key, each => each.Sum());
    }

    private static void Check(Network network, SolveResult result, string where)
    {
        try
        {
            ResultVerifier.CheckDesign(network, result, result.Objective!.Value);
        }
        catch (InputException fault)
        {
            throw new InputException($"{where}, {fault.Message}");
        }
    }
}
