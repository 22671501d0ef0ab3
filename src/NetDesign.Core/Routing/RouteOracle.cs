using System.Numerics;

namespace NetDesign.Routing;

/// <summary>
/// Finds a commodity's cheapest allowed route under given lengths. Callers say what arcs cost, and only this class says which
/// routes a commodity may take: a path over links where its limit is above zero, which keeps its <see cref="PathRules"/>.
/// Answers hold until the next search.
/// </summary>
/// <param name="nodes">The number of nodes.</param>
/// <param name="links">The links.</param>
/// <param name="commodities">The commodities.</param>
/// <param name="unreachable">The length where there is no route. As an arc's length, it bars the arc.</param>
/// <param name="rules">Those of these commodities, or null if they have none.</param>
/// <typeparam name="T">A length, whose default value is zero.</typeparam>
internal sealed class RouteOracle<T>(int nodes, Link[] links, IReadOnlyList<Commodity> commodities, T unreachable, PathRules? rules)
    where T : struct, IAdditionOperators<T, T, T>, IComparisonOperators<T, T, bool>
{
    private readonly ShortestPaths<T> paths = new(nodes, links, unreachable);
    private readonly T unreachable = unreachable;
    private readonly bool hasLimits = Array.Exists(links, link => link.CommodityLimits is not null);
    private readonly bool hasOwnCosts = Array.Exists(links, link => link.CommodityCosts is not null || link.CommodityWeights is not null);
    private readonly AllowedPaths<T>? allowed = rules is null ? null : new(rules, unreachable);
    private readonly bool[] isOpen = new bool[rules is null ? 0 : links.Length];

    /// <summary>The routes of the last search that the rules keep off the shortest path, by commodity and by where they end.</summary>
    private readonly Dictionary<(int Commodity, int End), (T Length, int[] Arcs)> detours = [];

    /// <summary>The commodity whose rules the last <see cref="SearchFrom"/> followed, or -1.</summary>
    private int searched = -1;

    public RouteOracle(FlowSet flows, T unreachable)
        : this(flows.Nodes, flows.Links, flows.Commodities, unreachable, flows.PathRules)
    {
    }

    public RouteOracle(int nodes, Link[] links, IReadOnlyList<Commodity> commodities, T unreachable)
        : this(nodes, links, commodities, unreachable, PathRules.Of(nodes, links, commodities))
    {
    }

    /// <summary>
    /// The commodities that need routing, in groups that one search serves: those with the same origin, limits, weights and unit costs.
    /// </summary>
    public int[][] Groups => field ??=
    [
        .. Enumerable.Range(0, commodities.Count).Where(commodity => commodities[commodity].NeedsRouting)
            .GroupBy(commodity => (commodities[commodity].Origin, hasOwnCosts || hasLimits ? commodity : -1))
            .Select(group => group.ToArray()),
    ];

    /// <summary>The arcs in use, which are those that need a length.</summary>
    public ReadOnlySpan<int> Arcs => paths.Arcs;

    /// <summary>The nodes that all searches have left, and the arcs that they have looked at. Under limits, each counts as three.</summary>
    public (long Nodes, long Arcs) Visited => allowed is null
        ? paths.Visited
        : (paths.Visited.Nodes + 3 * allowed.Visited.Labels, paths.Visited.Arcs + 3 * allowed.Visited.Arcs);

    /// <summary>The same as one number, in which a node counts as several arcs.</summary>
    public long Steps => 10 * Visited.Nodes + Visited.Arcs;

    /// <summary>Commodities with the same answer may take the same routes. It is null for those that may take any.</summary>
    public int? RulesOf(int commodity) => hasLimits || commodities[commodity].HasPathRules ? commodity : null;

    /// <summary>Chooses the links that routes may take.</summary>
    public void Use(ReadOnlySpan<bool> open)
    {
        paths.Use(open);
        open[..isOpen.Length].CopyTo(isOpen);
    }

    /// <summary>Finds the routes of one of the <see cref="Groups"/>.</summary>
    public void Search(int[] group, T[] lengths)
    {
        if (group is [var only])
            Search(only, new ListedLengths<T>(lengths));
        else
            SearchWithPotentials(group, lengths);
    }

    /// <summary>The same, and <see cref="PotentialOf"/> then holds for every node.</summary>
    public void SearchWithPotentials(int[] group, T[] lengths)
    {
        var (origin, listed) = (commodities[group[0]].Origin, new ListedLengths<T>(lengths));
        SearchPaths(origin, -1, group[0], listed);
        foreach (var commodity in rules is null ? [] : group)
            KeepRules(commodity, origin, commodities[commodity].Destination, listed);
    }

    /// <summary>Finds the route of one commodity.</summary>
    public void Search<TLengths>(int commodity, TLengths lengths)
        where TLengths : struct, IArcLengths<T>
    {
        var (origin, destination) = (commodities[commodity].Origin, commodities[commodity].Destination);
        SearchPaths(origin, destination, commodity, lengths);
        if (rules is not null)
            KeepRules(commodity, origin, destination, lengths);
    }

    /// <summary>
    /// Finds routes from a node to all others, over the links that a commodity may use or, with null, over all. Those that lead to
    /// one of the commodity's destinations keep all of its rules.
    /// </summary>
    public void SearchFrom(int origin, int? commodity, T[] lengths)
    {
        SearchPaths(origin, -1, commodity, new ListedLengths<T>(lengths));
        if (rules is null || commodity is null)
            return;
        searched = commodity.Value;
        foreach (var end in commodities[searched].Ends.Where(end => end.Amount < 0))
            KeepRules(searched, origin, end.Node, new ListedLengths<T>(lengths));
    }

    /// <summary>The length of a commodity's route.</summary>
    public T LengthOf(int commodity) => LengthOf(commodity, commodities[commodity].Destination);

    /// <summary>The arcs of a commodity's route, if it has one. They are valid until the next call.</summary>
    public ReadOnlySpan<int> RouteOf(int commodity) => RouteOf(commodity, commodities[commodity].Destination);

    /// <summary>After <see cref="SearchFrom"/>, the length of the route to a node.</summary>
    public T DistanceTo(int node) => LengthOf(searched, node);

    /// <summary>After <see cref="SearchFrom"/>, the arcs of the route to a node that was reached.</summary>
    public ReadOnlySpan<int> PathTo(int node) => RouteOf(searched, node);

    /// <summary>
    /// The distance of a node by any path, whatever its limits and lists say. Along no arc that the commodity may use does this
    /// rise by more than the arc's length.
    /// </summary>
    public T PotentialOf(int node) => paths.DistanceTo(node);

    private T LengthOf(int commodity, int end) =>
        detours.Count > 0 && detours.TryGetValue((commodity, end), out var detour) ? detour.Length : paths.DistanceTo(end);

    private ReadOnlySpan<int> RouteOf(int commodity, int end) =>
        detours.Count > 0 && detours.TryGetValue((commodity, end), out var detour) ? detour.Arcs : paths.PathTo(end);

    private void SearchPaths<TLengths>(int origin, int target, int? commodity, TLengths lengths)
        where TLengths : struct, IArcLengths<T>
    {
        detours.Clear();
        searched = -1;
        if (hasLimits && commodity is { } own)
            paths.Search(origin, target, new WithoutBarredLinks<TLengths>(lengths, links, own));
        else
            paths.Search(origin, target, lengths);
    }

    /// <summary>The shortest path is often allowed, and only otherwise is the slower search needed.</summary>
    private void KeepRules<TLengths>(int commodity, int origin, int end, TLengths lengths)
        where TLengths : struct, IArcLengths<T>
    {
        if (commodities[commodity].HasPathRules && paths.DistanceTo(end) < unreachable && !rules!.Allows(commodity, paths.PathTo(end)))
            detours[(commodity, end)] = allowed!.Find(commodity, origin, end, isOpen, new WithoutBarredLinks<TLengths>(lengths, links, commodity));
    }

    private readonly struct WithoutBarredLinks<TLengths>(TLengths lengths, Link[] links, int commodity) : IArcLengths<T>
        where TLengths : struct, IArcLengths<T>
    {
        public T Extend(int arc, T distance, T toBeat) =>
            links[arc >> 1].LimitOf(commodity) == 0 ? toBeat : lengths.Extend(arc, distance, toBeat);
    }
}
