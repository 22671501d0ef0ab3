using static NetDesign.Assessment.Wording;

namespace NetDesign.Assessment;

/// <summary>Why a scenario's demand does not fit.</summary>
/// <param name="Links">The links that hold it back.</param>
/// <param name="Reasons">Sentences that name them, with their figures.</param>
internal sealed record Bottleneck(int[] Links, IReadOnlyList<string> Reasons)
{
    /// <summary>Explains a loading that has been served as well as it can be, and still leaves demand unserved.</summary>
    /// <param name="loading">The loading.</param>
    /// <param name="nameEmptyLinks">
    /// Whether links without capacity are news. In a plan they are only the candidates not bought.
    /// </param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    public static Bottleneck Of(Loading loading, bool nameEmptyLinks, CancellationToken cancellation)
    {
        var network = loading.Network;
        var cuts = NarrowCuts.Find(loading, cancellation)
            .ConvertAll(
                cut => cut with { Links = Array.FindAll(cut.Links, link => nameEmptyLinks || loading.Capacities[link] > 0) });
        var reasons = cuts.ConvertAll(cut => Describe(network, cut));
        int[] links = [.. cuts.SelectMany(cut => cut.Links)];

        // Demands can crowd each other out although every cut suffices. The LP's prices then say where.
        var lacking = loading.Required.Sum(shipper => shipper.Missing * loading.LeastWeight(shipper));
        int[] priced =
            [.. loading.Quotas.Where(quota => quota is { Link: >= 0, Price: > 0 }).Select(quota => quota.Link).Except(links).Order()];
        if (priced.Length > 0 && !loading.IsNearlyServed && lacking > cuts.Sum(cut => cut.Excess) * (1 + Tolerances.OptimalGap))
        {
            reasons.Add(cuts.Count > 0
                ? $"The routing is also limited by {Wording.Links(network, priced)}."
                : $"However the demands are routed, {Number(loading.Loss)} goes unserved "
                    + $"for want of room on {Wording.Links(network, priced)}.");
            links = [.. links, .. priced];
        }

        return new Bottleneck(links, reasons);
    }

    private static string Describe(Network network, NarrowCut cut)
    {
        var (sites, demand) = (Sites(network, cut.Sites), Number(cut.Demand));
        var traffic = cut.Way switch
        {
            Crossing.Leaving => $"the {demand} that must leave {sites}",
            Crossing.Entering => $"the {demand} that must reach {sites}",
            _ => $"the {demand} that must pass to and from {sites}",
        };
        var limit = network.Requirements.MaxUtilisation is < 1 and var share ? $", at a utilisation of {Number(share)}" : "";
        return cut.Links.Length == 0
            ? $"No link can carry {traffic}."
            : $"The {Wording.Links(network, cut.Links)} can carry at most {Number(cut.Capacity)} of {traffic}{limit}.";
    }
}
