using NetDesign.Jobs;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// How far a scenario's demand must travel under given lengths. A commodity's potential at a node is its distance from the
/// origin, but no more than that of the destination. A unit's gain on an arc is the rise in potential less its unit cost.
/// </summary>
internal static class RouteLengths
{
    /// <summary>The cost of shortest paths over all links.</summary>
    public static double LeastCost(Problem problem, WorkMeter meter) => problem.HasFlowCosts
        ? Measure(problem, new(0, new double[2 * problem.PaidFlows.Links.Length], [], WithCosts: true), meter).Travel
            * (1 - Inequality.MarginOf(problem))
        : 0;

    /// <summary>The sum of amount times distance, and the bids for the capacity of each arc.</summary>
    public static (FlowSet Flows, double Travel, Channel[] Channels) Measure(Problem problem, MetricDefinition definition, WorkMeter meter)
    {
        var plain = definition.WithCosts ? problem.PaidFlows : problem.FlowsOf(definition.Scenario);
        var (links, failed) = (plain.Links, problem.Scenarios[definition.Scenario].FailedLinks);
        var oracle = new RouteOracle<double>(plain, double.PositiveInfinity);
        oracle.Use([.. plain.TopCapacities.Select((top, index) => top > 0 && !failed.Contains(index))]);
        var (lengths, travel) = (new double[2 * links.Length], 0.0);
        var channels = Array.ConvertAll(definition.Lengths, length => new Channel { Price = length >= 0 ? length : 0 });
        var extras = definition.Extras.ToLookup(extra => extra.Commodity);
        foreach (var group in oracle.Groups)
        {
            var first = group[0];
            foreach (var arc in oracle.Arcs)
                lengths[arc] = channels[arc].Price + links[arc >> 1].UnitCostOf(first);
            foreach (var extra in extras[first].Where(extra => extra.Length > 0))
                lengths[extra.Arc] += extra.Length;
            oracle.SearchFrom(plain.Commodities[first].Origin, first, lengths);
            (double Distance, double Amount)[] sinks =
                [.. group.Select(each => (oracle.LengthOf(each), plain.Commodities[each].Amount))
                    .Where(sink => double.IsFinite(sink.Item1))];
            travel += sinks.Sum(sink => sink.Amount * sink.Distance);
            foreach (var arc in oracle.Arcs)
            {
                var link = links[arc >> 1];
                var (from, to) = (oracle.DistanceTo(link.From), oracle.DistanceTo(link.To));
                var (tail, head, cost, limit) =
                    ((arc & 1) == 0 ? from : to, (arc & 1) == 0 ? to : from, link.UnitCostOf(first), link.LimitOf(first));
                if (head <= tail + cost || limit == 0)
                    continue;
                ref var channel = ref channels[link.Direction == LinkDirection.Bidirected ? arc : arc & ~1];
                foreach (var (distance, amount) in sinks)
                    channel.Add(Math.Min(head, distance) - tail - cost, Math.Min(amount, limit));
            }

            meter.Add(2 + oracle.Arcs.Length * (0.03 + 0.002 * sinks.Length));
        }

        return (plain, travel, channels);
    }

    /// <summary>The bids for the capacity of a link, or of one direction of a bidirected one.</summary>
    public struct Channel
    {
        private double best, abovePrice;

        public double Price { get; init; }

        public double Full { get; private set; }

        public void Add(double gain, double amount)
        {
            if (gain <= 0)
                return;
            (best, Full) = (Math.Max(best, gain), Full + gain * amount);
            abovePrice += gain > Price ? (gain - Price) * amount : 0;
        }

        /// <summary>The most gain within a capacity is bounded by the least of three lines.</summary>
        public readonly double GainAt(double capacity) =>
            Math.Min(Full, Price < best ? Math.Min(best * capacity, Price * capacity + abovePrice) : best * capacity);
    }
}
