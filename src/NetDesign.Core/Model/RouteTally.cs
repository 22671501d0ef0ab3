using System.Runtime.InteropServices;
using static System.FormattableString;

namespace NetDesign;

/// <summary>Follows routes of one demand table, checks each, and adds up what they carry.</summary>
internal sealed class RouteTally(Network network, int table)
{
    private readonly IReadOnlyList<Commodity> commodities = network.Tables[table];
    private readonly Link[] links = [.. network.Links];

    /// <summary>By channel: its load, and how many routes that carry something take it.</summary>
    private readonly (PreciseSum Load, int Routes)[] flows = new (PreciseSum, int)[2 * network.Links.Count];
    private readonly PreciseSum[] delivered = new PreciseSum[network.Tables[table].Count];
    private readonly Dictionary<(int Arc, int Commodity), PreciseSum> limitedFlows = [];

    /// <summary>For commodities with supplies: what has left each origin or reached each destination.</summary>
    private readonly Dictionary<(int Node, int Commodity), PreciseSum> supplied = [];
    private readonly Dictionary<int, Dictionary<int, double>> supplies = [];

    /// <summary>The routes of the commodities that travel in whole parts.</summary>
    private readonly Dictionary<int, List<Route>> wholeRoutes = [];
    private PreciseSum flowCost;

    /// <summary>Returns the first rule that a route breaks, or null.</summary>
    public string? Follow(IEnumerable<Route> routes) => routes.Select(Follow).FirstOrDefault(violation => violation is not null);

    /// <summary>
    /// Starts again with the loads of <paramref name="intact"/>, less some routes that it has followed. Nothing is delivered
    /// to the commodities that are <paramref name="moved"/>. False if the subtraction would lose digits, because a load
    /// remains that is tiny beside what left.
    /// </summary>
    public bool Restart(RouteTally intact, IEnumerable<Route> withdrawn, IEnumerable<int> moved)
    {
        intact.flows.CopyTo(flows, 0);
        limitedFlows.Clear();
        supplied.Clear();
        wholeRoutes.Clear();
        foreach (var commodity in moved)
            delivered[commodity] = default;
        foreach (var route in withdrawn)
        {
            var commodity = commodities[route.Commodity];
            var node = route.Start ?? commodity.Origin;
            foreach (var index in route.Links)
            {
                var (link, forward) = (links[index], links[index].From == node);
                ref var flow = ref flows[2 * index + (link.Direction == LinkDirection.Bidirected && !forward ? 1 : 0)];
                flow.Load.Add(-(route.Amount * link.WeightOf(route.Commodity, commodity.Weight)));
                flow.Routes -= route.Amount > 0 ? 1 : 0;
                flow.Load = flow.Routes == 0 ? default : flow.Load;
                node = forward ? link.To : link.From;
            }
        }

        return flows.Zip(intact.flows).All(
            flow => flow.First.Routes == 0 || flow.First.Load.Value >= Tolerances.OptimalGap * flow.Second.Load.Value);
    }

    /// <summary>Checks that these commodities are delivered, and that failed links carry nothing.</summary>
    public string? Finish(Scenario scenario, IEnumerable<int> routed, out Traffic traffic)
    {
        traffic = default;
        var unserved = new List<(int Commodity, double Amount)>();
        foreach (var index in routed)
        {
            var (commodity, carried) = (commodities[index], delivered[index].Value);
            if (commodity.Protection == Protection.Dedicated && scenario.Failure is not null)
                continue;
            if (wholeRoutes.TryGetValue(index, out var own) && WholeRoutes.Check(network, commodity, own) is { } broken)
                return broken;
            var missing = commodity.Amount - carried;
            if (!(scenario.Carries(commodity) || carried > 0) || Tolerances.Deliver(carried, commodity.Amount))
                continue;
            if (missing < 0 || commodity.UnmetCost is null)
                return Invariant($"the routes of commodity '{commodity.Id}' carry {carried} of {commodity.Amount}");
            unserved.Add((index, missing));
        }

        double[] loads =
            [.. network.Links.Select((_, index) => Math.Max(flows[2 * index].Load.Value, flows[2 * index + 1].Load.Value))];
        foreach (var link in scenario.FailedLinks.Where(link => loads[link] > 0))
            return Invariant($"link '{network.Links[link].Id}' has failed, but carries {loads[link]}");
        traffic = new Traffic(loads, flowCost.Value, [.. unserved]);
        return null;
    }

    private static double AddTo(Dictionary<(int, int), PreciseSum> sums, (int, int) key, double amount)
    {
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, key, out _);
        sum.Add(amount);
        return sum.Value;
    }

    private string? Follow(Route route)
    {
        if ((uint)route.Commodity >= delivered.Length)
            return "a route belongs to no commodity";
        var commodity = commodities[route.Commodity];
        if (!double.IsFinite(route.Amount) || route.Amount < 0)
            return Invariant($"a route of commodity '{commodity.Id}' has amount {route.Amount}");
        var node = route.Start ?? commodity.Origin;
        if (commodity.Supplies is null ? node != commodity.Origin : !(SupplyAt(node, route.Commodity) > 0))
            return $"a route of commodity '{commodity.Id}' does not start at an origin of it";
        var start = node;
        for (var step = 0; step < route.Links.Length; step++)
        {
            if (step > 0 && network.HasTransitRules && PassThrough(route, commodity, network.Nodes[node]) is { } refusal)
                return refusal;
            if (Cross(route, commodity, route.Links[step], ref node) is { } violation)
                return violation;
        }

        if (commodity.HasPathRules && route.Amount > 0 && PathChecker.Check(links, commodity, route.Links) is { } broken)
            return broken;
        if (commodity.Supplies is null ? node != commodity.Destination : !(SupplyAt(node, route.Commodity) < 0))
            return $"a route of commodity '{commodity.Id}' ends at node '{network.Nodes[node].Name}', not at its destination";
        delivered[route.Commodity].Add(commodity.Protection == Protection.Dedicated ? route.Amount / 2 : route.Amount);
        if (commodity.HasWholeRoutes && route.Amount > 0)
            (CollectionsMarshal.GetValueRefOrAddDefault(wholeRoutes, route.Commodity, out _) ??= []).Add(route);
        return commodity.Supplies is null ? null : Serve(route, start) ?? Serve(route, node);
    }

    private string? PassThrough(Route route, Commodity commodity, Site site)
    {
        flowCost.Add(route.Amount * site.TransitCost);
        return site.Transit || route.Amount == 0
            ? null
            : $"a route of commodity '{commodity.Id}' passes through node '{site.Name}', which allows no transit";
    }

    private string? Cross(Route route, Commodity commodity, int index, ref int node)
    {
        if ((uint)index >= links.Length)
            return $"a route of commodity '{commodity.Id}' uses an unknown link";
        var link = links[index];
        var forward = link.From == node;
        if (!forward && !(link.IsTwoWay && link.To == node))
            return $"a route of commodity '{commodity.Id}' cannot take link '{link.Id}' from node '{network.Nodes[node].Name}'";
        node = forward ? link.To : link.From;
        var arc = 2 * index + (forward ? 0 : 1);
        ref var channel = ref flows[link.Direction == LinkDirection.Bidirected ? arc : 2 * index];
        channel.Load.Add(route.Amount * link.WeightOf(route.Commodity, commodity.Weight));
        channel.Routes += route.Amount > 0 ? 1 : 0;

        // Costs and limits by commodity belong to the first table.
        if (table > 0)
            return null;
        flowCost.Add(route.Amount * link.UnitCostOf(route.Commodity));
        var limit = link.LimitOf(route.Commodity);
        if (double.IsPositiveInfinity(limit))
            return null;
        var flow = AddTo(limitedFlows, (arc, route.Commodity), route.Amount);
        return Tolerances.Fits(flow, limit)
            ? null
            : Invariant($"commodity '{commodity.Id}' sends {flow} over link '{link.Id}', where its limit is {limit}");
    }

    private double SupplyAt(int node, int commodity)
    {
        if (!supplies.TryGetValue(commodity, out var byNode))
            supplies[commodity] = byNode = commodities[commodity].Ends.ToDictionary(end => end.Node, end => end.Amount);
        return byNode.GetValueOrDefault(node);
    }

    /// <summary>Counts a route against the supply or the need at one of its ends.</summary>
    private string? Serve(Route route, int node)
    {
        var total = AddTo(supplied, (node, route.Commodity), route.Amount);
        var supply = SupplyAt(node, route.Commodity);
        return Tolerances.Fits(total, Math.Abs(supply)) ? null : Invariant(
            $"commodity '{commodities[route.Commodity].Id}' has routes for {total} ")
            + Invariant($"at node '{network.Nodes[node].Name}', whose supply is {supply}");
    }
}
