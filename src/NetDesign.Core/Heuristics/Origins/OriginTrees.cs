namespace NetDesign.Heuristics;

/// <summary>Routes all demands of each origin on its tree of shortest paths.</summary>
internal static class OriginTrees
{
    /// <summary>A row for each corridor, or null if a destination cannot be reached.</summary>
    public static int[][]? Route(Corridors corridors, CorridorSearch search, int table, double[] lengths)
    {
        var demands = corridors.Demands;
        int[][] rows = [.. Enumerable.Range(0, corridors.Count).Select(_ => new int[demands.Width])];
        var below = new int[corridors.ArcsFrom.Length];
        foreach (var (lane, origin) in demands.Origins.Index())
        {
            var total = 0;
            Array.Clear(below);
            foreach (var (_, destination, quanta) in demands.Of(table, lane))
                (below[destination], total) = (below[destination] + quanta, total + quanta);
            search.Search(origin, -1, new Listed(lengths));
            for (var rank = search.Settled.Length - 1; rank > 0; rank--)
            {
                var node = search.Settled[rank];
                var arc = search.ArcInto(node);
                rows[arc >> 1][lane] = Lanes.Sign(arc) * below[node];
                below[corridors.Heads[arc ^ 1]] += below[node];
            }

            if (below[origin] != total)
                return null;
        }

        return rows;
    }

    private readonly struct Listed(double[] lengths) : IArcLengths
    {
        public double Of(int arc) => lengths[arc];
    }
}
