namespace NetDesign;

/// <summary>How far apart the numbers of a network lie, each as the largest over the smallest that is not zero.</summary>
/// <param name="Amounts">Of demands, capacities and limits. Nothing counts as larger than all demand together.</param>
/// <param name="Costs">
/// Of what a link's first level costs, and of what a link charges for the smallest demand and for all.
/// </param>
internal readonly record struct Magnitudes(double Amounts, double Costs)
{
    /// <summary>
    /// Beyond this spread, what floating-point simplex neglects can be more than the gap that is called optimal.
    /// </summary>
    private const double Wide = 1 / Tolerances.OptimalGap;

    public bool AreWide => Amounts > Wide || Costs > Wide;

    public static Magnitudes Of(Network network)
    {
        double[] demands =
            [.. network.Commodities.Where(commodity => commodity.NeedsRouting).Select(commodity => commodity.Amount)];
        var (least, total) = (demands.DefaultIfEmpty().Min(), network.TotalDemand);
        var capacities = network.Links.SelectMany(link =>
            link.Modules.Select(module => module.Capacity).Append(link.ExistingCapacity).Concat(link.CommodityLimits ?? []));
        var levelCosts = network.Staircases.Where(stairs => stairs.Top > 0).Select(stairs => stairs.Cost(1));
        var unitCosts = network.Links.SelectMany(link => link.CommodityCosts ?? [link.UnitCost])
            .Concat(network.Nodes.Select(site => site.TransitCost));
        return new Magnitudes(
            Spread(capacities.Where(capacity => capacity < total).Append(least).Append(total)),
            Spread(levelCosts.Concat(unitCosts.Select(cost => cost * least)).Concat(unitCosts.Select(cost => cost * total))));
    }

    private static double Spread(IEnumerable<double> numbers)
    {
        var (smallest, largest) = (double.PositiveInfinity, 0.0);
        foreach (var number in numbers.Where(number => number > 0))
            (smallest, largest) = (Math.Min(smallest, number), Math.Max(largest, number));
        return Math.Max(1, largest / smallest);
    }
}
