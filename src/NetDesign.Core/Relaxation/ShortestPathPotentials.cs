namespace NetDesign.Relaxation;

/// <summary>The optimal potentials when capacity is bought by the unit, at each link's best price: where every root starts.</summary>
internal static class ShortestPathPotentials
{
    public static double[] Of(FlowModel model, WorkMeter meter)
    {
        var outgoing = Enumerable.Range(0, model.Links.Length)
            .Where(link => model.Stairs[link].Capacity(model.Stairs[link].Top) > 0)
            .SelectMany(link => Enumerable.Range(2 * link, model.ArcsOf(link)))
            .ToLookup(model.Tail);
        int[][] arcsFrom = [.. Enumerable.Range(0, model.Nodes).Select(node => outgoing[node].ToArray())];
        double[] rents = [.. model.Links.Select((link, index) => Rent(link, model.Network.TotalDemand) / model.ChannelsOf(index))];
        var alike = model.Links.All(link => link.CommodityCosts is null && link.CommodityLimits is null);
        var potentials = new double[model.PotentialCount];
        var distances = new double[model.Nodes];
        var searched = -1;
        foreach (var flow in Enumerable.Range(0, model.Flows.Length).OrderBy(flow => model.Flows[flow].Origin))
        {
            if (meter.IsCancelled)
                break;
            if (!alike || model.Flows[flow].Origin != searched)
                Search(model, flow, arcsFrom, rents, distances);
            searched = model.Flows[flow].Origin;

            // Nodes beyond the farthest sink are level with it, so that no arc out there looks attractive.
            var reach = model.Flows[flow].Sinks.Max(sink => double.IsFinite(distances[sink.Node]) ? distances[sink.Node] : 0);
            for (var node = 0; node < model.Nodes; node++)
                potentials[node * model.Stride + flow] = reach / 2 - Math.Min(reach, distances[node]);
        }

        meter.Add(0.01 * model.PotentialCount);
        return potentials;
    }

    private static double Rent(Link link, double totalDemand) => link.ExistingCapacity > 0 ? 0 : link.Modules
        .Where(module => module.Capacity > 0)
        .Select(module => module.Cost / Math.Min(module.Capacity, totalDemand))
        .DefaultIfEmpty(0)
        .Min();

    private static void Search(FlowModel model, int flow, int[][] arcsFrom, double[] rents, double[] distances)
    {
        Array.Fill(distances, double.PositiveInfinity);
        distances[model.Flows[flow].Origin] = 0;
        var queue = new PriorityQueue<int, double>([(model.Flows[flow].Origin, 0.0)]);
        while (queue.TryDequeue(out var node, out var distance))
        {
            if (distance > distances[node])
                continue;
            foreach (var arc in arcsFrom[node])
            {
                var (link, head) = (arc >> 1, model.Head(arc));
                var through = distance + model.UnitCost(link, flow) + rents[link];
                if (model.Uppers[link][flow] > 0 && through < distances[head])
                    queue.Enqueue(head, distances[head] = through);
            }
        }
    }
}
