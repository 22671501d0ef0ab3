namespace NetDesign.Relaxation;

/// <summary>Carries potentials from a model with a flow for each origin over to one with a flow for each commodity.</summary>
internal static class OriginPotentials
{
    /// <summary>
    /// Each commodity takes its origin's potentials, cut off below at its destination's. That earns it as much between its
    /// ends and no more on any link, so the bound does not fall. Ties keep theirs, if both models have them.
    /// </summary>
    public static float[] Split(FlowModel joined, float[] potentials, FlowModel split)
    {
        var flowOf = joined.Flows.Index().ToDictionary(flow => flow.Item.Origin, flow => flow.Index);
        var sources = Array.ConvertAll(split.Flows, flow =>
        {
            // On undirected links a commodity may have been turned round, and its potentials then change their sign.
            var (origin, sink) = (flow.Origin, flow.Sinks[0].Node);
            var (index, sign) = flow.IsTurned ? (flowOf[sink], -1f) : (flowOf[origin], 1f);
            var (high, low) = (sign * potentials[origin * joined.Stride + index], sign * potentials[sink * joined.Stride + index]);
            return (Index: index, Sign: sign, Low: low, High: Math.Max(low, high));
        });
        var result = new float[split.PotentialCount];
        for (var node = 0; node < split.Nodes; node++)
        {
            Span<float> from = potentials.AsSpan(node * joined.Stride), to = result.AsSpan(node * split.Stride);
            for (var flow = 0; flow < sources.Length; flow++)
            {
                var (index, sign, low, high) = sources[flow];
                to[flow] = Math.Clamp(sign * from[index], low, high) - (low + high) / 2;
            }

            from.Slice(joined.FirstTie, Math.Min(joined.Ties.Ends.Length, split.Ties.Ends.Length)).CopyTo(to[split.FirstTie..]);
        }

        return result;
    }
}
