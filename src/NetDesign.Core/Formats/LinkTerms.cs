namespace NetDesign.Formats;

/// <summary>Collects the costs, weights and limits that single commodities of the first table have on single links.</summary>
internal sealed class LinkTerms
{
    public Values Costs { get; } = new();

    public Values Weights { get; } = new();

    public Values Limits { get; } = new();

    /// <summary>The links with these terms. A commodity that has none on a link keeps what it had there.</summary>
    public IEnumerable<Link> AddTo(IEnumerable<Link> links, IReadOnlyList<Commodity> commodities) => links.Select((link, index) => link with
    {
        CommodityCosts = Costs.Spread(index, commodities.Count, link.UnitCostOf) ?? link.CommodityCosts,
        CommodityWeights = Weights.Spread(index, commodities.Count, commodity => commodities[commodity].Weight),
        CommodityLimits = Limits.Spread(index, commodities.Count, link.LimitOf) ?? link.CommodityLimits,
    });

    internal sealed class Values
    {
        private readonly Dictionary<int, Dictionary<int, double>> byLink = [];

        public void Set(int link, int commodity, double value)
        {
            byLink.TryAdd(link, []);
            byLink[link][commodity] = value;
        }

        public double? Of(int link, int commodity) =>
            byLink.TryGetValue(link, out var values) && values.TryGetValue(commodity, out var value) ? value : null;

        /// <summary>A value for every commodity; null if the link has none of its own.</summary>
        public double[]? Spread(int link, int commodities, Func<int, double> otherwise) =>
            byLink.ContainsKey(link) ? [.. Enumerable.Range(0, commodities).Select(each => Of(link, each) ?? otherwise(each))] : null;
    }
}
