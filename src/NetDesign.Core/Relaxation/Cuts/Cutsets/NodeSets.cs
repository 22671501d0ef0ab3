namespace NetDesign.Relaxation.Cuts;

/// <summary>Proposes sets of nodes whose cuts are likely to be tight.</summary>
internal static class NodeSets
{
    /// <summary>All ways to split this many clusters in two are tried.</summary>
    private const int Clusters = 5;

    /// <summary>
    /// Single nodes first. Then, without end: merge nodes along links in a noisy order of capacity, giving every cluster
    /// on the way, and split the last few clusters in every way. Sets repeat.
    /// </summary>
    public static IEnumerable<bool[]> Propose(FlowModel model, double[] capacities, Random random)
    {
        int[] nodes = [.. Enumerable.Range(0, model.Nodes)];
        random.Shuffle(nodes);
        foreach (var single in nodes)
            yield return [.. Enumerable.Range(0, model.Nodes).Select(node => node == single)];
        var floor = capacities.DefaultIfEmpty().Average() * 0.05;
        while (true)
        {
            int[] clusterOf = [.. Enumerable.Range(0, model.Nodes)];
            var (count, noise) = (model.Nodes, 1 + 5 * random.NextDouble());
            var fullestFirst = Enumerable.Range(0, capacities.Length)
                .OrderByDescending(link => (capacities[link] + floor) * Math.Pow(random.NextDouble(), noise));
            foreach (var link in fullestFirst)
            {
                var (kept, merged) = (clusterOf[model.Links[link].From], clusterOf[model.Links[link].To]);
                if (count <= Clusters)
                    break;
                if (kept == merged)
                    continue;
                clusterOf.AsSpan().Replace(merged, kept);
                count--;
                yield return Array.ConvertAll(clusterOf, cluster => cluster == kept);
            }

            int[] last = [.. clusterOf.Distinct().Take(Clusters)];
            for (var chosen = 1; chosen < Math.Max(2, 1 << (last.Length - 1)); chosen++)
                yield return Array.ConvertAll(clusterOf, cluster => Array.IndexOf(last, cluster) is >= 0 and var rank && (chosen >> rank & 1) == 1);
        }
    }
}
