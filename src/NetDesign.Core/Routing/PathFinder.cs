namespace NetDesign.Routing;

/// <summary>Which terms make up the length of an arc.</summary>
[Flags]
internal enum Lengths
{
    Costs = 1,
    Prices = 2,
}

/// <summary>Knows the capacities and costs of the current call, and asks the oracle for routes under them.</summary>
internal sealed class PathFinder
{
    /// <summary>Costs are scaled so that a typical link has this one, which puts the LP's tolerance at 1e-9 of it.</summary>
    private const double TypicalCost = 100;

    /// <summary>Breaks ties in favour of fewer links.</summary>
    private const double HopLength = 1e-10;

    /// <summary>The LP tells costs apart that differ by up to this factor.</summary>
    private const double CostRange = 1e6;

    /// <summary>The factor by which the ceiling on costs rises.</summary>
    private const double CeilingStep = 1e3;

    /// <summary>The penalty starts at this many times the dearest link, or the bonus.</summary>
    private const double PenaltyRatio = 32;

    /// <summary>A unit that leaves its home path counts as this many times the dearest link.</summary>
    private const double HomeBonus = 256;

    private readonly Link[] links;
    private readonly Shipment[] shipmentOf;
    private readonly RouteOracle<double> openPaths, allPaths;
    private readonly bool[] open, usable;
    private readonly double[] extraCosts, meanCosts, leastCosts, mostCosts, topCapacities, lengths;
    private readonly bool uniform, hasWeights;

    /// <summary>
    /// A unit cost above this counts as this, so that a very dear link does not drown the differences between the others.
    /// A routing that is cheapest under the ceiling, and uses no such link, is also cheapest without it.
    /// </summary>
    private double ceiling;

    private bool ceilingBinds;

    public PathFinder(FlowSet flows)
    {
        links = [.. flows.Links];
        shipmentOf = [.. flows.Commodities.Select((commodity, index) => new Shipment(index, commodity.Amount))];
        Shipments = Array.FindAll(shipmentOf, shipment => shipment.Amount > 0);
        (uniform, hasWeights) = (flows.TreatsCommoditiesAlike, links.Any(link => link.CommodityWeights is not null));
        (openPaths, allPaths) = (new(flows, double.PositiveInfinity), new(flows, double.PositiveInfinity));
        (open, usable, extraCosts, lengths) =
            (new bool[links.Length], new bool[links.Length], new double[links.Length], new double[2 * links.Length]);
        meanCosts = [.. links.Select(link => link.CommodityCosts is { Count: > 0 } costs ? costs.Average() : link.UnitCost)];
        leastCosts =
            [.. links.Select(link => link.CommodityCosts?.Where(cost => cost > 0).DefaultIfEmpty().Min() ?? link.UnitCost)];
        mostCosts = [.. links.Select(link => link.CommodityCosts?.DefaultIfEmpty().Max() ?? link.UnitCost)];
        topCapacities = flows.TopCapacities;
        ArcResources = new Resource[2 * links.Length];
        for (var link = 0; link < links.Length; link++)
        {
            ArcResources[2 * link] = new Resource();
            ArcResources[2 * link + 1] = links[link].Direction == LinkDirection.Bidirected
                ? new Resource()
                : ArcResources[2 * link];
        }

        Resources = [.. ArcResources.Distinct()];
    }

    /// <summary>
    /// Hears of a commodity's shortest path, which <paramref name="paths"/> can trace if its length is finite.
    /// </summary>
    public delegate void Visitor(Shipment shipment, double length, RouteOracle<double> paths);

    public Shipment[] Shipments { get; }

    public Resource[] ArcResources { get; }

    /// <summary>The links' resources, and the limits that paths have met.</summary>
    public List<Resource> Resources { get; }

    /// <summary>Turns the network's costs into those used here.</summary>
    public double CostScale { get; private set; } = 1;

    /// <summary>The cost of a unit of overflow, which is also what a path pays on a closed link.</summary>
    public double Penalty { get; set; }

    /// <summary>By arc, the load of traffic that is routed elsewhere. A shared capacity has it under its first arc.</summary>
    public double[]? Reserved { get; init; }

    /// <summary>Whether some paths have a bonus, which the penalty must then outweigh.</summary>
    public bool HasHomes { get; init; }

    public long Steps => openPaths.Steps + allPaths.Steps;

    public void Configure(ReadOnlySpan<double> capacities, ReadOnlySpan<double> extra)
    {
        var (least, most) = (double.PositiveInfinity, 0.0);
        for (var link = 0; link < links.Length; link++)
        {
            extraCosts[link] = extra.IsEmpty ? 0 : Math.Max(0, extra[link]);
            usable[link] = double.IsFinite(extraCosts[link]) && (capacities[link] > 0 || topCapacities[link] > 0);
            open[link] = usable[link] && capacities[link] > 0;
            foreach (var resource in ArcResources.AsSpan(2 * link, 2))
            {
                resource.Capacity = open[link] ? capacities[link] : 0;
                resource.CanGrow = usable[link] && capacities[link] < topCapacities[link];
                resource.Price = open[link] && double.IsFinite(capacities[link]) ? resource.Price : 0;
            }

            // A capacity of zero would mean a closed link, so a full one keeps less than any rounding.
            for (var arc = 2 * link; Reserved is not null && open[link] && arc < 2 * link + 2; arc++)
                ArcResources[arc].Capacity = Math.Max(ArcResources[arc].Capacity - Reserved[arc], Tolerances.Roundoff * capacities[link]);

            if (open[link] && leastCosts[link] + extraCosts[link] is > 0 and var cost)
                (least, most) = (Math.Min(least, cost), Math.Max(most, mostCosts[link] + extraCosts[link]));
        }

        ceiling = CostRange * least;
        ceilingBinds = most > ceiling;
        ScaleCosts();
        openPaths.Use(open);
        allPaths.Use(usable);
    }

    /// <summary>
    /// Raises the ceiling on costs if these routes pay it, and says whether it did. They must then be found again.
    /// </summary>
    public bool RaiseCeiling(Route[] routes)
    {
        if (!ceilingBinds || !routes.Any(route => route.Links.Any(link => links[link].UnitCostOf(route.Commodity) + extraCosts[link] > ceiling)))
            return false;
        ceiling *= CeilingStep;
        ScaleCosts();
        return true;
    }

    /// <summary>
    /// Finds every commodity's shortest path, and returns false if cancelled. Closed links count only if allowed.
    /// </summary>
    public bool Search(Lengths terms, bool allowClosed, Visitor visit, CancellationToken cancellation)
    {
        RouteOracle<double>? measured = null;
        foreach (var group in openPaths.Groups)
        {
            if (cancellation.IsCancellationRequested)
                return false;
            var paths = Run(openPaths, group);

            // A path over a closed link pays the penalty, so it cannot beat a path that is shorter than that.
            if (allowClosed && group.Max(paths.LengthOf) > Penalty)
                paths = Run(allPaths, group);
            foreach (var commodity in group)
                visit(shipmentOf[commodity], paths.LengthOf(commodity), paths);
        }

        return true;

        RouteOracle<double> Run(RouteOracle<double> paths, int[] group)
        {
            if (!uniform || (measured != paths && measured != allPaths))
                Measure(measured = paths, shipmentOf[group[0]], terms);
            paths.Search(group, lengths);
            return paths;
        }
    }

    public FlowPath MakePath(Shipment shipment, ReadOnlySpan<int> arcs)
    {
        var (resources, weights) = (new List<Resource>(arcs.Length), hasWeights ? new List<double>() : null);
        foreach (var arc in arcs)
        {
            resources.Add(ArcResources[arc]);
            weights?.Add(links[arc >> 1].WeightOf(shipment.Index));
            if (links[arc >> 1].LimitOf(shipment.Index) is var limit && limit >= shipment.Amount)
                continue;
            if (!(shipment.Limits ??= []).TryGetValue(arc, out var resource))
                Resources.Add(shipment.Limits[arc] = resource = new Resource { Capacity = limit });
            resources.Add(resource);
            weights?.Add(1);
        }

        var path = new FlowPath(arcs.ToArray(), [.. resources], weights?.ToArray());
        Reprice(shipment, path);
        return path;
    }

    /// <summary>A path with a bonus for each unit up to the route's amount.</summary>
    public (Shipment Shipment, FlowPath Path) MakeHome(Route home, int[] arcs)
    {
        var shipment = shipmentOf[home.Commodity];
        var plain = MakePath(shipment, arcs);
        var resources = plain.Resources;
        if (home.Amount < shipment.Amount)
        {
            Resources.Add(new Resource { Capacity = home.Amount });
            resources = [.. resources, Resources[^1]];
        }

        double[]? weights = hasWeights ? [.. plain.Resources.Select((_, index) => plain.WeightAt(index)), 1] : null;
        var path = new FlowPath(arcs, resources, weights) { Bonus = Penalty / PenaltyRatio };
        Reprice(shipment, path);
        return (shipment, path);
    }

    public void Reprice(Shipment shipment, FlowPath path)
    {
        var cost = 0.0;
        foreach (var arc in path.Arcs)
            cost += CostOf(arc, shipment.Index);
        path.Cost = cost - path.Bonus;
    }

    private void ScaleCosts()
    {
        double logSum = 0, largest = 0, costed = 0;
        for (var link = 0; link < links.Length; link++)
        {
            var cost = open[link] ? meanCosts[link] + extraCosts[link] : 0;
            largest = Math.Max(largest, Math.Min(cost, ceiling));
            if (cost > 0 && cost <= ceiling)
                (logSum, costed) = (logSum + Math.Log(cost), costed + 1);
        }

        // Once a dear link is in use, costs far below it are allowed to drown, or it would leave the LP no precision.
        CostScale = largest == 0 ? 1 : TypicalCost / Math.Max(costed == 0 ? 0 : Math.Exp(logSum / costed), largest / CostRange);
        Penalty = PenaltyRatio * (HasHomes ? HomeBonus : 1) * Math.Max(TypicalCost, largest * CostScale);
    }

    private double CostOf(int arc, int commodity)
    {
        var link = arc >> 1;
        return open[link] ? CostScale * double.MinNative(ceiling, links[link].UnitCostOf(commodity) + extraCosts[link])
            : Penalty * ArcResources[arc].Reluctance
                + (usable[link] ? Math.Min(Penalty, CostScale * (meanCosts[link] + extraCosts[link])) : 0);
    }

    private void Measure(RouteOracle<double> paths, Shipment shipment, Lengths terms)
    {
        var (costs, prices) = (terms.HasFlag(Lengths.Costs), terms.HasFlag(Lengths.Prices));
        foreach (var arc in paths.Arcs)
            lengths[arc] = (costs ? HopLength + CostOf(arc, shipment.Index) : 0) + (prices ? ArcResources[arc].Price : 0);
        foreach (var arc in hasWeights && prices ? paths.Arcs : [])
            lengths[arc] += ArcResources[arc].Price * (links[arc >> 1].WeightOf(shipment.Index) - 1);
        if (!prices || shipment.Limits is null)
            return;
        foreach (var (arc, limit) in shipment.Limits)
            lengths[arc] += limit.Price;
    }
}
