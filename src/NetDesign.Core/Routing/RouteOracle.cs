using System.Numerics;

namespace NetDesign.Routing;

/// <summary>
/// Finds a commodity's cheapest allowed route under given lengths. Callers say what arcs cost, and only this class says which
/// routes a commodity may take: today, any path over links where its limit is above zero. Answers hold until the next search.
/// </summary>
/// <param name="nodes">The number of nodes.</param>
/// <param name="links">The links.</param>
/// <param name="commodities">The commodities.</param>
/// <param name="unreachable">The length where there is no route. As an arc's length, it bars the arc.</param>
/// <typeparam name="T">A length, whose default value is zero.</typeparam>
internal sealed class RouteOracle<T>(int nodes, Link[] links, IReadOnlyList<Commodity> commodities, T unreachable)
    where T : struct, IAdditionOperators<T, T, T>, IComparisonOperators<T, T, bool>
{
    private readonly ShortestPaths<T> paths = new(nodes, links, unreachable);
    private readonly bool hasLimits = Array.Exists(links, link => link.CommodityLimits is not null);
    private readonly bool hasOwnCosts = Array.Exists(links, link => link.CommodityCosts is not null);

    public RouteOracle(FlowSet flows, T unreachable)
        : this(flows.Nodes, flows.Links, flows.Commodities, unreachable)
    {
    }

    /// <summary>
    /// The commodities that need routing, in groups that one search serves: those with the same origin, rules and unit costs.
    /// </summary>
    public int[][] Groups => field ??=
    [
        .. Enumerable.Range(0, commodities.Count).Where(commodity => commodities[commodity].NeedsRouting)
            .GroupBy(commodity => (commodities[commodity].Origin, hasOwnCosts ? commodity : RulesOf(commodity)))
            .Select(group => group.ToArray()),
    ];

    /// <summary>The arcs in use, which are those that need a length.</summary>
    public ReadOnlySpan<int> Arcs => paths.Arcs;

    /// <inheritdoc cref="ShortestPaths{T}.Visited"/>
    public (long Nodes, long Arcs) Visited => paths.Visited;

    /// <summary>The same as one number, in which a node counts as several arcs.</summary>
    public long Steps => 10 * Visited.Nodes + Visited.Arcs;

    /// <summary>Commodities with the same answer may take the same routes. It is null for those that may take any.</summary>
    public int? RulesOf(int commodity) => hasLimits ? commodity : null;

    /// <summary>Chooses the links that routes may take.</summary>
    public void Use(ReadOnlySpan<bool> open) => paths.Use(open);

    /// <summary>Finds the routes of one of the <see cref="Groups"/>.</summary>
    public void Search(int[] group, T[] lengths)
    {
        if (group is [var only])
            Search(only, new ListedLengths<T>(lengths));
        else
            SearchFrom(commodities[group[0]].Origin, group[0], lengths);
    }

    /// <summary>Finds the route of one commodity.</summary>
    public void Search<TLengths>(int commodity, TLengths lengths)
        where TLengths : struct, IArcLengths<T> =>
        Search(commodities[commodity].Origin, commodities[commodity].Destination, commodity, lengths);

    /// <summary>
    /// Finds routes from a node to all others, under a commodity's rules or, with null, under none. The distances are
    /// potentials too: along no arc that the commodity may use do they rise by more than its length.
    /// </summary>
    public void SearchFrom(int origin, int? commodity, T[] lengths) =>
        Search(origin, -1, commodity, new ListedLengths<T>(lengths));

    /// <summary>The length of a commodity's route.</summary>
    public T LengthOf(int commodity) => paths.DistanceTo(commodities[commodity].Destination);

    /// <summary>The arcs of a commodity's route, if it has one. They are valid until the next call.</summary>
    public ReadOnlySpan<int> RouteOf(int commodity) => paths.PathTo(commodities[commodity].Destination);

    /// <summary>After <see cref="SearchFrom"/>, the length of the route to a node.</summary>
    public T DistanceTo(int node) => paths.DistanceTo(node);

    /// <summary>After <see cref="SearchFrom"/>, the arcs of the route to a node that was reached.</summary>
    public ReadOnlySpan<int> PathTo(int node) => paths.PathTo(node);

    private void Search<TLengths>(int origin, int target, int? commodity, TLengths lengths)
        where TLengths : struct, IArcLengths<T>
    {
        if (hasLimits && commodity is { } own)
            paths.Search(origin, target, new WithoutBarredLinks<TLengths>(lengths, links, own));
        else
            paths.Search(origin, target, lengths);
    }

    private readonly struct WithoutBarredLinks<TLengths>(TLengths lengths, Link[] links, int commodity) : IArcLengths<T>
        where TLengths : struct, IArcLengths<T>
    {
        public T Extend(int arc, T distance, T toBeat) =>
            links[arc >> 1].LimitOf(commodity) == 0 ? toBeat : lengths.Extend(arc, distance, toBeat);
    }
}
