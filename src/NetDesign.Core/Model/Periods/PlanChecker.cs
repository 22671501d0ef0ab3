using static System.FormattableString;

namespace NetDesign;

/// <summary>The part of <see cref="DesignChecker"/> for networks with periods. Each period's routes are checked in its own network.</summary>
internal static class PlanChecker
{
    /// <summary>Returns the priced design, whose traffic is the last period's; or null and the first rule that it breaks.</summary>
    public static CheckedDesign? Check(Network network, Design design, out string? violation)
    {
        var (timeline, scenarios) = (network.Timeline!, network.Scenarios.Length);
        var traffic = new DesignTraffic[timeline.Periods.Length];
        violation = design.Routes.Length > 0 || design.Reroutes?.Length != scenarios * traffic.Length
            ? "the design has other periods or scenarios than the network"
            : null;
        for (var period = 0; period < traffic.Length && violation is null; period++)
        {
            var (routes, reroutes) = timeline.RoutesOf(design, period);
            if (DesignTraffic.Measure(timeline.Networks[period], routes, reroutes, out traffic[period]) is { } fault)
                violation = $"in period '{timeline.Periods[period].Name}', {fault}";
        }

        return violation is null ? Check(network, design, traffic, out violation) : null;
    }

    /// <summary>The same, where each period's routes have been measured.</summary>
    public static CheckedDesign? Check(Network network, Design design, DesignTraffic[] traffic, out string? violation)
    {
        var timeline = network.Timeline!;
        if ((violation = CheckLevels(timeline, design.Levels) ?? CheckLoads(timeline, design.Levels, traffic)) is not null)
            return null;
        var capacityCost = timeline.Purchases.Cost(design.Levels);
        var flowCost = traffic.Zip(timeline.Discounts, (own, discount) => discount * own.FlowCost).Sum();
        var unmetCost = traffic.Zip(timeline.Discounts, (own, discount) => discount * own.UnmetCost).Sum();
        var cost = network.ConstantCost + capacityCost + flowCost + unmetCost;
        return new CheckedDesign(design, capacityCost, flowCost, cost, traffic[^1]) { PeriodTraffic = traffic };
    }

    private static string? CheckLevels(Timeline timeline, int[] levels)
    {
        var purchases = timeline.Purchases;
        if (levels.Length != purchases.All.Length || purchases.Staircases.Where((stairs, each) => (uint)levels[each] > stairs.Top).Any())
            return "the design has other purchases than the network";
        int[] placed = [.. levels];
        for (var link = 0; link < purchases.SetupsOn.Length; link++)
            purchases.PlaceSetup(link, placed);
        return placed.SequenceEqual(levels)
            ? Array.Find(timeline.Couplings.All, coupling => !coupling.Holds(levels))?.Breach
            : "a setup is not paid in the first period that buys on its link";
    }

    private static string? CheckLoads(Timeline timeline, int[] levels, DesignTraffic[] traffic)
    {
        var bought = timeline.Purchases.CapacitiesOf(levels);
        foreach (var (period, network) in timeline.Networks.Index())
        {
            var (capacities, loads) = (timeline.Purchases.CapacitiesIn(period, bought), traffic[period].WorstLoads);
            foreach (var link in Enumerable.Range(0, loads.Length).Where(link => !Tolerances.Fits(loads[link], capacities[link])))
            {
                return $"in period '{timeline.Periods[period].Name}', link '{network.Links[link].Id}' "
                    + Invariant($"carries {loads[link]} on a capacity of {capacities[link]}{traffic[period].Where(network, link)}");
            }
        }

        return null;
    }
}
