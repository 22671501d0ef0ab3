namespace NetDesign;

/// <summary>A network design instance: nodes, candidate links and the commodities to route. Immutable.</summary>
public sealed class Network
{
    /// <summary>Checks and copies the parts of an instance.</summary>
    /// <param name="nodes">The nodes, with distinct names.</param>
    /// <param name="links">The candidate links, with distinct ids.</param>
    /// <param name="commodities">The commodities, with distinct ids.</param>
    /// <param name="constantCost">Added to the cost of every design.</param>
    /// <exception cref="InputException">A part is invalid, or the instance is over a size limit.</exception>
    public Network(IEnumerable<Site> nodes, IEnumerable<Link> links, IEnumerable<Commodity> commodities, double constantCost = 0)
    {
        Nodes = [.. nodes];
        Commodities = [.. commodities];
        Links = [.. links.Select(Snapshot)];
        ConstantCost = constantCost;
        NetworkValidator.Validate(this);
        TotalDemand = Commodities.Where(commodity => commodity.NeedsRouting).Sum(commodity => commodity.Amount);
        Staircases = Staircase.ForAll(Links, TotalDemand);
    }

    /// <summary>The nodes. Links and commodities refer to them by index.</summary>
    public IReadOnlyList<Site> Nodes { get; }

    /// <summary>The candidate links.</summary>
    public IReadOnlyList<Link> Links { get; }

    /// <summary>The commodities to route.</summary>
    public IReadOnlyList<Commodity> Commodities { get; }

    /// <summary>A cost that every design pays, such as that of existing capacity.</summary>
    public double ConstantCost { get; }

    /// <summary>No link needs more capacity than this, because some optimal routing has no cycle.</summary>
    internal double TotalDemand { get; }

    /// <summary>The levels of each link.</summary>
    internal Staircase[] Staircases { get; }

    /// <summary>The same network with at most <paramref name="maxModules"/> modules on any link.</summary>
    /// <param name="maxModules">The limit; 1 gives the fixed-charge problem. A link's own lower limit stays.</param>
    public Network WithMaxModules(int maxModules) => new(
        Nodes,
        Links.Select(link => link with { MaxModules = Math.Min(maxModules, link.MaxModules ?? int.MaxValue) }),
        Commodities,
        ConstantCost);

    private static Link Snapshot(Link link) => link with
    {
        Modules = link.Modules.ToArray(),
        CommodityCosts = link.CommodityCosts?.ToArray(),
        CommodityLimits = link.CommodityLimits?.ToArray(),
    };
}
