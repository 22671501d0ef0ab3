using static System.FormattableString;

namespace NetDesign;

/// <summary>A design that passed the checker, with what it costs and the load of each link.</summary>
internal sealed record CheckedDesign(Design Design, double CapacityCost, double FlowCost, double Cost, double[] Loads);

/// <summary>Checks designs against their network, with no solver involved.</summary>
internal static class DesignChecker
{
    /// <summary>Returns the priced design, or null and the first rule that it breaks.</summary>
    public static CheckedDesign? Check(Network network, Design design, out string? violation)
    {
        violation = Traffic.Measure(network, design.Routes, out var traffic) ?? CheckLevels(network, design.Levels, traffic.Loads);
        return violation is null ? Price(network, design, traffic) : null;
    }

    /// <summary>The cheapest design that carries these routes, or null and the reason why there is none.</summary>
    public static CheckedDesign? Fit(Network network, Route[] routes, out string? violation)
    {
        violation = Traffic.Measure(network, routes, out var traffic);
        if (violation is not null)
            return null;
        var levels = network.Staircases.Select((stairs, link) => Math.Min(stairs.Top, stairs.LevelFor(traffic.Loads[link]))).ToArray();
        violation = CheckLevels(network, levels, traffic.Loads);
        return violation is null ? Price(network, new Design(levels, routes), traffic) : null;
    }

    private static string? CheckLevels(Network network, int[] levels, double[] loads)
    {
        if (levels.Length != network.Links.Count)
            return $"the design has {levels.Length} links, the network {network.Links.Count}";
        for (var link = 0; link < levels.Length; link++)
        {
            var stairs = network.Staircases[link];
            if (levels[link] < 0 || levels[link] > stairs.Top)
                return $"link '{network.Links[link].Id}' has no level {levels[link]}";
            if (!Tolerances.Fits(loads[link], stairs.Capacity(levels[link])))
                return Invariant($"link '{network.Links[link].Id}' carries {loads[link]} on a capacity of {stairs.Capacity(levels[link])}");
        }

        return null;
    }

    private static CheckedDesign Price(Network network, Design design, Traffic traffic)
    {
        var capacityCost = network.Staircases.Select((stairs, link) => stairs.Cost(design.Levels[link])).Sum();
        return new CheckedDesign(design, capacityCost, traffic.FlowCost, network.ConstantCost + capacityCost + traffic.FlowCost, traffic.Loads);
    }
}
