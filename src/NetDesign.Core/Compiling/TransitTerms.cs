namespace NetDesign;

/// <summary>
/// States the sites' rules on transit as terms of the links. A path that passes through a site takes two of its links, and one
/// without cycles passes through none of its own ends. So a commodity is barred from the links of a site that allows no transit,
/// and pays half of a site's charge on each, unless the site is one of its ends.
/// </summary>
internal static class TransitTerms
{
    public static bool Bars(IReadOnlyList<Site> sites, Link link, Commodity commodity) =>
        (!sites[link.From].Transit && !commodity.EndsAt(link.From)) || (!sites[link.To].Transit && !commodity.EndsAt(link.To));

    public static double Charge(IReadOnlyList<Site> sites, Link link, Commodity commodity) =>
        ((commodity.EndsAt(link.From) ? 0 : sites[link.From].TransitCost) + (commodity.EndsAt(link.To) ? 0 : sites[link.To].TransitCost)) / 2;

    /// <summary>
    /// The links with these terms for the commodities of one demand table. Only the first table is charged. Links that would get
    /// equal rows share one, so a site's rule usually takes one row however many links it has.
    /// </summary>
    public static Link[] AddTo(Network network, int table)
    {
        if (!network.HasTransitRules)
            return [.. network.Links];
        var (sites, commodities) = (network.Nodes, network.Tables[table]);
        var rows = new Dictionary<(int, int, double? UnitCost, IReadOnlyList<double>? Own), double[]>();
        return [.. network.Links.Select(link => link with
        {
            CommodityLimits = Row(link, site => !site.Transit, null, link.CommodityLimits,
                index => Bars(sites, link, commodities[index]) ? 0 : link.LimitOf(index)),
            CommodityCosts = table > 0 ? null : Row(link, site => site.TransitCost > 0, link.UnitCost, link.CommodityCosts,
                index => link.UnitCostOf(index) + Charge(sites, link, commodities[index])),
        })];

        IReadOnlyList<double>? Row(Link link, Predicate<Site> counts, double? unitCost, IReadOnlyList<double>? own, Func<int, double> term)
        {
            var (from, to) = (counts(sites[link.From]) ? link.From : -1, counts(sites[link.To]) ? link.To : -1);
            if (from < 0 && to < 0)
                return own;
            var key = (Math.Min(from, to), Math.Max(from, to), unitCost, own);
            return rows.GetValueOrDefault(key) ?? (rows[key] = [.. Enumerable.Range(0, commodities.Count).Select(term)]);
        }
    }
}
