using System.Numerics;
using System.Runtime.CompilerServices;

namespace NetDesign.Routing;

/// <summary>
/// Dijkstra's algorithm on a chosen set of arcs. It knows no commodity: ask a <see cref="RouteOracle{T}"/> for routes.
/// </summary>
/// <typeparam name="T">A length, whose default value is zero.</typeparam>
internal sealed class ShortestPaths<T>
    where T : struct, IAdditionOperators<T, T, T>, IComparisonOperators<T, T, bool>
{
    /// <summary>Up to this many nodes, the nearest is found by a scan of the frontier in place of a heap.</summary>
    private const int MostScannedNodes = 128;

    private readonly int[] tails, heads, byTail, starts, chosen, arcInto, trace, frontier;
    private readonly T[] distances;
    private readonly T unreachable;
    private readonly PriorityQueue<int, T>? heap;

    /// <param name="nodes">The number of nodes.</param>
    /// <param name="links">The links.</param>
    /// <param name="unreachable">The distance of a node with no path to it. As a length, it bars an arc.</param>
    public ShortestPaths(int nodes, IReadOnlyList<Link> links, T unreachable)
    {
        (this.unreachable, heap) = (unreachable, nodes > MostScannedNodes ? new() : null);
        tails = [.. links.SelectMany(link => new[] { link.From, link.To })];
        heads = [.. links.SelectMany(link => new[] { link.To, link.From })];
        byTail =
        [
            .. Enumerable.Range(0, tails.Length)
                .Where(arc => tails[arc] != heads[arc] && (arc % 2 == 0 || links[arc / 2].IsTwoWay))
                .OrderBy(arc => tails[arc]),
        ];
        (starts, chosen, distances) = (new int[nodes + 1], new int[byTail.Length], new T[nodes]);
        (arcInto, trace, frontier) = (new int[nodes], new int[nodes], new int[nodes]);
    }

    public ReadOnlySpan<int> Arcs => chosen.AsSpan(0, starts[^1]);

    /// <summary>The nodes that all searches have left, and the arcs that they have looked at.</summary>
    public (long Nodes, long Arcs) Visited { get; private set; }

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

    /// <summary>Searches until the distance of <paramref name="target"/> is known, or with -1 that of every node.</summary>
    public void Search(int origin, int target, T[] lengths) => Search(origin, target, new ListedLengths<T>(lengths));

    /// <inheritdoc cref="Search(int, int, T[])"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Search<TLengths>(int origin, int target, TLengths lengths)
        where TLengths : struct, IArcLengths<T>
    {
        var (reached, waiting, toTarget) = (distances, 0, origin == target ? default : unreachable);
        Array.Fill(reached, unreachable);
        (reached[origin], arcInto[origin]) = (default, -1);
        heap?.Clear();
        for (var node = origin; node >= 0 && reached[node] < toTarget; node = TakeNearest(ref waiting))
        {
            var distance = reached[node];
            var arcs = chosen.AsSpan(starts[node]..starts[node + 1]);
            Visited = (Visited.Nodes + 1, Visited.Arcs + arcs.Length);
            foreach (var arc in arcs)
            {
                var head = heads[arc];
                var toBeat = Least(reached[head], toTarget);
                var through = lengths.Extend(arc, distance, toBeat);
                if (!(through < toBeat))
                    continue;
                if (heap is not null)
                    heap.Enqueue(head, through);
                else if (reached[head] >= unreachable)
                    frontier[waiting++] = head;
                (reached[head], arcInto[head]) = (through, arc);
                if (head == target)
                    toTarget = through;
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

    /// <summary>Doubles have an instruction for this, which saves a branch that is hard to predict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Least(T one, T other) => typeof(T) == typeof(double)
        ? Unsafe.BitCast<double, T>(double.MinNative(Unsafe.BitCast<T, double>(one), Unsafe.BitCast<T, double>(other)))
        : one < other ? one : other;

    /// <summary>Takes the nearest node off the frontier, or returns -1 if it is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeNearest(ref int waiting)
    {
        while (heap is not null && heap.TryDequeue(out var queued, out var distance))
        {
            if (distance <= distances[queued])
                return queued;
        }

        if (waiting == 0)
            return -1;
        var (open, reached, nearest) = (frontier, distances, 0);
        var least = reached[open[0]];
        for (var place = 1; place < waiting; place++)
        {
            var rival = reached[open[place]];
            (nearest, least) = (rival < least ? place : nearest, Least(least, rival));
        }

        (var node, open[nearest]) = (open[nearest], open[--waiting]);
        return node;
    }
}
