namespace NetDesign.Routing;

/// <summary>The routes of one scenario's flow set, with the load of each link.</summary>
internal sealed record ScenarioRouting(Route[] Routes, double[] Loads)
{
    public bool FitsInto(double[] capacities)
    {
        for (var link = 0; link < Loads.Length; link++)
        {
            if (!Tolerances.Fits(Loads[link], capacities[link]))
                return false;
        }

        return true;
    }
}

/// <summary>Capacity that <see cref="Detours"/> may buy as it goes.</summary>
internal interface ICapacitySeller
{
    /// <summary>
    /// The length of a link for an amount that would bring it to this load; infinite if it cannot carry that.
    /// </summary>
    double Quote(int link, double load, double amount);

    /// <summary>Makes a link carry this load, and returns its capacity.</summary>
    double Sell(int link, double load);
}

/// <summary>
/// Mends a routing greedily: takes the routes off overloaded links, and sends them around on shortest paths with room.
/// It is far quicker than an LP and moves few commodities, but its failure proves nothing.
/// </summary>
internal sealed class Detours(FlowSet flows)
{
    /// <summary>A route that would be split into more parts than this is left to the LP.</summary>
    private const int MostParts = 8;

    private readonly Link[] links = flows.Links;
    private readonly RouteOracle<double> oracle = new(flows, double.PositiveInfinity);
    private readonly double[] loads = new double[2 * flows.Links.Length], lengths = new double[2 * flows.Links.Length];
    private readonly bool[] open = new bool[flows.Links.Length];

    /// <summary>Whether a link lets a commodity send only a part of its amount. Nothing here adds up one commodity's flow.</summary>
    private readonly bool hasLimits = flows.Links.Select(link => link.CommodityLimits).OfType<IReadOnlyList<double>>().Distinct()
        .Any(limits => limits.Index().Any(limit => limit.Item > 0 && limit.Item < flows.Commodities[limit.Index].Amount));

    private readonly bool hasWeights = flows.Links.Any(link => link.CommodityWeights is not null);
    private readonly List<int> channels = [];
    private long steps;

    /// <summary>The work of all calls so far; a unit is about a microsecond.</summary>
    public double Work => (steps + oracle.Steps) / 150.0;

    public ScenarioRouting Measure(Route[] routes)
    {
        Load(routes);
        return new ScenarioRouting(routes, [.. links.Select((_, link) => Math.Max(loads[2 * link], loads[2 * link + 1]))]);
    }

    /// <summary>
    /// The routes within these capacities, or null. Those of commodities that this network lacks are dropped.
    /// </summary>
    public ScenarioRouting? Mend(Route[] routes, double[] capacities, ICapacitySeller? seller = null)
    {
        routes = Array.FindAll(routes, route => flows.Commodities[route.Commodity].NeedsRouting);
        Load(routes);
        List<Route> kept = [], moved = [];
        foreach (var route in routes)
        {
            var overloads = false;
            foreach (var channel in ChannelsOf(route))
                overloads |= capacities[channel >> 1] == 0 || !Tolerances.Fits(loads[channel], capacities[channel >> 1]);
            (overloads ? moved : kept).Add(route);
            if (overloads)
                Add(route.Commodity, -route.Amount);
        }

        return Send(moved.OrderByDescending(route => route.Amount)
            .Select(route => (route.Commodity, route.Amount)), kept, capacities, seller);
    }

    /// <summary>Routes whole commodities in this order, on an empty network.</summary>
    public ScenarioRouting? Build(IEnumerable<int> commodities, double[] capacities, ICapacitySeller seller)
    {
        Array.Clear(loads);
        return Send(commodities.Select(index => (index, flows.Commodities[index].Amount)), [], capacities, seller);
    }

    private ScenarioRouting? Send(
        IEnumerable<(int Commodity, double Amount)> waiting, List<Route> routes, double[] capacities, ICapacitySeller? seller)
    {
        for (var link = 0; link < open.Length; link++)
            open[link] = seller is not null || capacities[link] > 0;
        oracle.Use(open);
        foreach (var (commodity, amount) in waiting)
        {
            var left = amount;
            for (var parts = 0; left > 0; parts++)
            {
                if (hasLimits || parts == MostParts || SendPart(commodity, left, capacities, seller) is not { } part)
                    return null;
                routes.Add(part);
                left -= part.Amount;
            }
        }

        return Measure([.. routes]) is var routing && routing.FitsInto(capacities) ? routing : null;
    }

    private Route? SendPart(int index, double amount, double[] capacities, ICapacitySeller? seller)
    {
        foreach (var arc in oracle.Arcs)
        {
            var (load, capacity, taken) = (loads[ChannelOf(arc)], capacities[arc >> 1], TakenOn(arc, index, amount));

            // Fuller links count as longer, and those with room for only a part as longer still.
            lengths[arc] = seller is not null ? seller.Quote(arc >> 1, load + taken, taken)
                : Tolerances.Fits(load + taken, capacity) ? 1 + 0.3 * load / capacity
                : Tolerances.Fits(capacity, load) ? double.PositiveInfinity
                : 2 - 0.5 * (capacity - load) / taken;
        }

        steps += oracle.Arcs.Length * (seller is null ? 1 : 6);
        oracle.Search(index, new ListedLengths<double>(lengths));
        if (double.IsPositiveInfinity(oracle.LengthOf(index)))
            return null;
        var arcs = oracle.RouteOf(index).ToArray();
        channels.Clear();
        foreach (var arc in arcs)
        {
            var (link, load, weight) = (arc >> 1, loads[ChannelOf(arc)], TakenOn(arc, index, 1));
            if (seller is not null)
                capacities[link] = seller.Sell(link, load + amount * weight);
            if (!Tolerances.Fits(load + amount * weight, capacities[link]))
                amount = (capacities[link] - load) / weight;
            channels.Add(ChannelOf(arc));
        }

        Add(index, amount);
        return new Route(index, amount, Array.ConvertAll(arcs, arc => arc >> 1));
    }

    private double TakenOn(int arc, int commodity, double amount) => hasWeights ? amount * links[arc >> 1].WeightOf(commodity) : amount;

    /// <summary>Only the two arcs of a bidirected link have a capacity each.</summary>
    private int ChannelOf(int arc) => links[arc >> 1].Direction == LinkDirection.Bidirected ? arc : arc & ~1;

    private List<int> ChannelsOf(Route route)
    {
        channels.Clear();
        var node = flows.Commodities[route.Commodity].Origin;
        foreach (var link in route.Links)
        {
            var forward = links[link].From == node;
            channels.Add(ChannelOf(2 * link + (forward ? 0 : 1)));
            node = forward ? links[link].To : links[link].From;
        }

        steps += 3 + channels.Count;
        return channels;
    }

    private void Load(Route[] routes)
    {
        Array.Clear(loads);
        foreach (var route in routes)
        {
            ChannelsOf(route);
            Add(route.Commodity, route.Amount);
        }
    }

    /// <summary>Adds to the load of the channels that were listed last.</summary>
    private void Add(int commodity, double amount)
    {
        foreach (var channel in channels)
            loads[channel] += TakenOn(channel, commodity, amount);
    }
}
