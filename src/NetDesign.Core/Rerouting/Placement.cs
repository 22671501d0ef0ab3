namespace NetDesign.Rerouting;

/// <summary>The routes of one scenario by commodity, with the loads that they cause. Its routes are those of a flow set.</summary>
internal sealed class Placement
{
    private readonly FlowSet flows;
    private readonly Route[][] routes;
    private readonly HashSet<int> changed = [];

    /// <param name="flows">The flows that the routes belong to.</param>
    /// <param name="all">The routes to start with.</param>
    public Placement(FlowSet flows, IEnumerable<Route> all)
    {
        (this.flows, routes, Loads) = (flows, new Route[flows.Commodities.Length][], new double[2 * flows.Links.Length]);
        Array.Fill(routes, []);
        SetAll(all);
        changed.Clear();
    }

    private Placement(Placement other) =>
        (flows, routes, Loads, changed) = (other.flows, [.. other.routes], [.. other.Loads], [.. other.changed]);

    /// <summary>By channel; see <see cref="ChannelOf"/>.</summary>
    public double[] Loads { get; }

    /// <summary>The commodities that have been given routes since the start, in rising order.</summary>
    public int[] Changed => [.. changed.Order()];

    public IEnumerable<Route> Routes => routes.SelectMany(own => own);

    public Route[] this[int commodity]
    {
        get => routes[commodity];
        set
        {
            foreach (var route in routes[commodity])
                AddTo(Loads, route, -route.Amount);
            foreach (var route in routes[commodity] = value)
                AddTo(Loads, route, route.Amount);
            changed.Add(commodity);
        }
    }

    /// <summary>Whether two lists of one commodity's routes have the same paths and, but for the last digits, amounts.</summary>
    public static bool AreSame(Route[] one, Route[] other) => one == other || (one.Length == other.Length && Array.TrueForAll(
        one, route => Array.Exists(other, same => EqualPaths.ButForAmount.Equals(route, same)
            && Math.Abs(route.Amount - same.Amount) <= 8 * Tolerances.Roundoff * route.Amount)));

    public Placement Copy() => new(this);

    /// <summary>Replaces the routes of each commodity that has one among these.</summary>
    public void SetAll(IEnumerable<Route> all)
    {
        foreach (var own in all.Where(route => route.Amount > 0).GroupBy(route => route.Commodity))
            this[own.Key] = EqualPaths.Merged([.. own]);
    }

    /// <summary>The two arcs of a bidirected link have a capacity each. Those of other links share that of the first.</summary>
    public int ChannelOf(int arc) => flows.Links[arc >> 1].Direction == LinkDirection.Bidirected ? arc : arc & ~1;

    public int[] ChannelsOf(Route route) => Array.ConvertAll(flows.ArcsOf(route), ChannelOf);

    /// <summary>Adds what an amount takes to each channel that a route takes.</summary>
    public void AddTo(double[] loads, Route route, double amount)
    {
        foreach (var arc in flows.ArcsOf(route))
            loads[ChannelOf(arc)] += amount * flows.Links[arc >> 1].WeightOf(route.Commodity);
    }
}
