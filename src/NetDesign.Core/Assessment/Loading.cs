using NetDesign.Routing;

namespace NetDesign.Assessment;

/// <summary>
/// The traffic of one scenario on given capacities. It never overloads a link, and may leave demand unserved.
/// </summary>
internal sealed class Loading
{
    private readonly Quota[] arcQuotas;
    private readonly Link[] links;
    private readonly double[] lengths;
    private readonly RouteOracle<double> oracle;

    /// <summary>Starts with nothing carried.</summary>
    /// <param name="network">The instance.</param>
    /// <param name="scenario">Its demand table and failed links.</param>
    /// <param name="capacities">The load that each link may carry while it works.</param>
    public Loading(Network network, Scenario scenario, IReadOnlyList<double> capacities)
    {
        (Network, Scenario) = (network, scenario);
        double[] working = [.. capacities];
        foreach (var link in scenario.FailedLinks)
            working[link] = 0;
        Capacities = working;
        arcQuotas = new Quota[2 * working.Length];
        foreach (var (index, link) in network.Links.Index())
        {
            arcQuotas[2 * index] = new Quota(working[index], index, link);
            arcQuotas[2 * index + 1] = link.Direction == LinkDirection.Bidirected
                ? new Quota(working[index], index, link)
                : arcQuotas[2 * index];
        }

        Shippers =
        [
            .. network.Tables[scenario.Table].Index()
                .Where(each => scenario.Carries(each.Item))
                .Select(each => new Shipper(each.Index, each.Item)),
        ];
        Required = Array.FindAll(Shippers, shipper => !shipper.IsOptional);
        HasLimits = scenario.Table == 0 && network.Links.Any(link => link.CommodityLimits is not null);
        links = TransitTerms.AddTo(network, scenario.Table);
        lengths = new double[arcQuotas.Length];
        oracle = new(network.Nodes.Count, links, network.Tables[scenario.Table], double.PositiveInfinity);
        oracle.Use(Array.ConvertAll(working, capacity => capacity > 0));
    }

    public Network Network { get; }

    public Scenario Scenario { get; }

    /// <summary>Zero for a link that has failed.</summary>
    public IReadOnlyList<double> Capacities { get; }

    public Shipper[] Shippers { get; }

    /// <summary>The shippers that must be served.</summary>
    public Shipper[] Required { get; }

    /// <summary>Whether some link limits single commodities, so that each sees a network of its own.</summary>
    public bool HasLimits { get; }

    /// <summary>The units that must be served and are not.</summary>
    public double Unserved => Required.Sum(shipper => shipper.Missing);

    /// <summary>The same for showing, without the LP's rounding, unless that would leave nothing.</summary>
    public double Loss => Required.Sum(shipper => shipper.Loss) is > 0 and var loss ? Shipper.Rounded(loss, loss) : Unserved;

    public bool IsNearlyServed => Required.All(shipper => shipper.IsNearlyServed);

    public IEnumerable<LoadedPath> Paths => Shippers.SelectMany(shipper => shipper.Paths);

    /// <summary>The capacities of the links, and the quotas that some path draws on.</summary>
    public IEnumerable<Quota> Quotas => arcQuotas.Concat(Paths.SelectMany(path => path.Quotas)).Distinct();

    public Quota CapacityOf(int arc) => arcQuotas[arc];

    public double LoadOf(int link) => Math.Max(arcQuotas[2 * link].Used, arcQuotas[2 * link + 1].Used);

    public double UnitCost(Shipper shipper, int arc) =>
        Scenario.Table == 0 ? links[arc >> 1].UnitCostOf(shipper.Index) : 0;

    /// <summary>Shippers with the same answer may take the same routes; see <see cref="RouteOracle{T}.RulesOf"/>.</summary>
    public int? RulesOf(Shipper shipper) => Network.HasLinkWeights ? shipper.Index : oracle.RulesOf(shipper.Index);

    /// <summary>The least capacity that a unit of a shipper's takes on any link.</summary>
    public double LeastWeight(Shipper shipper) =>
        Network.HasLinkWeights ? Network.WeightsOf(shipper.Index).Min() : shipper.Commodity.Weight;

    public Route[] Routes() => [.. Shippers.SelectMany(shipper => shipper.Routes())];

    /// <summary>Takes over the paths of another loading of the same table, as far as they still work and fit.</summary>
    public void Follow(Loading other)
    {
        var shippers = Shippers.ToDictionary(shipper => shipper.Index);
        foreach (var old in other.Paths.Where(path => path.Flow > 0))
        {
            if (shippers.TryGetValue(old.Shipper.Index, out var shipper))
                Follow(shipper, old.Start, old.Arcs, old.Flow);
        }
    }

    /// <summary>Takes over routes of the same table that keep its rules, as far as they work and fit.</summary>
    public void Follow(IEnumerable<Route> routes)
    {
        // A loading knows no backups, so it takes neither path of a dedicated commodity.
        var shippers = Required.Where(shipper => shipper.Commodity.Protection != Protection.Dedicated).ToDictionary(shipper => shipper.Index);
        foreach (var route in routes.Where(route => route.Amount > 0 && shippers.ContainsKey(route.Commodity)))
        {
            var start = route.Start ?? shippers[route.Commodity].Commodity.Origin;
            Follow(shippers[route.Commodity], start, route.ArcsFrom(start, Network.Links), route.Amount);
        }
    }

    /// <summary>
    /// Sends what is missing along the shortest paths that have room, largest demand first. No flow is moved.
    /// </summary>
    /// <param name="shippers">Whose demand to send.</param>
    /// <param name="lengthOf">The cost of a unit on an arc, given the amount that is to be sent.</param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    public void Fill(IEnumerable<Shipper> shippers, Func<Shipper, int, double, double> lengthOf, CancellationToken cancellation)
    {
        foreach (var shipper in shippers.Where(shipper => shipper.Missing > 0).OrderByDescending(shipper => shipper.Missing))
        {
            foreach (var origin in shipper.Origins)
            {
                while (shipper.Missing is > 0 and var missing && origin.Quota.Room > 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    var paths = Search(origin.Node, shipper, arc =>
                        HasRoom(shipper, arc) ? lengthOf(shipper, arc, missing) : double.PositiveInfinity);
                    var end = shipper.Destinations.Where(each => each.Quota.Room > 0)
                        .MinBy(each => paths.DistanceTo(each.Node));
                    if (end is null || !(paths.DistanceTo(end.Node) < (shipper.Commodity.UnmetCost ?? double.PositiveInfinity)))
                        break;
                    var path = PathOf(shipper, origin.Node, paths.PathTo(end.Node));
                    path.Add(path.Room);
                }
            }
        }
    }

    /// <summary>
    /// Replaces all flows. Where they overdraw a quota, as the rounding of an LP can, they are cut back to fit.
    /// </summary>
    public void Assign(IReadOnlyDictionary<LoadedPath, double> flows)
    {
        Place(flows);
        Place(flows.ToDictionary(each => each.Key, each => each.Value * each.Key.Quotas.Min(
            quota => Tolerances.Fits(quota.Used * (1 + Tolerances.Rounding), quota.Size) ? 1 : quota.Size / quota.Used)));
    }

    /// <summary>
    /// Routes from a node over the working links, under a shipper's rules if one is given. They hold until the next search.
    /// </summary>
    public RouteOracle<double> Search(int origin, Shipper? shipper, Func<int, double> lengthOf)
    {
        foreach (var arc in oracle.Arcs)
            lengths[arc] = lengthOf(arc);
        oracle.SearchFrom(origin, shipper?.Index, lengths);
        return oracle;
    }

    /// <summary>The shipper's path along these arcs, which is added without flow if it is new.</summary>
    public LoadedPath PathOf(Shipper shipper, int start, ReadOnlySpan<int> arcs)
    {
        foreach (var known in shipper.Paths)
        {
            if (arcs.SequenceEqual(known.Arcs))
                return known;
        }

        var last = Network.Links[arcs[^1] >> 1];
        var end = arcs[^1] % 2 == 0 ? last.To : last.From;
        List<Quota> quotas = [shipper.Origins.First(origin => origin.Node == start).Quota];
        if (shipper.Commodity.Supplies is not null)
            quotas.Add(shipper.Destinations.First(destination => destination.Node == end).Quota);
        foreach (var arc in arcs)
        {
            quotas.Add(arcQuotas[arc]);
            if (HasLimits && Network.Links[arc >> 1].LimitOf(shipper.Index) is var limit && double.IsFinite(limit))
                quotas.Add(shipper.Limits[arc] = shipper.Limits.GetValueOrDefault(arc) ?? new Quota(limit, arc >> 1));
        }

        shipper.Paths.Add(new LoadedPath(shipper, start, arcs.ToArray(), [.. quotas]));
        return shipper.Paths[^1];
    }

    private void Follow(Shipper shipper, int start, int[] arcs, double flow)
    {
        if (Array.Exists(arcs, arc => arcQuotas[arc].Size == 0))
            return;
        var path = PathOf(shipper, start, arcs);
        var fits = path.Quotas.All(quota => Tolerances.Fits(quota.Used + flow * quota.TakenBy(shipper), quota.Size));
        path.Add(fits ? flow : Math.Min(flow, path.Room));
    }

    private bool HasRoom(Shipper shipper, int arc) => arcQuotas[arc].Room > 0
        && (!HasLimits || shipper.Limits.GetValueOrDefault(arc)?.Room is null or > 0);

    private void Place(IReadOnlyDictionary<LoadedPath, double> flows)
    {
        foreach (var quota in Quotas)
            quota.Used = 0;
        foreach (var path in Paths)
        {
            path.Forget();
            path.Add(flows.GetValueOrDefault(path));
        }
    }
}
