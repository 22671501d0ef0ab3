using static System.FormattableString;

namespace NetDesign.Search;

/// <summary>What a reader of a result must know about its design, whatever the status.</summary>
internal static class DesignNotes
{
    public static IEnumerable<string> Of(Network network, CheckedDesign design, double? upperBound)
    {
        if (design.Cost > upperBound * (1 + Tolerances.Stated))
            yield return Invariant(
                $"The best design found costs {design.Cost:G12}, which is more than the upper bound of {upperBound}.");

        // The rounding of a sum stays far below a quarter of the tolerance.
        double[] bought = [.. network.Staircases.Zip(design.Design.Levels, (stairs, level) => stairs.Capacity(level))];
        var periods = design.PeriodTraffic.Select((traffic, period) => traffic.WorstLoads.Zip(network.Timeline!.Purchases.CapacitiesIn(period, bought)));
        var overloaded = periods.DefaultIfEmpty(design.Traffic.WorstLoads.Zip(bought)).SelectMany(links => links.Index())
            .Where(link => link.Item.First > link.Item.Second * (1 + Tolerances.Feasibility / 4));
        foreach (var (link, _) in overloaded.Take(1))
        {
            yield return $"Link '{network.Links[link].Id}' carries more than its capacity, by less than 1e-12 of it. That is within the "
                + "tolerance for rounding, but a design that keeps every capacity exactly may cost more, or not exist.";
        }
    }
}
