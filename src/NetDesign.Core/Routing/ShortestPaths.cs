using System.Numerics;

namespace NetDesign.Routing;

/// <summary>Dijkstra's algorithm on a chosen set of a network's arcs.</summary>
/// <typeparam name="T">A length, whose default value is zero.</typeparam>
internal sealed class ShortestPaths<T>
    where T : struct, IAdditionOperators<T, T, T>, IComparisonOperators<T, T, bool>
{
    private readonly int[] tails, heads, byTail, starts, chosen, arcInto, trace;
    private readonly T[] distances;
    private readonly T unreachable;
    private readonly PriorityQueue<int, T> queue = new();

    /// <param name="nodes">The number of nodes.</param>
    /// <param name="links">The links.</param>
    /// <param name="unreachable">The distance of a node with no path to it. As a length, it bars an arc.</param>
    public ShortestPaths(int nodes, IReadOnlyList<Link> links, T unreachable)
    {
        this.unreachable = unreachable;
        tails = [.. links.SelectMany(link => new[] { link.From, link.To })];
        heads = [.. links.SelectMany(link => new[] { link.To, link.From })];
        byTail =
        [
            .. Enumerable.Range(0, tails.Length)
                .Where(arc => tails[arc] != heads[arc] && (arc % 2 == 0 || links[arc / 2].IsTwoWay))
                .OrderBy(arc => tails[arc]),
        ];
        (starts, chosen, arcInto, trace, distances) =
            (new int[nodes + 1], new int[byTail.Length], new int[nodes], new int[nodes], new T[nodes]);
    }

    public ReadOnlySpan<int> Arcs => chosen.AsSpan(0, starts[^1]);

    /// <summary>Nodes and arcs visited, a node counting as several arcs.</summary>
    public long Steps { get; private set; }

    /// <summary>Chooses the arcs of the links that are marked.</summary>
    public void Use(ReadOnlySpan<bool> links)
    {
        Array.Clear(starts);
        var count = 0;
        foreach (var arc in byTail)
        {
            if (!links[arc >> 1])
                continue;
            chosen[count++] = arc;
            starts[tails[arc] + 1]++;
        }

        for (var node = 1; node < starts.Length; node++)
            starts[node] += starts[node - 1];
    }

    /// <summary>Searches until <paramref name="target"/> is settled; -1 settles every node.</summary>
    public void Search(int origin, int target, T[] lengths)
    {
        Array.Fill(distances, unreachable);
        (distances[origin], arcInto[origin]) = (default, -1);
        queue.Clear();
        queue.Enqueue(origin, default);
        while (queue.TryDequeue(out var node, out var distance) && node != target)
        {
            if (distance > distances[node])
                continue;
            var arcs = chosen.AsSpan(starts[node]..starts[node + 1]);
            Steps += 10 + arcs.Length;
            foreach (var arc in arcs)
            {
                var (head, reached) = (heads[arc], distance + lengths[arc]);
                if (reached >= distances[head])
                    continue;
                (distances[head], arcInto[head]) = (reached, arc);
                queue.Enqueue(head, reached);
            }
        }
    }

    public T DistanceTo(int node) => distances[node];

    /// <summary>The arcs to a node that was reached, valid until the next call.</summary>
    public ReadOnlySpan<int> PathTo(int node)
    {
        var first = trace.Length;
        for (var arc = arcInto[node]; arc >= 0; arc = arcInto[tails[arc]])
            trace[--first] = arc;
        return trace.AsSpan(first);
    }
}
