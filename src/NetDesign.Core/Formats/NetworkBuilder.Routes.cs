namespace NetDesign;

// The rules on routes. Those that name a commodity mean one of the demand table that is being filled.
public sealed partial class NetworkBuilder
{
    /// <summary>Gives a link a length, which limits on length and the reach of modules need.</summary>
    /// <param name="link">The link's id.</param>
    /// <param name="length">In any unit, the same for all.</param>
    public NetworkBuilder SetLength(string link, double length) => ChangeLink(link, each => each with { Length = length });

    /// <summary>Gives a link a delay, which limits on latency need.</summary>
    /// <param name="link">The link's id.</param>
    /// <param name="latency">In any unit, the same for all.</param>
    public NetworkBuilder SetLatency(string link, double latency) => ChangeLink(link, each => each with { Latency = latency });

    /// <summary>Says whether paths may pass through a known node, and at what price.</summary>
    /// <param name="node">The node's name.</param>
    /// <param name="allowed">If false, paths may only start and end there.</param>
    /// <param name="cost">The cost of each unit that passes through.</param>
    public NetworkBuilder SetTransit(string node, bool allowed, double cost = 0)
    {
        nodes[nodeNames[node]] = nodes[nodeNames[node]] with { Transit = allowed, TransitCost = cost };
        return this;
    }

    /// <summary>Gives one commodity of the first demand table a weight of its own on a link.</summary>
    /// <param name="link">The link's id.</param>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="weight">The capacity that one unit of this commodity takes there.</param>
    public NetworkBuilder SetCommodityWeight(string link, string commodity, double weight) =>
        Set(terms.Weights, link, commodity, weight);

    /// <summary>Says how a commodity of the latest demand table may be split.</summary>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="routing">Whether it may take several paths.</param>
    /// <param name="unit">Each path carries a whole multiple of this; null for any amounts.</param>
    public NetworkBuilder SetRouting(string commodity, RoutingMode routing, double? unit = null) =>
        ChangeCommodity(commodity, each => each with { Routing = routing, RoutingUnit = unit });

    /// <summary>Limits every path of a commodity of the latest demand table. Null is no limit.</summary>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="maxHops">The most links.</param>
    /// <param name="maxLength">The most for the sum of their lengths.</param>
    /// <param name="maxLatency">The most for the sum of their latencies.</param>
    public NetworkBuilder SetPathLimits(string commodity, int? maxHops = null, double? maxLength = null, double? maxLatency = null) =>
        ChangeCommodity(commodity, each => each with { MaxHops = maxHops, MaxLength = maxLength, MaxLatency = maxLatency });

    /// <summary>Says what happens to a commodity of the latest demand table when something fails.</summary>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="protection">Its class of protection.</param>
    public NetworkBuilder SetProtection(string commodity, Protection protection) =>
        ChangeCommodity(commodity, each => each with { Protection = protection });

    /// <summary>Lists a path for a commodity of the latest demand table. One that has any may take no others.</summary>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="links">The ids of known links, from the origin to the destination.</param>
    public NetworkBuilder AddPath(string commodity, params IEnumerable<string> links) =>
        ChangeCommodity(commodity, each => each with { Paths = [.. each.Paths ?? [], [.. links.Select(link => linkIds[link])]] });

    private NetworkBuilder ChangeLink(string id, Func<Link, Link> change)
    {
        links[linkIds[id]] = change(links[linkIds[id]]);
        return this;
    }

    private NetworkBuilder ChangeCommodity(string id, Func<Commodity, Commodity> change)
    {
        var (table, ids) = laterTable ?? (commodities, commodityIds);
        table[ids[id]] = change(table[ids[id]]);
        return this;
    }
}
