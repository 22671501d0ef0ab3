using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>The lengths of arcs for one search. An infinite length bars an arc.</summary>
internal interface IArcLengths
{
    double Of(int arc);
}

/// <summary>
/// Dijkstra's algorithm for short detours in a large network. It asks for an arc's length only when it gets there, and a
/// search costs nothing for the nodes that it does not reach.
/// </summary>
internal sealed class CorridorSearch(Corridors corridors)
{
    private readonly (double Distance, int Arc, int Search)[] labels = new (double, int, int)[corridors.ArcsFrom.Length];
    private readonly int[] settled = new int[corridors.ArcsFrom.Length], trace = new int[corridors.ArcsFrom.Length];
    private readonly (double Distance, int Node)[] heap = new (double, int)[corridors.Heads.Length + 1];
    private int searches, settledCount;

    /// <summary>The nodes that the last search settled, the nearest first.</summary>
    public ReadOnlySpan<int> Settled => settled.AsSpan(0, settledCount);

    /// <summary>
    /// Whether a path shorter than <paramref name="most"/> leads to the target. A target of -1 settles every node.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Search<T>(int origin, int target, T lengths, double most = double.PositiveInfinity)
        where T : struct, IArcLengths
    {
        if (++searches == int.MaxValue)
        {
            Array.Clear(labels);
            searches = 1;
        }

        var (heads, count) = (corridors.Heads, 1);
        (labels[origin], heap[0], settledCount) = ((0, -1, searches), (0, origin), 0);
        while (count > 0)
        {
            var (distance, node) = heap[0];
            Sink(heap[--count], count);
            if (distance > labels[node].Distance)
                continue;
            settled[settledCount++] = node;
            if (node == target)
                return true;
            foreach (var arc in corridors.ArcsFrom[node])
            {
                ref var label = ref labels[heads[arc]];
                var toBeat = label.Search == searches ? double.MinNative(label.Distance, most) : most;
                if (distance >= toBeat)
                    continue;
                corridors.Steps.Searched++;
                var reached = distance + lengths.Of(arc);
                if (!(reached < toBeat))
                    continue;
                label = (reached, arc, searches);
                most = heads[arc] == target ? reached : most;
                Rise((reached, heads[arc]), count++);
            }
        }

        return false;
    }

    /// <summary>The last arc of the path to a settled node; -1 for the origin.</summary>
    public int ArcInto(int node) => labels[node].Arc;

    /// <summary>The arcs to a settled node, valid until the next call.</summary>
    public ReadOnlySpan<int> PathTo(int node)
    {
        var first = trace.Length;
        for (var arc = ArcInto(node); arc >= 0; arc = ArcInto(corridors.Heads[arc ^ 1]))
            trace[--first] = arc;
        return trace.AsSpan(first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise((double Distance, int Node) entry, int place)
    {
        for (; place > 0 && heap[(place - 1) >> 1].Distance > entry.Distance; place = (place - 1) >> 1)
            heap[place] = heap[(place - 1) >> 1];
        heap[place] = entry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sink((double Distance, int Node) entry, int count)
    {
        var place = 0;
        for (var child = 1; child < count; place = child, child = 2 * child + 1)
        {
            child += heap[child + 1].Distance < heap[child].Distance ? 1 : 0;
            if (child == count || heap[child].Distance >= entry.Distance)
                break;
            heap[place] = heap[child];
        }

        heap[place] = entry;
    }
}
