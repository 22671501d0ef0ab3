using NetDesign.Jobs;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// How far a scenario's demand must travel under given lengths. A commodity's potential at a node is its distance from the
/// origin, but no more than that of the destination. A unit's gain on an arc is the rise in potential less its unit cost.
/// </summary>
/// <remarks>
/// Where its rules force a commodity onto a longer route than the shortest, no potentials reach that length. Its gain on an arc
/// that it may take is then the arc's whole price, but no more than is left of the route's length at the arc's tail. Every allowed
/// route still gains that length: either no gain on it is cut short, or the first that is brings the sum up to it.
/// </remarks>
internal static class RouteLengths
{
    /// <summary>The cost of shortest paths over all links.</summary>
    public static double LeastCost(Problem problem, WorkMeter meter) => problem.Periods is { } periods
        ? periods.Routed.Zip(periods.Timeline.Discounts, (own, discount) => discount * LeastCost(own, meter)).Sum()
        : problem.HasFlowCosts
        ? Measure(problem, new(0, new double[2 * problem.PaidFlows.Links.Length], [], WithCosts: true), meter).Travel
            * (1 - Inequality.MarginOf(problem))
        : 0;

    /// <summary>The sum of amount times distance, and the bids for the capacity of each arc.</summary>
    public static (FlowSet Flows, double Travel, Channel[] Channels) Measure(
        Problem problem, MetricDefinition definition, WorkMeter meter)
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
                lengths[arc] = channels[arc].Price * links[arc >> 1].WeightOf(first) + links[arc >> 1].UnitCostOf(first);
            foreach (var extra in extras[first].Where(extra => extra.Length > 0))
                lengths[extra.Arc] += extra.Length;
            var steps = oracle.Steps;
            oracle.SearchWithPotentials(group, lengths);
            (int Commodity, double Distance, double Amount)[] sinks =
                [.. group.Select(each => (each, oracle.LengthOf(each), plain.Commodities[each].Amount))
                    .Where(sink => double.IsFinite(sink.Item2))];
            travel += sinks.Sum(sink => sink.Amount * sink.Distance);
            if (plain.PathRules is not null)
            {
                foreach (var sink in sinks.Where(sink => plain.Commodities[sink.Commodity].HasPathRules))
                    BidUnderRules(plain, oracle, sink.Commodity, lengths, channels);
                meter.Add(0.004 * (oracle.Steps - steps) + 0.02 * oracle.Arcs.Length * sinks.Length);
                sinks = Array.FindAll(sinks, sink => !plain.Commodities[sink.Commodity].HasPathRules);
            }

            foreach (var arc in oracle.Arcs)
            {
                var link = links[arc >> 1];
                var (from, to) = (oracle.PotentialOf(link.From), oracle.PotentialOf(link.To));
                var (tail, head, cost, limit) =
                    ((arc & 1) == 0 ? from : to, (arc & 1) == 0 ? to : from, link.UnitCostOf(first), link.LimitOf(first));
                if (head <= tail + cost || limit == 0)
                    continue;
                ref var channel = ref channels[link.Direction == LinkDirection.Bidirected ? arc : arc & ~1];
                foreach (var (_, distance, amount) in sinks)
                    channel.Add(Math.Min(head, distance) - tail - cost, Math.Min(amount, limit), link.WeightOf(first));
            }

            meter.Add(2 + oracle.Arcs.Length * (0.03 + 0.002 * sinks.Length));
        }

        return (plain, travel, channels);
    }

    private static void BidUnderRules(FlowSet plain, RouteOracle<double> oracle, int commodity, double[] lengths, Channel[] channels)
    {
        var (rules, own, distance) = (plain.PathRules!, plain.Commodities[commodity], oracle.LengthOf(commodity));
        var isForced = distance > oracle.PotentialOf(own.Destination);
        foreach (var arc in oracle.Arcs)
        {
            var (link, tail) = (plain.Links[arc >> 1], oracle.PotentialOf(rules.Heads[arc ^ 1]));
            var rise = Math.Min(isForced ? lengths[arc] : oracle.PotentialOf(rules.Heads[arc]) - tail, distance - tail);
            if (rise > link.UnitCostOf(commodity) && link.LimitOf(commodity) > 0 && rules.MayTake(commodity, arc))
            {
                channels[link.Direction == LinkDirection.Bidirected ? arc : arc & ~1]
                    .Add(rise - link.UnitCostOf(commodity), Math.Min(own.Amount, link.LimitOf(commodity)), link.WeightOf(commodity));
            }
        }
    }

    /// <summary>The bids for the capacity of a link, or of one direction of a bidirected one.</summary>
    public struct Channel
    {
        private double best, abovePrice;

        public double Price { get; init; }

        public double Full { get; private set; }

        /// <summary>A line in the capacity that no gain exceeds, and that meets <see cref="GainAt"/> where the price is the LP's.</summary>
        public readonly (double Constant, double Rate) Line => Price < best ? (abovePrice, Price) : (0, best);

        /// <summary>Takes the bid of an amount of flow, of which each unit gains this much and takes this weight of capacity.</summary>
        public void Add(double gain, double amount, double weight)
        {
            if (gain <= 0)
                return;
            if (weight != 1)
                (gain, amount) = (gain / weight, amount * weight);
            (best, Full) = (Math.Max(best, gain), Full + gain * amount);
            abovePrice += gain > Price ? (gain - Price) * amount : 0;
        }

        /// <summary>The most gain within a capacity is bounded by the least of three lines.</summary>
        public readonly double GainAt(double capacity) =>
            Math.Min(Full, Price < best ? Math.Min(best * capacity, Price * capacity + abovePrice) : best * capacity);
    }
}
