using static System.FormattableString;

namespace NetDesign;

/// <summary>The load that a set of routes puts on each link, and what the flow costs.</summary>
internal readonly record struct Traffic(double[] Loads, double FlowCost)
{
    /// <summary>Follows every route. Returns the first broken rule that does not concern capacity, or null.</summary>
    public static string? Measure(Network network, IEnumerable<Route> routes, out Traffic traffic)
    {
        traffic = default;
        var flows = new double[2 * network.Links.Count];
        var delivered = new double[network.Commodities.Count];
        var limitedFlows = new Dictionary<(int Arc, int Commodity), double>();
        var flowCost = 0.0;
        foreach (var route in routes)
        {
            if ((uint)route.Commodity >= delivered.Length)
                return "a route belongs to no commodity";
            var commodity = network.Commodities[route.Commodity];
            if (!double.IsFinite(route.Amount) || route.Amount < 0)
                return Invariant($"a route of commodity '{commodity.Id}' has amount {route.Amount}");
            var node = commodity.Origin;
            foreach (var index in route.Links)
            {
                if ((uint)index >= network.Links.Count)
                    return $"a route of commodity '{commodity.Id}' uses an unknown link";
                var link = network.Links[index];
                var forward = link.From == node;
                if (!forward && !(link.IsTwoWay && link.To == node))
                    return $"a route of commodity '{commodity.Id}' cannot take link '{link.Id}' from node '{network.Nodes[node].Name}'";
                node = forward ? link.To : link.From;
                var arc = 2 * index + (forward ? 0 : 1);
                flows[arc] += route.Amount;
                flowCost += route.Amount * link.UnitCostOf(route.Commodity);
                var limit = link.LimitOf(route.Commodity);
                if (double.IsPositiveInfinity(limit))
                    continue;
                var flow = limitedFlows[(arc, route.Commodity)] = limitedFlows.GetValueOrDefault((arc, route.Commodity)) + route.Amount;
                if (!Tolerances.Fits(flow, limit))
                    return Invariant($"commodity '{commodity.Id}' sends {flow} over link '{link.Id}', where its limit is {limit}");
            }

            if (node != commodity.Destination)
                return $"a route of commodity '{commodity.Id}' ends at node '{network.Nodes[node].Name}', not at its destination";
            delivered[route.Commodity] += route.Amount;
        }

        for (var index = 0; index < delivered.Length; index++)
        {
            var commodity = network.Commodities[index];
            var needed = commodity.NeedsRouting || delivered[index] > 0;
            if (needed && Math.Abs(delivered[index] - commodity.Amount) > Tolerances.Feasibility * commodity.Amount)
                return Invariant($"the routes of commodity '{commodity.Id}' carry {delivered[index]} of {commodity.Amount}");
        }

        traffic = new Traffic([.. network.Links.Select((link, index) => link.Load(flows[2 * index], flows[2 * index + 1]))], flowCost);
        return null;
    }
}
