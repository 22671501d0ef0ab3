using NetDesign.Heuristics;
using NetDesign.Relaxation;
using NetDesign.Routing;

namespace NetDesign.Evaluation;

/// <summary>
/// What <see cref="ExactArithmetic"/> does for a problem with periods. No design of a node costs less than its lowest levels and the
/// cheapest flow within its highest, and at a leaf that is the cost of the best design.
/// </summary>
internal sealed class ExactPeriods(Problem problem, OutcomeBuilder outcome)
{
    private readonly PeriodProblems periods = problem.Periods!;

    /// <summary>Whether no levels of the domain keep some coupling. An LP overlooks an excess of a cent in millions.</summary>
    public bool IsRuledOut(Domain domain)
    {
        var (lowest, highest) = Ends(domain);
        return !periods.Timeline.Couplings.All.All(coupling => coupling.MayHold(lowest, highest));
    }

    /// <summary>Null if <paramref name="mayGoOn"/>, which hears of the work, has stopped it.</summary>
    public double? Bound(Domain domain, Func<double, bool> mayGoOn)
    {
        var (lowest, highest) = Ends(domain);
        var cost = problem.ConstantCost + periods.Purchases.Cost(lowest);
        foreach (var (period, own) in periods.Routed.Index())
        {
            var offers = OffersIn(period, highest);
            for (var scenario = 0; scenario < own.Scenarios.Length; scenario++)
            {
                if (!new ExactRouter(own, scenario, offers, ToleranceUse.Covering, mayGoOn).TrySolve(out var routing))
                    return null;
                if (routing is null)
                    return double.PositiveInfinity;
                cost += periods.Timeline.Discounts[period] * routing.Cost.Truncate();
            }
        }

        return cost * (1 - problem.CostRounding);
    }

    /// <summary>Offers the design of exact routes within a leaf's levels, if there is one.</summary>
    public void OfferRouting(Domain leaf, ToleranceUse use, Func<double, bool> mayGoOn)
    {
        var (levels, all) = (Ends(leaf).Lowest, new List<MeasuredRoutes>());
        foreach (var (period, own) in periods.Routed.Index())
        {
            var (offers, routes) = (OffersIn(period, levels), new List<Route[]>());
            for (var scenario = 0; scenario < own.Scenarios.Length; scenario++)
            {
                if (!new ExactRouter(own, scenario, offers, use, mayGoOn).TrySolve(out var routing) || routing is null)
                    return;
                routes.Add(routing.Routes);
            }

            if (own.Measure(routes[0], [[], .. routes.Skip(1)]) is not { } measured)
                return;
            all.Add(measured);
        }

        if (new Scheduling(periods).Fit([.. all], problem.CapacitiesOf(levels)) is { } design)
            outcome.Offer(design);
    }

    private static (int[] Lowest, int[] Highest) Ends(Domain domain) =>
        ([.. Enumerable.Range(0, domain.Links).Select(domain.Lowest)], [.. Enumerable.Range(0, domain.Links).Select(domain.Highest)]);

    private CapacityOffer[] OffersIn(int period, int[] levels) =>
        CapacityOffer.Fixed(periods.Purchases.CapacitiesIn(period, problem.CapacitiesOf(levels)));
}
