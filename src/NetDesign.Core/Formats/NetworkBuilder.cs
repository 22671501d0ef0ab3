using NetDesign.Formats;
using NetDesign.Formats.Text;

namespace NetDesign;

/// <summary>
/// Builds a <see cref="Network"/> from names, in place of indices. Every method throws <see cref="InputException"/> on
/// bad input.
/// </summary>
public sealed partial class NetworkBuilder
{
    private readonly List<Site> nodes = [];
    private readonly List<Link> links = [];
    private readonly List<Commodity> commodities = [];
    private readonly NameIndex nodeNames = new("node");
    private readonly NameIndex linkIds = new("link");
    private readonly NameIndex commodityIds = new("commodity");
    private readonly NameIndex failureNames = new("failure");
    private readonly NameIndex tableNames = new("demand table");
    private readonly List<Failure> failures = [];
    private readonly List<DemandTable> moreDemands = [];
    private readonly LinkTerms terms = new();

    /// <summary>The table that new commodities join, and its ids, once it is no longer the first.</summary>
    private (List<Commodity> Commodities, NameIndex Ids)? laterTable;

    /// <summary>A cost that every design pays.</summary>
    public double ConstantCost { get; set; }

    /// <summary>The single failures after which all demand must still be carried.</summary>
    public Survivability Survive { get; set; }

    /// <summary>The most to spend on modules and setup; null for no limit.</summary>
    public double? Budget { get; set; }

    /// <summary>The share of its capacity that a link's load may reach.</summary>
    public double MaxUtilisation { get; set; } = 1;

    internal NetworkParts Parts => new(nodes, terms.AddTo(links, commodities), commodities, ConstantCost)
    {
        Requirements = new()
        {
            Survive = Survive,
            Failures = failures,
            MoreDemands = moreDemands,
            Budget = Budget,
            Periods = periods,
            DiscountRate = DiscountRate,
            MaxUtilisation = MaxUtilisation,
        },
    };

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
    public NetworkBuilder AddCommodity(string id, string from, string to, double amount) =>
        AddCommodity(id, from, to, amount, 1, null);

    /// <summary>Adds an amount to carry between two known nodes, with a weight or a price for leaving it unserved.</summary>
    /// <param name="id">An id that no commodity of its table has yet.</param>
    /// <param name="from">The name of its origin.</param>
    /// <param name="to">The name of its destination.</param>
    /// <param name="amount">How much to carry.</param>
    /// <param name="weight">The capacity that one unit takes.</param>
    /// <param name="unmetCost">The cost of each unit that is not carried; null if all must be.</param>
    public NetworkBuilder AddCommodity(
        string id, string from, string to, double amount, double weight = 1, double? unmetCost = null) =>
        Add(new Commodity(id, nodeNames[from], nodeNames[to], amount) { Weight = weight, UnmetCost = unmetCost });

    /// <summary>Adds a commodity of which any origin may serve any destination.</summary>
    /// <param name="id">An id that no commodity of its table has yet.</param>
    /// <param name="supplies">Known nodes with their positive supplies and negative needs, which sum to zero.</param>
    /// <param name="weight">The capacity that one unit takes.</param>
    /// <param name="unmetCost">The cost of each unit that is not carried; null if all must be.</param>
    public NetworkBuilder AddSupplies(
        string id, IEnumerable<(string Node, double Amount)> supplies, double weight = 1, double? unmetCost = null)
    {
        var commodity =
            Commodity.FromSupplies(id, supplies.Select(supply => new Supply(nodeNames[supply.Node], supply.Amount)));
        return Add(commodity with { Weight = weight, UnmetCost = unmetCost });
    }

    /// <summary>
    /// Starts a further demand table, which the commodities added from now on join. Each table must fit on its own.
    /// </summary>
    /// <param name="name">A name that no table has yet.</param>
    public NetworkBuilder AddDemandTable(string name)
    {
        tableNames.Add(name);
        laterTable = ([], new NameIndex("commodity"));
        moreDemands.Add(new DemandTable(name, laterTable.Value.Commodities));
        return this;
    }

    /// <summary>Adds a failure that the design must survive.</summary>
    /// <param name="name">A name that no failure has yet.</param>
    /// <param name="links">The ids of the known links that fail together.</param>
    public NetworkBuilder AddFailure(string name, params IEnumerable<string> links)
    {
        var failure = new Failure(name, [.. links.Select(link => linkIds[link])]);
        failureNames.Add(name);
        failures.Add(failure);
        return this;
    }

    /// <summary>Makes a link end with at least this capacity, existing capacity included.</summary>
    /// <param name="link">The link's id.</param>
    /// <param name="capacity">The least capacity.</param>
    public NetworkBuilder SetMinCapacity(string link, double capacity) => ChangeLink(link, each => each with { MinCapacity = capacity });

    /// <summary>Gives one commodity of the first demand table a unit cost of its own on a link.</summary>
    /// <param name="link">The link's id.</param>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="unitCost">The cost of one unit of this commodity.</param>
    public NetworkBuilder SetCommodityCost(string link, string commodity, double unitCost) =>
        Set(terms.Costs, link, commodity, unitCost);

    /// <summary>Limits the flow of one commodity on a link, in each direction.</summary>
    /// <param name="link">The link's id.</param>
    /// <param name="commodity">The commodity's id.</param>
    /// <param name="limit">The most flow; zero bars the commodity.</param>
    public NetworkBuilder SetCommodityLimit(string link, string commodity, double limit) =>
        Set(terms.Limits, link, commodity, limit);

    /// <summary>Checks the numbers and returns the network. The builder can be used further.</summary>
    public Network Build() => Parts.Build();

    /// <summary>Returns the name if a node has it, and otherwise refuses it with the nearest one.</summary>
    internal string KnownNode(string name) => nodes[nodeNames[name]].Name;

    private NetworkBuilder Set(LinkTerms.Values values, string link, string commodity, double value)
    {
        values.Set(linkIds[link], commodityIds[commodity], value);
        return this;
    }

    private NetworkBuilder Add(Commodity commodity)
    {
        RequireRoom(moreCommodities: 1);
        var (table, ids) = laterTable ?? (commodities, commodityIds);
        ids.Add(commodity.Id);
        table.Add(commodity);
        return this;
    }

    private void RequireRoom(int moreNodes = 0, int moreLinks = 0, int moreCommodities = 0)
    {
        var table = laterTable?.Commodities ?? commodities;
        if (NetworkValidator.SizeProblem(nodes.Count + moreNodes, links.Count + moreLinks, table.Count + moreCommodities) is { } problem)
            throw new InputException(problem);
    }
}
