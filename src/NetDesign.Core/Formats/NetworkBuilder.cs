using NetDesign.Formats;
using NetDesign.Formats.Text;

namespace NetDesign;

/// <summary>Builds a <see cref="Network"/> from names, in place of indices. Every method throws <see cref="InputException"/> on bad input.</summary>
public sealed class NetworkBuilder
{
    private readonly List<Site> nodes = [];
    private readonly List<Link> links = [];
    private readonly List<Commodity> commodities = [];
    private readonly NameIndex nodeNames = new("node");
    private readonly NameIndex linkIds = new("link");
    private readonly NameIndex commodityIds = new("commodity");
    private readonly Dictionary<int, Dictionary<int, double>> commodityCosts = [];
    private readonly Dictionary<int, Dictionary<int, double>> commodityLimits = [];

    /// <summary>A cost that every design pays.</summary>
    public double ConstantCost { get; set; }

    internal NetworkParts Parts => new(nodes, links.Select(WithCommodityTerms), commodities, ConstantCost);

    /// <summary>Adds a node. That is needed only to give it coordinates, or if no link names it.</summary>
    /// <param name="name">A name that no node has yet.</param>
    /// <param name="x">The longitude or abscissa.</param>
    /// <param name="y">The latitude or ordinate.</param>
    public NetworkBuilder AddNode(string name, double? x = null, double? y = null)
    {
        RequireRoom(moreNodes: 1);
        nodeNames.Add(name);
        nodes.Add(new Site(name, x, y));
        return this;
    }

    /// <summary>Adds a candidate link, and its nodes if they are new.</summary>
    /// <param name="id">An id that no link has yet.</param>
    /// <param name="from">The name of its first node.</param>
    /// <param name="to">The name of its second node.</param>
    /// <param name="modules">The module types on offer, in any mix.</param>
    /// <param name="unitCost">The cost of one unit of flow.</param>
    /// <param name="direction">How the two directions use the capacity.</param>
    /// <param name="existingCapacity">Capacity that is already installed.</param>
    /// <param name="setupCost">Paid once if any module is bought.</param>
    /// <param name="maxModules">The most modules, of all types together; null for no limit.</param>
    public NetworkBuilder AddLink(
        string id, string from, string to, IEnumerable<ModuleType> modules, double unitCost = 0,
        LinkDirection direction = LinkDirection.Directed, double existingCapacity = 0, double setupCost = 0, int? maxModules = null)
    {
        // Everything is checked first, so that a refused link leaves no node behind.
        var newNodes = new[] { from, to }.Distinct().Where(name => !nodeNames.Contains(name)).ToList();
        RequireRoom(newNodes.Count, moreLinks: 1);
        newNodes.ForEach(nodeNames.RequireNew);
        linkIds.Add(id);
        foreach (var name in newNodes)
            AddNode(name);
        links.Add(new Link(id, nodeNames[from], nodeNames[to], [.. modules])
        {
            UnitCost = unitCost,
            Direction = direction,
            ExistingCapacity = existingCapacity,
            SetupCost = setupCost,
            MaxModules = maxModules,
        });
        return this;
    }

    /// <summary>Adds an amount to carry between two known nodes.</summary>
    /// <param name="id">An id that no commodity has yet.</param>
    /// <param name="from">The name of its origin.</param>
    /// <param name="to">The name of its destination.</param>
    /// <param name="amount">How much to carry.</param>
    public NetworkBuilder AddCommodity(string id, string from, string to, double amount)
    {
        RequireRoom(moreCommodities: 1);
        var commodity = new Commodity(id, nodeNames[from], nodeNames[to], amount);
        commodityIds.Add(id);
        commodities.Add(commodity);
        return this;
    }

    /// <summary>Gives one commodity a unit cost of its own on a link.</summary>
    /// <param name="link">The link's id.</param>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="unitCost">The cost of one unit of this commodity.</param>
    public NetworkBuilder SetCommodityCost(string link, string commodity, double unitCost) => Set(commodityCosts, link, commodity, unitCost);

    /// <summary>Limits the flow of one commodity on a link, in each direction.</summary>
    /// <param name="link">The link's id.</param>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="limit">The most flow; zero bars the commodity.</param>
    public NetworkBuilder SetCommodityLimit(string link, string commodity, double limit) => Set(commodityLimits, link, commodity, limit);

    /// <summary>Checks the numbers and returns the network. The builder can be used further.</summary>
    public Network Build() => Parts.Build();

    /// <summary>Returns the name if a node has it, and otherwise refuses it with the nearest one.</summary>
    internal string KnownNode(string name) => nodes[nodeNames[name]].Name;

    private NetworkBuilder Set(Dictionary<int, Dictionary<int, double>> table, string link, string commodity, double value)
    {
        var (row, column) = (linkIds[link], commodityIds[commodity]);
        table.TryAdd(row, []);
        table[row][column] = value;
        return this;
    }

    private Link WithCommodityTerms(Link link, int index) => link with
    {
        CommodityCosts = Spread(commodityCosts.GetValueOrDefault(index), link.UnitCost),
        CommodityLimits = Spread(commodityLimits.GetValueOrDefault(index), double.PositiveInfinity),
    };

    private double[]? Spread(Dictionary<int, double>? values, double otherwise) =>
        values is null ? null : [.. commodities.Select((_, commodity) => values.GetValueOrDefault(commodity, otherwise))];

    private void RequireRoom(int moreNodes = 0, int moreLinks = 0, int moreCommodities = 0)
    {
        if (NetworkValidator.SizeProblem(nodes.Count + moreNodes, links.Count + moreLinks, commodities.Count + moreCommodities) is { } problem)
            throw new InputException(problem);
    }
}
