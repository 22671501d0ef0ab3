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
        var overloaded = network.Staircases.Index().Where(link => design.Traffic.WorstLoads[link.Index]
            > link.Item.Capacity(design.Design.Levels[link.Index]) * (1 + Tolerances.Feasibility / 4));
        foreach (var (link, _) in overloaded.Take(1))
        {
            yield return $"Link '{network.Links[link].Id}' carries more than its capacity, by less than 1e-12 of it. That is within the "
                + "tolerance for rounding, but a design that keeps every capacity exactly may cost more, or not exist.";
        }
    }
}
