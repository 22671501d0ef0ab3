namespace NetDesign;

/// <summary>
/// Restates weights by link. Each commodity gets the least weight that it has anywhere, and each link a factor on that, which is
/// never below 1. A bound that ignores the factors therefore stays valid, and only the routers need to know them.
/// </summary>
internal static class LinkWeights
{
    /// <summary>The links and the commodities of the first table; both as they are if no link has weights.</summary>
    public static (Link[] Links, Commodity[] Commodities) AsFactors(Network network, Link[] links)
    {
        var stated = network.Commodities;
        if (!network.HasLinkWeights)
            return (links, [.. stated]);
        Commodity[] lightest = [.. stated.Select((commodity, index) => commodity with { Weight = network.WeightsOf(index).Min() })];
        var usual = Factors(index => stated[index].Weight);
        return (Array.ConvertAll(links, link => link with
        {
            CommodityWeights = link.CommodityWeights is { } own ? Factors(index => own[index]) : usual,
        }), lightest);

        double[] Factors(Func<int, double> weight) => [.. lightest.Select((commodity, index) => weight(index) / commodity.Weight)];
    }
}
