using NetDesign.Routing;

namespace NetDesign.Relaxation;

/// <summary>
/// The optimal potentials when capacity is bought by the unit, at each link's best price: where every root starts.
/// </summary>
internal static class ShortestPathPotentials
{
    /// <summary>Also gives the number of links on those paths, averaged over all demand.</summary>
    public static double[] Of(FlowModel model, WorkMeter meter, out double meanHops)
    {
        var oracle = new RouteOracle<double>(model.Nodes, model.Links, model.Problem.Commodities, double.PositiveInfinity, rules: null);
        oracle.Use([.. model.Stairs.Select(stairs => stairs.Capacity(stairs.Top) > 0)]);
        double[] rents =
            [.. model.Links.Select((link, index) => Rent(link, model.Problem.TotalDemand) / model.ChannelsOf(index))];
        var alike = model.Problem.TreatsCommoditiesAlike;
        var potentials = new double[model.PotentialCount];
        var lengths = new double[2 * model.Links.Length];
        (var searched, meanHops) = (-1, 0);
        foreach (var flow in Enumerable.Range(0, model.Flows.Length).OrderBy(flow => model.Flows[flow].Origin))
        {
            if (meter.IsCancelled)
                break;
            if (!alike || searched < 0)
                Measure(model, flow, oracle.Arcs, rents, lengths);
            if (!alike || model.Flows[flow].Origin != searched)
                oracle.SearchFrom(model.Flows[flow].Origin, model.CommodityOf(flow), lengths);
            searched = model.Flows[flow].Origin;
            foreach (var (sink, amount) in model.Flows[flow].Sinks.Where(sink => double.IsFinite(oracle.DistanceTo(sink.Node))))
                meanHops += oracle.PathTo(sink).Length * amount / model.Problem.TotalDemand;

            // Nodes beyond the farthest sink are level with it, so that no arc out there looks attractive.
            var reach = model.Flows[flow].Sinks.Select(sink => oracle.DistanceTo(sink.Node)).Where(double.IsFinite)
                .DefaultIfEmpty().Max();
            for (var node = 0; node < model.Nodes; node++)
                potentials[node * model.Stride + flow] = reach / 2 - Math.Min(reach, oracle.DistanceTo(node));
        }

        model.Ties.Start(model, potentials);
        meter.Add(0.01 * model.PotentialCount);
        return potentials;
    }

    private static double Rent(Link link, double totalDemand) => link.ExistingCapacity > 0 ? 0 : link.Modules
        .Where(module => module.Capacity > 0)
        .Select(module => module.Cost / Math.Min(module.Capacity, totalDemand))
        .DefaultIfEmpty(0)
        .Min();

    private static void Measure(FlowModel model, int flow, ReadOnlySpan<int> arcs, double[] rents, double[] lengths)
    {
        foreach (var arc in arcs)
            lengths[arc] = model.UnitCost(arc >> 1, flow) + rents[arc >> 1];
    }
}
