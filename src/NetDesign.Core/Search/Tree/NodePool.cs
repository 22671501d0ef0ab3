using Heap = System.Collections.Generic.PriorityQueue<NetDesign.Search.OpenNode, (double Bound, int Height)>;

namespace NetDesign.Search;

/// <summary>
/// The open nodes in memory that no worker holds: best first, in one heap for each process that has their warm starts, or
/// newest first, on a stack, while memory is short and the disk takes no more.
/// </summary>
internal sealed class NodePool
{
    /// <summary>The home of nodes whose warm starts are gone.</summary>
    public const string Nowhere = "";

    private const int SampleSize = 1000;

    private readonly Dictionary<string, Heap> heaps = [];
    private readonly List<(OpenNode Node, double LeastSoFar)> stack = [];
    private double greatestBound;

    public int Count { get; private set; }

    public bool DepthFirst { get; private set; }

    public double LeastBound => Math.Min(StackBound, BestHeap()?.Peek().Bound ?? double.PositiveInfinity);

    private double StackBound => stack.Count > 0 ? stack[^1].LeastSoFar : double.PositiveInfinity;

    public void Add(OpenNode node, string home)
    {
        Count++;
        greatestBound = Math.Max(greatestBound, node.Bound);
        if (DepthFirst)
        {
            stack.Add((node, Math.Min(StackBound, node.Bound)));
            return;
        }

        if (!heaps.TryGetValue(home, out var heap))
        {
            // Processes come and go for days.
            foreach (var (other, _) in heaps.Where(entry => entry.Value.Count == 0).ToArray())
                heaps.Remove(other);
            heaps[home] = heap = new Heap();
        }

        Enqueue(heap, node);
    }

    /// <summary>
    /// Removes one to <paramref name="most"/> nodes. Those of <paramref name="home"/> come first while they are within
    /// <paramref name="slack"/> of the best. A node with strikes goes alone, so that a further failure is its own.
    /// After each node, <paramref name="refill"/> may add others.
    /// </summary>
    public OpenNode[] Take(int most, string home, double slack, Action? refill = null)
    {
        // Each node taken from a heap starts a dive of its own, and dives are what takes memory.
        if (DepthFirst)
            most = Math.Clamp(stack.Count, 1, most);
        var taken = new List<OpenNode>();
        while (taken.Count < most && Count > 0)
        {
            var heap = stack.Count > 0 ? null : PreferredHeap(home, slack);
            var node = heap?.Peek() ?? stack[^1].Node;
            if (taken.Count > 0 && node.Strikes + taken[0].Strikes > 0)
                break;
            if (heap is null)
                stack.RemoveAt(stack.Count - 1);
            else
                heap.Dequeue();
            taken.Add(node);
            Count--;
            refill?.Invoke();
        }

        return [.. taken];
    }

    /// <summary>
    /// Removes all but about the best <paramref name="kept"/> nodes, and returns them sorted. Not for a stack.
    /// </summary>
    public OpenNode[] TakeWorst(int kept)
    {
        // A sample tells well enough where to cut. Nodes of one bound can be most of the pool, so they go by count.
        var bounds = new List<double>(Count);
        TellBounds(bounds.Add);
        double[] sample = [.. Enumerable.Range(0, SampleSize).Select(index => bounds[(int)((long)index * Count / SampleSize)]).Order()];
        var (worst, firstOut) = (new List<OpenNode>(), sample[(long)kept * SampleSize / Count]);
        var tiesKept = kept - bounds.Count(bound => bound < firstOut);
        RemoveFromHeaps(Goes, worst.Add);
        var sorted = worst.ToArray();
        Array.Sort(Array.ConvertAll(sorted, node => node.Bound), sorted);
        return sorted;

        // The disk does not keep strikes.
        bool Goes(OpenNode node) => (node.Bound > firstOut || (node.Bound == firstOut && tiesKept-- <= 0)) && node.Strikes == 0;
    }

    public void CopyTo(Span<OpenNode> nodes)
    {
        var count = 0;
        foreach (var heap in heaps.Values)
            count += Copy(heap, nodes[count..]);
        foreach (var (node, _) in stack)
            nodes[count++] = node;
    }

    public void TellBounds(Action<double> tell)
    {
        foreach (var heap in heaps.Values)
        {
            foreach (var (_, rank) in heap.UnorderedItems)
                tell(rank.Bound);
        }

        foreach (var (node, _) in stack)
            tell(node.Bound);
    }

    public void SetDepthFirst(bool depthFirst)
    {
        DepthFirst = depthFirst;
        if (!depthFirst)
            Restack(double.PositiveInfinity);
    }

    /// <summary>Drops the nodes whose bound reaches the cutoff, and returns the least of their bounds.</summary>
    public double Prune(double cutoff)
    {
        if (greatestBound < cutoff)
            return double.PositiveInfinity;
        greatestBound = cutoff;
        var least = double.PositiveInfinity;
        RemoveFromHeaps(node => node.Bound >= cutoff, node => least = Math.Min(least, node.Bound));
        return Math.Min(least, Restack(cutoff));
    }

    /// <summary>Among equal bounds the deepest node is first, so that a plateau is not searched breadth first.</summary>
    private static (double Bound, int Height) RankOf(OpenNode node) => (node.Bound, -node.Depth);

    private static void Enqueue(Heap heap, OpenNode node) => heap.Enqueue(node, RankOf(node));

    private void RemoveFromHeaps(Predicate<OpenNode> goes, Action<OpenNode> removed)
    {
        foreach (var heap in heaps.Values)
        {
            var nodes = new OpenNode[heap.Count];
            Copy(heap, nodes);
            heap.Clear();
            foreach (var node in nodes)
            {
                if (goes(node))
                    removed(node);
                else
                    Enqueue(heap, node);
            }

            Count -= nodes.Length - heap.Count;
        }
    }

    private static int Copy(Heap heap, Span<OpenNode> nodes)
    {
        var count = 0;
        foreach (var (node, _) in heap.UnorderedItems)
            nodes[count++] = node;
        return count;
    }

    /// <summary>Adds the stack's nodes anew, and returns the least bound of those that the cutoff drops.</summary>
    private double Restack(double cutoff)
    {
        var least = double.PositiveInfinity;
        var stacked = stack.ToArray();
        stack.Clear();
        Count -= stacked.Length;
        foreach (var (node, _) in stacked)
        {
            if (node.Bound < cutoff)
                Add(node, Nowhere);
            else
                least = Math.Min(least, node.Bound);
        }

        return least;
    }

    private Heap PreferredHeap(string home, double slack)
    {
        var best = BestHeap()!;
        return heaps.TryGetValue(home, out var own) && own.TryPeek(out var node, out _)
            && node.Bound <= best.Peek().Bound + slack ? own : best;
    }

    private Heap? BestHeap()
    {
        Heap? best = null;
        var least = double.PositiveInfinity;
        foreach (var heap in heaps.Values)
        {
            if (heap.TryPeek(out _, out var rank) && rank.Bound < least)
                (best, least) = (heap, rank.Bound);
        }

        return best;
    }
}
