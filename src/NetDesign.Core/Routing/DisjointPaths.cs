namespace NetDesign.Routing;

/// <summary>
/// The shortest two paths that share no link, by Suurballe's method: the second search may undo steps of the first path, at minus
/// their lengths. It knows no commodity's rules, so ask a <see cref="RouteOracle{T}"/> whether the paths are allowed.
/// </summary>
/// <param name="flows">The nodes and links.</param>
/// <param name="sharesNoSite">Whether the paths must also share no node between their ends.</param>
internal sealed class DisjointPaths(FlowSet flows, bool sharesNoSite)
{
    private readonly int[] tails = [.. flows.Links.SelectMany(link => new[] { link.From, link.To })];
    private readonly double[] distances = new double[flows.Nodes];

    /// <summary>For each node: the arc by which the first path enters it, and where its own arcs start in the list.</summary>
    private readonly int[] firstInto = new int[flows.Nodes], starts = new int[flows.Nodes + 1];

    /// <summary>For each node: the arc that the last search took towards it, and the arc of the first path that it then undid; or -1.</summary>
    private readonly (int Taken, int Undone)[] steps = new (int, int)[flows.Nodes];
    private readonly bool[] isQueued = new bool[flows.Nodes];
    private readonly Queue<int> queue = new();

    /// <summary>The arcs of both paths; null if there is no such pair. The <paramref name="arcs"/> are in the order of their tails.</summary>
    public int[][]? Find(int origin, int destination, ReadOnlySpan<int> arcs, double[] lengths)
    {
        Array.Clear(starts);
        foreach (var arc in arcs)
            starts[tails[arc] + 1]++;
        for (var node = 1; node < starts.Length; node++)
            starts[node] += starts[node - 1];
        Array.Fill(firstInto, -1);
        var used = new List<int>();
        for (var path = 0; path < 2; path++)
        {
            if (!Search(origin, destination, arcs, lengths))
                return null;
            for (var (node, left) = (destination, flows.Nodes); node != origin; left--)
            {
                var (taken, undone) = steps[node];
                if (left == 0)
                    return null;
                if (undone >= 0 && !used.Remove(undone))
                    return null;
                if (taken >= 0)
                    used.Add(taken);
                node = taken >= 0 ? tails[taken] : tails[undone ^ 1];
            }

            used.ForEach(arc => firstInto[tails[arc ^ 1]] = arc);
        }

        return [Walk(origin, destination, used), Walk(origin, destination, used)];
    }

    /// <summary>Takes a path out of the arcs of two, without any loop.</summary>
    private int[] Walk(int origin, int destination, List<int> used)
    {
        var path = new List<int>();
        for (var node = origin; node != destination;)
        {
            var next = used.First(arc => tails[arc] == node);
            used.Remove(next);
            path.Add(next);
            node = tails[next ^ 1];
            if (path.FindIndex(arc => tails[arc] == node) is >= 0 and var loop)
                path.RemoveRange(loop, path.Count - loop);
        }

        return [.. path];
    }

    /// <summary>Bellman and Ford's search, since undoing a step has a negative length.</summary>
    private bool Search(int origin, int destination, ReadOnlySpan<int> arcs, double[] lengths)
    {
        Array.Fill(distances, double.PositiveInfinity);
        distances[origin] = 0;
        queue.Enqueue(origin);

        // Rounding can make a cycle of no length seem negative, so the number of visits is limited.
        for (var visits = (long)flows.Nodes * flows.Nodes; queue.TryDequeue(out var node); visits--)
        {
            isQueued[node] = false;
            if (visits < 0)
                continue;
            if (firstInto[node] is >= 0 and var back)
                Reach(tails[back], distances[node] - lengths[back], (-1, back));
            foreach (var arc in arcs[starts[node]..starts[node + 1]])
            {
                var (head, through) = (tails[arc ^ 1], distances[node] + lengths[arc]);
                if (firstInto[head] == arc || firstInto[node] == (arc ^ 1))
                    continue;

                // A path that may not pass a node of the first can only go back from there.
                if (sharesNoSite && head != destination && firstInto[head] is >= 0 and var undone)
                    Reach(tails[undone], through - lengths[undone], (arc, undone));
                else
                    Reach(head, through, (arc, -1));
            }
        }

        return double.IsFinite(distances[destination]);

        void Reach(int node, double distance, (int, int) step)
        {
            if (node == origin || !(distance + Tolerances.SmallestGap * Math.Abs(distance) < distances[node]))
                return;
            (distances[node], steps[node]) = (distance, step);
            if (node == destination || isQueued[node])
                return;
            isQueued[node] = true;
            queue.Enqueue(node);
        }
    }
}
