namespace NetDesign;

/// <summary>
/// The limits and lists of some commodities, laid out for searches. Link l has arc 2l forwards and, if it is two-way, arc 2l + 1
/// backwards. Tables are made when first asked for; threads may share them, and at worst each makes the same one.
/// </summary>
internal sealed class PathRules
{
    private readonly Link[] links;
    private readonly int[][] arcsInto;
    private readonly Mileage[]?[] towards, from;
    private readonly int[][]?[] listed;

    private PathRules(int nodes, Link[] links, IReadOnlyList<Commodity> commodities)
    {
        (this.links, Commodities) = (links, commodities);
        Heads = [.. links.SelectMany(link => new[] { link.To, link.From })];
        OfLinks = Array.ConvertAll(links, Mileage.Of);
        var arcs = Enumerable.Range(0, Heads.Length).Where(arc => Heads[arc] != Heads[arc ^ 1] && (arc % 2 == 0 || links[arc >> 1].IsTwoWay));
        (ArcsFrom, arcsInto) = (ByNode(arcs.ToLookup(arc => Heads[arc ^ 1])), ByNode(arcs.ToLookup(arc => Heads[arc])));
        (towards, from, listed) = (new Mileage[]?[nodes], new Mileage[]?[nodes], new int[][]?[commodities.Count]);

        int[][] ByNode(ILookup<int, int> lookup) => [.. Enumerable.Range(0, nodes).Select(node => lookup[node].ToArray())];
    }

    public IReadOnlyList<Commodity> Commodities { get; }

    /// <summary>The node that each arc leads to. Its tail is the head of the opposite arc.</summary>
    public int[] Heads { get; }

    public int[][] ArcsFrom { get; }

    public Mileage[] OfLinks { get; }

    /// <summary>Null if none of the commodities has such a rule, unless it is wanted <paramref name="anyway"/>.</summary>
    public static PathRules? Of(int nodes, Link[] links, IReadOnlyList<Commodity> commodities, bool anyway = false) =>
        anyway || commodities.Any(commodity => commodity.HasPathRules) ? new(nodes, links, commodities) : null;

    /// <summary>Whether a path keeps a commodity's limits, and is on its list if it has one.</summary>
    public bool Allows(int commodity, ReadOnlySpan<int> arcs)
    {
        if (Listed(commodity) is not { } paths)
            return KeepsLimits(commodity, arcs);
        foreach (var path in paths)
        {
            if (arcs.SequenceEqual(path))
                return true;
        }

        return false;
    }

    /// <summary>The arcs of those listed paths that keep the commodity's limits; null if it has no list.</summary>
    public int[][]? Listed(int commodity) => Commodities[commodity] is not { Paths: { } paths, Origin: var origin } ? null
        : listed[commodity] ??= [.. paths.Select(path => ArcsOf(origin, path)).Where(arcs => KeepsLimits(commodity, arcs))];

    /// <summary>False if no allowed path of a commodity with one origin and one destination can take this arc.</summary>
    public bool MayTake(int commodity, int arc)
    {
        if (Listed(commodity) is { } paths)
            return Array.Exists(paths, path => path.Contains(arc));
        var (own, tail, head) = (Commodities[commodity], Heads[arc ^ 1], Heads[arc]);
        return tail != own.Destination && head != own.Origin
            && (From(own.Origin)[tail] + OfLinks[arc >> 1] + Towards(own.Destination)[head]).MayBeWithin(Mileage.LimitOf(own));
    }

    /// <summary>The least that any path from each node to this one uses, of each thing on its own.</summary>
    public Mileage[] Towards(int node) => towards[node] ??= Spread(node, arcsInto, turn: 1);

    private Mileage[] From(int node) => from[node] ??= Spread(node, ArcsFrom, turn: 0);

    /// <summary>It sums in the checker's order, so the two agree to the last digit.</summary>
    private bool KeepsLimits(int commodity, ReadOnlySpan<int> arcs)
    {
        var used = default(Mileage);
        foreach (var arc in arcs)
            used += OfLinks[arc >> 1];
        return used.IsWithin(Mileage.LimitOf(Commodities[commodity]));
    }

    private int[] ArcsOf(int node, IReadOnlyList<int> path)
    {
        var arcs = new int[path.Count];
        for (var step = 0; step < arcs.Length; step++)
            node = Heads[arcs[step] = 2 * path[step] + (links[path[step]].From == node ? 0 : 1)];
        return arcs;
    }

    /// <summary>Bellman and Ford's method, which serves all three measures in one pass.</summary>
    private Mileage[] Spread(int start, int[][] arcsAt, int turn)
    {
        var (least, isWaiting, waiting) = (Array.ConvertAll(arcsAt, _ => Mileage.Endless), new bool[arcsAt.Length], new Queue<int>([start]));
        least[start] = default;
        while (waiting.TryDequeue(out var node))
        {
            isWaiting[node] = false;
            foreach (var arc in arcsAt[node])
            {
                var next = Heads[arc ^ turn];
                var better = Mileage.Least(least[next], least[node] + OfLinks[arc >> 1]);
                if (better != least[next] && !isWaiting[next])
                    waiting.Enqueue(next);
                isWaiting[next] |= better != least[next];
                least[next] = better;
            }
        }

        return least;
    }
}
