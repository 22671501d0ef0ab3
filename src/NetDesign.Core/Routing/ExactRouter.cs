using NetDesign.Lp;

namespace NetDesign.Routing;

/// <summary>A link's capacity in an exact routing: some that is free, and up to a most at a price for each unit.</summary>
internal readonly record struct CapacityOffer(double Free, double Most, double Price)
{
    /// <summary>These capacities for nothing, and no more at any price.</summary>
    public static CapacityOffer[] Fixed(double[] capacities) =>
        Array.ConvertAll(capacities, capacity => new CapacityOffer(capacity, capacity, 0));
}

/// <summary>The optimum of an exact routing.</summary>
/// <param name="Cost">Of the flow and the capacity that is paid for.</param>
/// <param name="Routes">All routes of the scenario's stated commodities, rounded to doubles.</param>
/// <param name="Loads">Each link's load.</param>
internal sealed record ExactRouting(Rational Cost, Route[] Routes, Rational[] Loads);

/// <summary>
/// Solves one routing LP by column generation in exact fractions. It decides what floating point cannot: whether a small
/// demand fits beside a large one, or what a routing costs where one link is 1e12 times dearer than another.
/// </summary>
internal sealed class ExactRouter
{
    private const double StepWork = 0.3;

    /// <summary>
    /// What a unit pays that is not routed. It is so far beyond any data that it is paid only where nothing else is left.
    /// </summary>
    private static readonly Rational Unrouted = Math.ScaleB(1, 400);

    private readonly FlowSet flows;
    private readonly CapacityOffer[] offers;
    private readonly ToleranceUse use;
    private readonly Func<double, bool> mayGoOn;
    private readonly ExactSimplex lp;
    private readonly RouteOracle<Rational> oracle;
    private readonly Dictionary<int, Demand> demands;
    private readonly int?[] capacityRows;
    private readonly Rational[] lengths;
    private readonly List<(Demand Demand, int[] Arcs, int Column)> paths = [];

    /// <param name="problem">The problem.</param>
    /// <param name="scenario">The scenario to route. Only the first pays for its flow.</param>
    /// <param name="offers">The capacity of each of the problem's links, finite. That of a failed link is not used.</param>
    /// <param name="use">How far capacities, limits and demands give.</param>
    /// <param name="mayGoOn">Hears of work as it is done, in microseconds, and ends the solve by returning false.</param>
    /// <param name="workLimit">The solve also ends once it has done this much work.</param>
    /// <param name="withCosts">False to ask only whether the scenario fits, which is quicker.</param>
    public ExactRouter(
        Problem problem, int scenario, CapacityOffer[] offers, ToleranceUse use, Func<double, bool> mayGoOn,
        double workLimit = double.PositiveInfinity, bool withCosts = true)
    {
        (flows, this.use) = (scenario == 0 && withCosts ? problem.PaidFlows : problem.FlowsOf(scenario), use);
        this.offers = offers = [.. offers, .. CapacityOffer.Fixed(flows.TopCapacities[offers.Length..])];
        foreach (var link in problem.Scenarios[scenario].FailedLinks)
            offers[link] = default;
        this.mayGoOn = work => mayGoOn(work) && (workLimit -= work) > 0;
        (lp, oracle) = (new ExactSimplex(this.mayGoOn), new RouteOracle<Rational>(flows, Unrouted));
        (capacityRows, lengths) = (new int?[2 * offers.Length], new Rational[2 * offers.Length]);
        oracle.Use([.. offers.Select(offer => offer.Most > 0)]);
        demands = oracle.Groups.SelectMany(group => group).ToDictionary(index => index, index =>
            new Demand(index, flows.Commodities[index], lp.AddRow(use.Demand(flows.Commodities[index].Amount), Unrouted)));
    }

    /// <summary>
    /// Returns false if it was stopped. Otherwise <paramref name="routing"/> is the cheapest, or null if there is none.
    /// </summary>
    public bool TrySolve(out ExactRouting? routing)
    {
        routing = null;
        for (var known = -1; known < paths.Count;)
        {
            known = paths.Count;
            if (!lp.Solve() || !oracle.Groups.All(AddShorterPaths))
                return false;
        }

        var carried = paths.Select(path => (path.Demand, path.Arcs, Amount: lp.Value(path.Column)))
            .Where(path => path.Amount.Sign > 0).ToList();
        var wanted = demands.Values.Select(demand => use.Demand(demand.Commodity.Amount));
        if (Sum(carried.Select(path => path.Amount)) < Sum(wanted))
            return true;
        var loads = new Rational[lengths.Length];
        foreach (var (demand, arcs, amount) in carried)
            Array.ForEach(arcs, arc => loads[Channel(arc)] += Weighed(amount, demand, arc));
        routing = new ExactRouting(
            lp.Objective,
            flows.Restore(carried.SelectMany(path => RoutesOf(path.Demand.Index, path.Arcs, path.Amount))),
            [.. loads.Chunk(2).Select(channels => channels.Max())]);
        return true;
    }

    private static Rational Sum(IEnumerable<Rational> terms) => terms.Aggregate(default(Rational), (sum, term) => sum + term);

    /// <summary>
    /// At the edge of the tolerance the digits beyond a double count, so they follow as a second route on the same path.
    /// </summary>
    private IEnumerable<Route> RoutesOf(int commodity, int[] arcs, Rational amount)
    {
        var (most, links) = (amount.Truncate(), Array.ConvertAll(arcs, arc => arc >> 1));
        yield return new Route(commodity, most, links);
        if (use == ToleranceUse.Accepted && (amount - most).Truncate() is > 0 and var rest)
            yield return new Route(commodity, rest, links);
    }

    /// <summary>
    /// Adds each path of the group that is shorter than its commodity's dual. Returns false if it was stopped.
    /// </summary>
    private bool AddShorterPaths(int[] group)
    {
        var (first, steps) = (demands[group[0]], oracle.Steps);
        foreach (var arc in oracle.Arcs)
        {
            lengths[arc] = flows.Links[arc >> 1].UnitCostOf(first.Index);
            if (capacityRows[Channel(arc)] is { } row)
                lengths[arc] -= Weighed(lp.Dual(row), first, arc);
        }

        foreach (var (arc, row) in first.LimitRows)
            lengths[arc] -= lp.Dual(row);
        oracle.Search(group, lengths);
        foreach (var commodity in group.Where(commodity => oracle.LengthOf(commodity) < lp.Dual(demands[commodity].Row)))
            AddPath(demands[commodity], [.. oracle.RouteOf(commodity)]);
        return mayGoOn(StepWork * (oracle.Steps - steps + oracle.Arcs.Length + group.Length));
    }

    /// <summary>A capacity or a limit gets its row when the first path meets it.</summary>
    private void AddPath(Demand demand, int[] arcs)
    {
        List<int> rows = [demand.Row];
        List<(int Row, Rational Coefficient)> weighed = [];
        foreach (var arc in arcs)
        {
            if (capacityRows[Channel(arc)] is null)
                AddLink(arc >> 1);
            if (flows.Links[arc >> 1].WeightOf(demand.Index) == 1)
                rows.Add(capacityRows[Channel(arc)]!.Value);
            else
                weighed.Add((capacityRows[Channel(arc)]!.Value, Weighed(1, demand, arc)));
            if (flows.Links[arc >> 1].LimitOf(demand.Index) is var limit && limit >= demand.Commodity.Amount)
                continue;
            if (!demand.LimitRows.TryGetValue(arc, out var row))
                demand.LimitRows[arc] = row = lp.AddRow(use.Capacity(limit));
            rows.Add(row);
        }

        var cost = Sum(arcs.Select(arc => (Rational)flows.Links[arc >> 1].UnitCostOf(demand.Index)));
        paths.Add((demand, arcs, lp.AddColumn(cost, [.. rows], [], [.. weighed])));
    }

    private Rational Weighed(Rational value, Demand demand, int arc) =>
        flows.Links[arc >> 1].WeightOf(demand.Index) is not 1 and var weight ? value * use.Weight(weight) : value;

    private void AddLink(int link)
    {
        var (free, most) = (use.Capacity(offers[link].Free), use.Capacity(offers[link].Most));
        var rows = new List<int>();
        for (var channel = 2 * link; channel <= Channel(2 * link + 1); channel++)
            rows.Add((capacityRows[channel] = lp.AddRow(free)).Value);
        if (most > free)
            lp.AddColumn(offers[link].Price, [lp.AddRow(most - free)], [.. rows]);
    }

    /// <summary>The first of the arcs that share this arc's capacity.</summary>
    private int Channel(int arc) => flows.Links[arc >> 1].Direction == LinkDirection.Bidirected ? arc : arc & ~1;

    private sealed record Demand(int Index, Commodity Commodity, int Row)
    {
        public Dictionary<int, int> LimitRows { get; } = [];
    }
}
