namespace NetDesign;

/// <summary>
/// One scenario's commodities as plain amounts from one node to another, which is all that relaxations and routers know.
/// Nodes, links and commodities keep their numbers, and what is added comes after them:
/// <list type="bullet">
/// <item>A weight multiplies a commodity's amount and limits, and divides its unit costs.</item>
/// <item>Several origins become a source of the commodity's own, with an arc to each that is as wide as its supply. Several
/// destinations become a sink in the same way. No other commodity can enter the source or leave the sink.</item>
/// <item>An unmet cost becomes an arc straight to the destination, at that cost, from which all others are barred.</item>
/// <item>Added arcs have no length or latency, and a commodity's hop limit and list of paths allow for its own.</item>
/// </list>
/// </summary>
internal sealed class FlowSet
{
    private readonly IReadOnlyList<Commodity> commodities;
    private readonly int ownLinks;
    private readonly bool isAsStated;
    private readonly List<Link> added = [];

    /// <summary>The added arc of each commodity at each of its ends, and its unmet arc under node -1.</summary>
    private readonly Dictionary<(int Commodity, int Node), int> addedArcs = [];
    private HashSet<int>? unmetArcs;

    /// <param name="nodes">The number of nodes.</param>
    /// <param name="links">The links, which it shares where it need not change them.</param>
    /// <param name="topCapacities">The most capacity of each link.</param>
    /// <param name="commodities">The commodities as they were stated.</param>
    /// <param name="scenario">Says which commodities are carried. Without one, all are.</param>
    public FlowSet(int nodes, Link[] links, double[] topCapacities, IReadOnlyList<Commodity> commodities, Scenario? scenario = null)
    {
        (Nodes, ownLinks, this.commodities) = (nodes, links.Length, commodities);
        isAsStated = commodities.All(commodity => commodity.IsPlain);
        if (!isAsStated)
            CheckSize();
        Commodities =
        [
            .. commodities.Select((commodity, index) => !(scenario?.Carries(commodity) ?? commodity.NeedsRouting)
                ? new Commodity(commodity.Id, commodity.Origin, commodity.Origin, 0)
                : commodity.IsPlain ? commodity : AddCommodity(index, commodity)),
        ];
        var weighed = commodities.All(commodity => commodity.Weight == 1) ? links : Array.ConvertAll(links, Weigh);
        Links = added.Count == 0 ? weighed : [.. weighed, .. added];
        TopCapacities = added.Count == 0 ? topCapacities : [.. topCapacities, .. added.Select(arc => arc.ExistingCapacity)];
        TotalDemand = Commodities.Sum(commodity => commodity.Amount);
        TreatsCommoditiesAlike = Array.TrueForAll(Links, link => link is { CommodityCosts: null, CommodityLimits: null, CommodityWeights: null });
        PathRules = PathRules.Of(Nodes, Links, Commodities);
    }

    /// <summary>The number of nodes.</summary>
    public int Nodes { get; private set; }

    /// <summary>The problem's links, and then the added arcs.</summary>
    public Link[] Links { get; }

    /// <summary>The most capacity of each link. That of an added arc is fixed.</summary>
    public double[] TopCapacities { get; }

    /// <summary>Plain commodities. One that the scenario does not carry has no amount.</summary>
    public Commodity[] Commodities { get; }

    public double TotalDemand { get; }

    /// <summary>Whether no link has a cost, a limit or a weight that depends on the commodity.</summary>
    public bool TreatsCommoditiesAlike { get; }

    /// <summary>Null if no commodity has a limit on its paths or a list of them.</summary>
    public PathRules? PathRules { get; }

    /// <summary>The added link that stands for leaving a commodity unserved, if it may be.</summary>
    public int? UnmetLinkOf(int commodity) => addedArcs.TryGetValue((commodity, -1), out var link) ? link : null;

    /// <summary>Routes of these flows as routes of the stated commodities. What takes an unmet arc is left out.</summary>
    public Route[] Restore(IEnumerable<Route> routes) => isAsStated ? [.. routes] :
    [
        .. routes.Where(route => route.Links is not [var only] || only < ownLinks).Select(route =>
        {
            var commodity = commodities[route.Commodity];
            return commodity.Supplies is null
                ? route with { Amount = route.Amount / commodity.Weight }
                : new Route(route.Commodity, route.Amount / commodity.Weight,
                    route.Links[1..^1]) { Start = Links[route.Links[0]].To };
        }),
    ];

    /// <summary>Whether a link stands for leaving a commodity unserved.</summary>
    public bool IsUnmetArc(int link) => (unmetArcs ??= [.. addedArcs.Where(arc => arc.Key.Node < 0).Select(arc => arc.Value)]).Contains(link);

    /// <summary>The arcs that a route of these flows takes.</summary>
    public int[] ArcsOf(Route route) => route.ArcsFrom(Commodities[route.Commodity].Origin, Links);

    /// <summary>Checked routes of the stated commodities as routes of these flows.</summary>
    public Route[] Lower(IEnumerable<Route> routes)
    {
        var (lowered, carried) = (new List<Route>(), new double[commodities.Count]);
        foreach (var route in routes.Where(route => Commodities[route.Commodity].NeedsRouting))
        {
            var (index, commodity) = (route.Commodity, commodities[route.Commodity]);
            var start = route.Start ?? commodity.Origin;
            var end = route.Links.Aggregate(start, (node, link) => Links[link].From == node
                ? Links[link].To
                : Links[link].From);
            int[] path = commodity.Supplies is null
                ? route.Links
                : [addedArcs[(index, start)], .. route.Links, addedArcs[(index, end)]];
            lowered.Add(new Route(index, route.Amount * commodity.Weight, path));
            carried[index] += lowered[^1].Amount;
        }

        foreach (var (index, commodity) in Commodities.Index())
        {
            if (carried[index] < commodity.Amount && addedArcs.TryGetValue((index, -1), out var arc))
                lowered.Add(new Route(index, commodity.Amount - carried[index], [arc]));
        }

        return [.. lowered];
    }

    private void CheckSize()
    {
        var moreNodes = 2L * commodities.Count(each => each.Supplies is not null);
        var moreLinks = commodities.Sum(each => (each.Supplies?.Count ?? 0L) + (each.UnmetCost is null ? 0 : 1));
        if (NetworkValidator.SizeProblem(Nodes + moreNodes, ownLinks + moreLinks, commodities.Count) is { } problem)
            throw new InputException(
                $"with a link for each unmet_cost and each supply, and two nodes for each commodity with supplies, {problem}");
    }

    private Link Weigh(Link link)
    {
        if (link is { UnitCost: 0, CommodityCosts: null, CommodityLimits: null })
            return link;
        double[] costs = [.. commodities.Select((each, index) => link.UnitCostOf(index) / each.Weight)];
        var shared = Array.TrueForAll(costs, cost => cost == costs[0]);
        return link with
        {
            UnitCost = shared ? costs[0] : 0,
            CommodityCosts = shared ? null : costs,
            CommodityLimits = link.CommodityLimits
                ?.Select((limit, index) => limit >= commodities[index].Amount
                    ? double.PositiveInfinity
                    : limit * commodities[index].Weight)
                .ToArray(),
        };
    }

    private Commodity AddCommodity(int index, Commodity commodity)
    {
        var plain = commodity.AsPlain();
        if (commodity.Supplies is not null)
        {
            plain = plain with { Origin = Nodes++, Destination = Nodes++, MaxHops = plain.MaxHops < Nodes ? 2 + plain.MaxHops : null };
            foreach (var (node, supply) in commodity.Supplies)
                AddArc(node, supply > 0 ? Arc(plain.Origin, node, supply) : Arc(node, plain.Destination, -supply));
        }

        if (commodity.UnmetCost is { } cost)
        {
            AddArc(-1, Arc(plain.Origin, plain.Destination, commodity.Amount) with
            {
                UnitCost = cost / commodity.Weight,
                CommodityLimits = commodity.Supplies is null
                    ? [.. commodities.Select((_, other) => other == index ? double.PositiveInfinity : 0)]
                    : null,
            });
            plain = plain with { Paths = plain.Paths?.Append([addedArcs[(index, -1)]]).ToArray() };
        }

        return plain;

        Link Arc(int from, int to, double amount) =>
            new("", from, to, []) { ExistingCapacity = amount * commodity.Weight, Length = 0, Latency = 0 };

        void AddArc(int node, Link arc)
        {
            addedArcs[(index, node)] = ownLinks + added.Count;
            added.Add(arc);
        }
    }
}
