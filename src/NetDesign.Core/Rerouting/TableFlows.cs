namespace NetDesign.Rerouting;

/// <summary>One demand table on fixed capacities, as flows whose unit costs are what its routes are to keep small.</summary>
internal sealed class TableFlows
{
    /// <summary>Past this many pairs of a link and a commodity, a length counts for each unit of capacity, whatever the weights.</summary>
    private const long MostOwnLengths = 4_000_000;

    private readonly IReadOnlyList<Commodity> stated;
    private readonly int ownLinks;

    /// <param name="problem">The problem.</param>
    /// <param name="intact">The table's scenario in which nothing has failed.</param>
    /// <param name="capacities">The load that each link may carry.</param>
    /// <param name="lengthShare">
    /// Null for lengths alone. Otherwise the flow costs count, and beside them a typical link's length counts as this share of the
    /// least cost. If that is small enough, the routes are the shortest of the cheapest.
    /// </param>
    public TableFlows(Problem problem, int intact, double[] capacities, double? lengthShare = null)
    {
        (stated, ownLinks) = (problem.Tables[problem.Scenarios[intact].Table], capacities.Length);
        Costed = lengthShare is null ? problem.FlowsOf(intact) : problem.PaidFlows;
        Capacities = [.. capacities, .. Costed.TopCapacities.AsSpan(ownLinks)];
        var open = Costed.Links.Where((_, link) => Capacities[link] > 0).ToList();
        var lengths = Costed.Links.Take(ownLinks).Where((_, link) => capacities[link] > 0).Select(LengthOf).ToList();
        var total = lengths.Sum() is > 0 and var sum ? sum : 1;
        var leastCost = open.SelectMany(link => link.CommodityCosts ?? [link.UnitCost]).Where(cost => cost > 0).DefaultIfEmpty().Min();
        HasCosts = lengthShare is not null && leastCost > 0;
        var scale = HasCosts ? lengthShare!.Value * leastCost * Math.Max(1, lengths.Count) / total : 1;
        var byWeight = stated.Any(each => each.Weight != 1) && (long)open.Count * stated.Count <= MostOwnLengths;

        // The arc of an unmet cost is longer than any path, so that a demand is served where that costs no more.
        var links = Costed.Links.Select((link, index) => Capacities[index] == 0 ? link with { CommodityCosts = null }
            : Measure(link, scale * (index < ownLinks ? LengthOf(link) : Costed.IsUnmetArc(index) ? 2 * total : 0)));
        Measured = new FlowSet(Costed.Nodes, [.. links], Capacities, Costed.Commodities);

        Link Measure(Link link, double length) => byWeight || link.CommodityCosts is not null
            ? link with { CommodityCosts = [.. stated.Select((each, index) => link.UnitCostOf(index) + length / each.Weight)] }
            : link with { UnitCost = link.UnitCost + length };
    }

    /// <summary>The flows at their true costs, which are none unless a length share was given. It restores and lowers routes.</summary>
    public FlowSet Costed { get; }

    /// <summary>The same flows with the lengths added to the costs.</summary>
    public FlowSet Measured { get; }

    public bool HasCosts { get; }

    /// <summary>Of the links, and then of the added arcs.</summary>
    public double[] Capacities { get; }

    /// <summary>Whether a link of the flows is one of the network's, and not an added arc.</summary>
    public bool IsOwn(int link) => link < ownLinks;

    /// <summary>The capacities if no link may be fuller than this. Those of the added arcs stay.</summary>
    public double[] CapacitiesAt(double utilisation) =>
        [.. Capacities.Select((capacity, link) => IsOwn(link) ? capacity * Math.Min(1, utilisation) : capacity)];

    /// <summary>The highest share of a link's capacity that these loads by channel take.</summary>
    public double UtilisationOf(double[] loads) => loads.Take(2 * ownLinks)
        .Select((load, channel) => Capacities[channel >> 1] > 0 ? load / Capacities[channel >> 1] : 0).DefaultIfEmpty().Max();

    public bool IsCarried(int commodity, Scenario scenario) => scenario.Carries(stated[commodity]);

    /// <summary>Whether a commodity may be divided freely. The paths of any other move whole, or not at all.</summary>
    public bool MaySplit(int commodity) => stated[commodity] is { Routing: RoutingMode.Split, RoutingUnit: null } && MayMove(commodity);

    /// <summary>A working path and its backup stay as the search chose them.</summary>
    public bool MayMove(int commodity) => stated[commodity].Protection != Protection.Dedicated;

    public double CostOf(IEnumerable<Route> routes) => HasCosts ? Sum(Costed, routes) : 0;

    /// <summary>The sum of amount times length, with the costs if they count.</summary>
    public double MeasureOf(IEnumerable<Route> routes) => Sum(Measured, routes);

    private static double LengthOf(Link link) => link.Length ?? 1;

    private static double Sum(FlowSet flows, IEnumerable<Route> routes)
    {
        var sum = default(PreciseSum);
        foreach (var route in routes)
        {
            foreach (var link in route.Links)
                sum.Add(route.Amount * flows.Links[link].UnitCostOf(route.Commodity));
        }

        return sum.Value;
    }
}
