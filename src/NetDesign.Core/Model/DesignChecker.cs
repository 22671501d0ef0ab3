using static System.FormattableString;

namespace NetDesign;

/// <summary>A design that passed the checker, with what it costs and the load of each link.</summary>
internal sealed record CheckedDesign(Design Design, double CapacityCost, double FlowCost, double Cost, DesignTraffic Traffic)
{
    /// <summary>Those of the first demand table with nothing failed.</summary>
    public double[] Loads => Traffic.Loads;

    /// <summary>That of each period; empty without periods.</summary>
    public DesignTraffic[] PeriodTraffic { get; init; } = [];
}

/// <summary>Checks designs against their network, with no solver involved.</summary>
internal static class DesignChecker
{
    /// <summary>Returns the priced design, or null and the first rule that it breaks.</summary>
    public static CheckedDesign? Check(Network network, Design design, out string? violation)
    {
        if (network.Timeline is not null)
            return PlanChecker.Check(network, design, out violation);
        violation = DesignTraffic.Measure(network, design.Routes, design.Reroutes, out var traffic)
            ?? CheckLevels(network, design.Levels, traffic);
        return violation is null ? Price(network, design, traffic) : null;
    }

    /// <summary>The cheapest design that carries these routes, or null and the reason why there is none.</summary>
    public static CheckedDesign? Fit(Network network, Route[] routes, out string? violation) =>
        Fit(network, routes, null, out violation);

    /// <summary>The same, for a network with scenarios.</summary>
    public static CheckedDesign? Fit(Network network, Route[] routes, Route[][]? reroutes, out string? violation)
    {
        violation = DesignTraffic.Measure(network, routes, reroutes, out var traffic);
        return violation is null ? Fit(network, routes, reroutes, traffic, out violation) : null;
    }

    /// <summary>The same, for routes that have been measured.</summary>
    public static CheckedDesign? Fit(
        Network network, Route[] routes, Route[][]? reroutes, DesignTraffic traffic, out string? violation)
    {
        var levels = network.Staircases.Select(
            (stairs, link) => Math.Min(stairs.Top, stairs.LevelFor(traffic.WorstLoads[link]))).ToArray();
        violation = CheckLevels(network, levels, traffic);
        return violation is null ? Price(network, new Design(levels, routes) { Reroutes = reroutes }, traffic) : null;
    }

    private static string? CheckLevels(Network network, int[] levels, DesignTraffic traffic)
    {
        if (levels.Length != network.Links.Count)
            return $"the design has {levels.Length} links, the network {network.Links.Count}";
        for (var link = 0; link < levels.Length; link++)
        {
            var stairs = network.Staircases[link];
            if (levels[link] < 0 || levels[link] > stairs.Top)
                return $"link '{network.Links[link].Id}' has no level {levels[link]}";
            if (levels[link] < stairs.Lowest)
                return $"link '{network.Links[link].Id}' has less than its minimum capacity";
            var (load, capacity) = (traffic.WorstLoads[link], stairs.Capacity(levels[link]));
            if (!Tolerances.Fits(load, capacity))
                return Invariant(
                    $"link '{network.Links[link].Id}' carries {load} on a capacity of {capacity}{traffic.Where(network, link)}");
        }

        return network.Requirements.Budget is null ? null : CheckBudget(network, CapacityCost(network, levels));
    }

    /// <summary>
    /// Says that this is more than the budget, or returns null. Only the rounding of a sum of prices is allowed for.
    /// </summary>
    public static string? CheckBudget(Network network, double spent) => spent > SpendingLimit(network)
        ? Invariant($"modules and setup cost {spent}, which is over the budget of {network.Requirements.Budget}")
        : null;

    /// <summary>The most that an accepted design spends on modules and setup.</summary>
    public static double SpendingLimit(Network network) => SpendingLimit(network.Requirements.Budget);

    /// <inheritdoc cref="SpendingLimit(Network)"/>
    public static double SpendingLimit(double? budget) => budget * (1 + 10 * Tolerances.Rounding) ?? double.PositiveInfinity;

    private static double CapacityCost(Network network, int[] levels) =>
        network.Staircases.Select((stairs, link) => stairs.Cost(levels[link])).Sum();

    private static CheckedDesign Price(Network network, Design design, DesignTraffic traffic)
    {
        var capacityCost = CapacityCost(network, design.Levels);
        var cost = network.ConstantCost + capacityCost + traffic.FlowCost + traffic.UnmetCost;
        return new CheckedDesign(design, capacityCost, traffic.FlowCost, cost, traffic);
    }
}
