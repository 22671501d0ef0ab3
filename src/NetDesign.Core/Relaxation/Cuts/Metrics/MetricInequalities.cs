using NetDesign.Jobs;
using NetDesign.Relaxation.Capacity;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The pricing function of one scenario, as a cut. A commodity's potential at a node is its distance from the origin,
/// but no more than that of the destination. A unit's gain on an arc is the rise in potential less its unit cost. Then
/// every routing has
/// <code>flow cost + sum over links of the most gain within capacity(level) >= sum of amount * distance</code>
/// Without costs this is a metric inequality. The most gain is bounded by the least of three lines in the capacity.
/// </summary>
internal sealed class MetricInequalities(Problem problem, WorkMeter meter)
{
    private double? leastFlowCost;

    /// <summary>No design's flow costs less: that of shortest paths over all links.</summary>
    public double LeastFlowCost => leastFlowCost ??= problem.HasFlowCosts
        ? Measure(new(0, new double[2 * problem.PaidFlows.Links.Length], [],
            WithCosts: true)).Travel * (1 - LevelCut.MarginOf(problem))
        : 0;

    public Inequality? Build(MetricDefinition definition)
    {
        if (definition.WithCosts && definition.Scenario != 0)
            return null;
        var (plain, travel, channels) = Measure(definition);
        var (terms, rightSide) = (new List<(int, Func<int, double>)>(), travel - (definition.WithCosts ? LeastFlowCost : 0));
        for (var link = 0; link < plain.Links.Length; link++)
        {
            var (forth, back) = (channels[2 * link], channels[2 * link + 1]);
            if (link >= problem.Links.Length)
            {
                rightSide -= forth.GainAt(plain.TopCapacities[link]);
            }
            else if (forth.Full + back.Full > 0)
            {
                var stairs = problem.Staircases[link];
                terms.Add((link, level => forth.GainAt(stairs.Capacity(level)) + back.GainAt(stairs.Capacity(level))));
            }
        }

        return new Inequality(terms, rightSide, travel) { HasFlowCost = definition.WithCosts };
    }

    private (FlowSet Plain, double Travel, Channel[] Channels) Measure(MetricDefinition definition)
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
    private struct Channel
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

        public readonly double GainAt(double capacity) =>
            Math.Min(Full, Price < best ? Math.Min(best * capacity, Price * capacity + abovePrice) : best * capacity);
    }
}
