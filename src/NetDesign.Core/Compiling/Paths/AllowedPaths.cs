using System.Numerics;

namespace NetDesign;

/// <summary>
/// Finds a commodity's shortest path among those that its limits or its list allow. Under limits it extends labels, shortest
/// first: a label is a path with its length and its mileage. One is dropped if it cannot reach the end within the limits, or if
/// a path to the same node that is no longer has used no more. One thread at a time.
/// </summary>
/// <param name="rules">The commodities and the arcs.</param>
/// <param name="unreachable">The length where there is no path. As an arc's length, it bars the arc.</param>
/// <typeparam name="T">A length that is never negative, and whose default value is zero.</typeparam>
internal sealed class AllowedPaths<T>(PathRules rules, T unreachable)
    where T : struct, IAdditionOperators<T, T, T>, IComparisonOperators<T, T, bool>
{
    private readonly List<Label> labels = [];
    private readonly PriorityQueue<int, Rank> waiting = new();

    /// <summary>For each node, the label that was extended from it last, or -1. Each label names the one before.</summary>
    private readonly int[] lastAt = new int[rules.ArcsFrom.Length];

    /// <summary>The labels that all searches have extended, and the arcs that they have looked at.</summary>
    public (long Labels, long Arcs) Visited { get; private set; }

    /// <summary>The length and the arcs of the shortest allowed path over the open links. There are no arcs if there is none.</summary>
    public (T Length, int[] Arcs) Find<TLengths>(int commodity, int origin, int target, bool[] open, TLengths lengths)
        where TLengths : struct, IArcLengths<T> => rules.Listed(commodity) is { } paths
        ? Choose(paths, open, lengths)
        : Search(Mileage.LimitOf(rules.Commodities[commodity]), origin, target, open, lengths);

    private (T Length, int[] Arcs) Choose<TLengths>(int[][] paths, bool[] open, TLengths lengths)
        where TLengths : struct, IArcLengths<T>
    {
        (T Length, int[] Arcs) best = (unreachable, []);
        foreach (var path in paths)
        {
            var length = default(T);
            for (var step = 0; step < path.Length && length < best.Length; step++)
                length = open[path[step] >> 1] ? lengths.Extend(path[step], length, best.Length) : unreachable;
            best = length < best.Length ? (length, path) : best;
            Visited = (Visited.Labels, Visited.Arcs + path.Length);
        }

        return best;
    }

    private (T Length, int[] Arcs) Search<TLengths>(Mileage limit, int origin, int target, bool[] open, TLengths lengths)
        where TLengths : struct, IArcLengths<T>
    {
        var (ahead, shortest, best) = (rules.Towards(target), unreachable, -1);
        labels.Clear();
        waiting.Clear();
        Array.Fill(lastAt, -1);
        labels.Add(new Label(default, origin, -1, -1));
        waiting.Enqueue(0, default);
        while (waiting.TryDequeue(out var index, out var rank) && rank.Length < shortest)
        {
            var label = labels[index];
            if (IsDominated(label.Node, label.Used))
                continue;
            (labels[index], lastAt[label.Node]) = (label with { Earlier = lastAt[label.Node] }, index);
            Visited = (Visited.Labels + 1, Visited.Arcs + rules.ArcsFrom[label.Node].Length);
            foreach (var arc in rules.ArcsFrom[label.Node])
            {
                var (head, used) = (rules.Heads[arc], (label.Used + rules.OfLinks[arc >> 1]).CountedBy(limit));
                var atEnd = used + ahead[head];
                if (!open[arc >> 1] || !used.IsWithin(limit) || !atEnd.MayBeWithin(limit) || IsDominated(head, used))
                    continue;
                var length = lengths.Extend(arc, rank.Length, shortest);
                if (!(length < shortest))
                    continue;
                if (head == target)
                    (shortest, best) = (length, labels.Count);
                else
                    waiting.Enqueue(labels.Count, new Rank(length, atEnd.ShareOf(limit)));
                labels.Add(new Label(used, head, arc, index));
            }
        }

        var arcs = new Stack<int>();
        for (var index = best; index > 0; index = labels[index].Parent)
            arcs.Push(labels[index].Arc);
        return (shortest, [.. arcs]);
    }

    /// <summary>Labels are extended shortest first, so those that were are no longer than any that is left.</summary>
    private bool IsDominated(int node, Mileage used)
    {
        for (var index = lastAt[node]; index >= 0; index = labels[index].Earlier)
        {
            if (labels[index].Used.IsWithin(used))
                return true;
        }

        return false;
    }

    private readonly record struct Label(Mileage Used, int Node, int Arc, int Parent, int Earlier = -1);

    /// <summary>Of equally long labels, that with the most room goes first. Many arcs have no length at all.</summary>
    private readonly record struct Rank(T Length, double Share) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Length < other.Length ? -1 : Length > other.Length ? 1 : Share.CompareTo(other.Share);
    }
}
