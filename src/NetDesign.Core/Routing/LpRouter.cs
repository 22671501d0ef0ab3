using NetDesign.Lp;

namespace NetDesign.Routing;

/// <summary>
/// Routes all commodities at least cost within given capacities, by column generation on paths. It keeps its LP, so a
/// call is quick when it differs little from the last. One thread at a time.
/// </summary>
internal sealed class LpRouter : IDisposable
{
    /// <summary>How often, and by what factor, the penalty rises while overflow is neither gone nor proven necessary.</summary>
    private const int Escalations = 3, Escalation = 50;

    /// <summary>Two zooms resolve flows of 1e-27 of all demand.</summary>
    private const int MostZooms = 2;

    private readonly FlowSet flows;
    private readonly Route[] homes;
    private readonly PathFinder finder;
    private readonly PathMaster master;
    private readonly double[] linkPrices, overflow;
    private long passes;
    private bool pricesAreCurrent;

    /// <param name="flows">What to route.</param>
    /// <param name="reserved">See <see cref="PathFinder.Reserved"/>.</param>
    /// <param name="homes">
    /// Paths over open links, of which the first call keeps as much as it can before it looks at costs. There is no second call.
    /// </param>
    public LpRouter(FlowSet flows, double[]? reserved = null, Route[]? homes = null)
    {
        (this.flows, this.homes) = (flows, homes ?? []);
        finder = new PathFinder(flows) { Reserved = reserved, HasHomes = this.homes.Length > 0 };
        master = new PathMaster(finder, flows.TotalDemand);
        (linkPrices, overflow) = (new double[flows.Links.Length], new double[flows.Links.Length]);
    }

    /// <summary>
    /// What one more unit of each link's capacity would have saved the last call. Zero for a link without capacity.
    /// </summary>
    public ReadOnlySpan<double> LinkPrices => linkPrices;

    /// <summary>
    /// After a call that found no routes, more capacity for each link with which there would have been some, if any amount
    /// does that. It is kept small, and off links that are at their top level. All zero after a success or a cancellation.
    /// </summary>
    public ReadOnlySpan<double> Overflow => overflow;

    /// <summary>The work of all calls so far, counted and not timed; a unit is about a microsecond.</summary>
    public long Work => master.Work + finder.Steps / 250 + passes * (finder.Shipments.Length + overflow.Length / 2 + 50) / 25;

    /// <summary>Once its <see cref="Work"/> reaches this, a call ends as if it were cancelled.</summary>
    public double MostWork { get; set; } = double.PositiveInfinity;

    /// <summary>The cheapest routes within these capacities, one for each link, or null if none were found.</summary>
    public Route[]? Route(ReadOnlySpan<double> capacities, CancellationToken cancellation) =>
        Route(capacities, [], cancellation);

    /// <summary>
    /// The same with a further cost, not negative, for each unit of flow on a link. An infinite one bars the link.
    /// </summary>
    public Route[]? Route(ReadOnlySpan<double> capacities, ReadOnlySpan<double> extraCosts, CancellationToken cancellation)
    {
        finder.Configure(capacities, extraCosts);
        foreach (var (shipment, path) in homes.Select(home => finder.MakeHome(home, flows.ArcsOf(home))))
        {
            if (shipment.Paths.Count == 0)
                master.SetKey(shipment, path);
            else
                master.Add(shipment, path);
        }

        while (true)
        {
            Array.Clear(linkPrices);
            Array.Clear(overflow);
            master.ZoomOut();
            pricesAreCurrent = false;
            var routes = (finder.HasHomes ? null : TryShortestPaths(cancellation))
                ?? (Prepare(cancellation) ? RouteByLp(cancellation) : null);
            if (routes is null || !finder.RaiseCeiling(routes))
                return routes;
        }
    }

    /// <summary>The duals of the last call.</summary>
    public RoutingPrices Prices()
    {
        var scale = pricesAreCurrent ? 1 / finder.CostScale : 0;
        var limits = finder.Shipments.SelectMany(
            shipment => shipment.Limits ?? [], (shipment, limit) =>
                (shipment.Index, limit.Key, Price: scale * limit.Value.Price));
        return new(
            Array.ConvertAll(
                finder.ArcResources, arc => scale * (arc.Capacity > 0 ? arc.Price : finder.Penalty * arc.Reluctance)),
            [.. limits.Where(limit => limit.Price > 0)]);
    }

    public void Dispose() => master.Dispose();

    private Route[]? RouteByLp(CancellationToken cancellation)
    {
        for (int escalations = 0, zooms = 0; Optimise(cancellation);)
        {
            RemoveNoise();
            master.MeasureLoads();
            if (LoadsFit())
                return Conclude(fits: true);
            if (zooms < MostZooms && finder.Resources.TrueForAll(IsNearlyFitting))
            {
                zooms++;
                master.ZoomIn();
                continue;
            }

            if (escalations++ == Escalations || PricesProveInfeasibility(cancellation))
                return Conclude(fits: false);
            zooms = 0;
            master.ZoomOut();
            finder.Penalty *= Escalation;
            RepricePaths();
        }

        return null;
    }

    /// <summary>Whether an overload, if there is one, is so small that the LP may not have seen it.</summary>
    private bool IsNearlyFitting(Resource resource) => Fits(resource) || resource.Load < resource.Capacity + 100 * master.Noise;

    private Route[]? TryShortestPaths(CancellationToken cancellation)
    {
        foreach (var resource in finder.Resources)
            resource.ClearLoad();
        var connected = true;
        var finished = Search(Lengths.Costs, allowClosed: false, (shipment, length, paths) =>
        {
            if (!(connected &= double.IsFinite(length)))
                return;
            var arcs = paths.RouteOf(shipment.Index);
            if (shipment.Shortest is null || !arcs.SequenceEqual(shipment.Shortest.Arcs))
                shipment.Shortest = finder.MakePath(shipment, arcs);
            shipment.Shortest.AddLoad(shipment.Amount);
        }, cancellation);
        return finished && connected && LoadsFit()
            ? Array.ConvertAll(
                finder.Shipments, shipment => new Route(shipment.Index, shipment.Amount, shipment.Shortest!.Links))
            : null;
    }

    /// <summary>
    /// Gives a key path to each commodity that has none, or only one over a closed link. False if one has no way at all.
    /// </summary>
    private bool Prepare(CancellationToken cancellation)
    {
        master.Age();
        RepricePaths();
        if (!finder.Shipments.Any(NeedsKey))
            return true;
        var connected = true;
        var finished = Search(Lengths.Costs | Lengths.Prices, allowClosed: true, (shipment, length, paths) =>
        {
            if ((connected &= double.IsFinite(length)) && NeedsKey(shipment))
                master.SetKey(shipment, finder.MakePath(shipment, paths.RouteOf(shipment.Index)));
        }, cancellation);
        return finished && connected;

        bool NeedsKey(Shipment shipment) => shipment.Paths is [] || (shipment.Paths is [var key] && key.Cost >= finder.Penalty);
    }

    private void RepricePaths()
    {
        passes++;
        foreach (var shipment in finder.Shipments)
        {
            foreach (var path in shipment.Paths)
                finder.Reprice(shipment, path);
        }
    }

    private bool Optimise(CancellationToken cancellation)
    {
        master.Refresh();
        master.AddViolatedRows();
        var (simplex, mayReset) = (Simplex.Dual, true);
        while (!cancellation.IsCancellationRequested && Work < MostWork)
        {
            if (master.Solve(simplex, cancellation) == LpStatus.Optimal)
            {
                var (newRows, newPaths) = (master.AddViolatedRows(), AddShorterPaths(cancellation));
                if (!newRows && !newPaths)
                    return !cancellation.IsCancellationRequested;
                simplex = newRows ? Simplex.Dual : Simplex.Primal;
            }
            else if (mayReset && !cancellation.IsCancellationRequested)
            {
                mayReset = false;
                master.Reset();
                master.Refresh();
            }
            else
            {
                break;
            }
        }

        return false;
    }

    private bool AddShorterPaths(CancellationToken cancellation)
    {
        var added = false;
        Search(Lengths.Costs | Lengths.Prices, allowClosed: true, (shipment, length, paths) =>
        {
            // The margin keeps rounding from passing off a known path as a new one.
            foreach (var path in shipment.Paths)
            {
                if (path.PricedCost() <= length * (1 + 10 * Tolerances.Rounding) + Tolerances.Simplex)
                    return;
            }

            master.Add(shipment, finder.MakePath(shipment, paths.RouteOf(shipment.Index)));
            added = true;
        }, cancellation);
        return added;
    }

    /// <summary>
    /// Moves flows that are only rounding to each commodity's main path, since even a trace on a closed link fails the
    /// checker.
    /// </summary>
    private void RemoveNoise()
    {
        foreach (var shipment in finder.Shipments)
        {
            if (shipment.Paths.Count == 1)
                continue;
            var main = shipment.Amount > 4 * master.Noise
                ? shipment.Paths.MaxBy(path => path.Flow)!
                : shipment.Paths.MinBy(path => path.PricedCost())!;
            main.Flow = shipment.Amount;
            foreach (var path in shipment.Paths)
            {
                if (path != main)
                    main.Flow -= path.Flow = path.Flow > master.Noise ? path.Flow : 0;
            }
        }
    }

    private static bool Fits(Resource resource) => Tolerances.Fits(resource.Load, resource.Capacity);

    private bool LoadsFit() => finder.Resources.TrueForAll(Fits);

    /// <summary>
    /// With prices as lengths, any routing uses at least the sum of amount times distance, and capacity offers only so
    /// much.
    /// </summary>
    private bool PricesProveInfeasibility(CancellationToken cancellation)
    {
        var needed = 0.0;
        Search(Lengths.Prices, allowClosed: false, (shipment, length, _) => needed += shipment.Amount * length, cancellation);
        return !Tolerances.Fits(
            needed, finder.Resources.Sum(resource => resource.Price > 0 ? resource.Price * resource.Capacity : 0));
    }

    private Route[]? Conclude(bool fits)
    {
        pricesAreCurrent = true;
        for (var link = 0; link < overflow.Length; link++)
        {
            var (forward, backward) = (finder.ArcResources[2 * link], finder.ArcResources[2 * link + 1]);
            linkPrices[link] = (forward.Price + (backward == forward ? 0 : backward.Price)) / finder.CostScale;
            overflow[link] = Fits(forward) && Fits(backward) ? 0 : Math.Max(forward.Load, backward.Load) - forward.Capacity;
        }

        if (!fits)
            return null;
        var routes = new List<Route>(finder.Shipments.Length);
        foreach (var shipment in finder.Shipments)
        {
            foreach (var path in shipment.Paths)
            {
                if (path.Flow > 0)
                    routes.Add(new Route(shipment.Index, path.Flow, path.Links));
            }
        }

        return [.. routes];
    }

    private bool Search(Lengths terms, bool allowClosed, PathFinder.Visitor visit, CancellationToken cancellation)
    {
        passes++;
        return finder.Search(terms, allowClosed, visit, cancellation);
    }
}
