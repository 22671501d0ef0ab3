using MessagePack;

namespace NetDesign;

/// <summary>Part of a commodity on one path, given as link indices from its origin to its destination.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Route([property: Key(0)] int Commodity, [property: Key(1)] double Amount, [property: Key(2)] int[] Links)
{
    /// <summary>The node where the path starts, for a commodity with <see cref="NetDesign.Commodity.Supplies"/>.</summary>
    [Key(3)]
    public int? Start { get; init; }

    /// <summary>The arcs that it takes from a node: 2 * link in a link's own direction, and 2 * link + 1 in the other.</summary>
    public int[] ArcsFrom(int node, IReadOnlyList<Link> links)
    {
        var arcs = new int[Links.Length];
        for (var step = 0; step < arcs.Length; step++)
        {
            var link = links[Links[step]];
            (arcs[step], node) = link.From == node ? (2 * Links[step], link.To) : (2 * Links[step] + 1, link.From);
        }

        return arcs;
    }

    /// <summary>The sum of its links' lengths; null if none of them has one.</summary>
    public double? LengthIn(Network network) => Array.Exists(Links, link => network.Links[link].Length is not null)
        ? PreciseSum.Of(Links.Select(link => network.Links[link].Length ?? 0))
        : null;
}

/// <summary>
/// A level for every link and routes for every commodity. Only <see cref="DesignChecker"/> says what it costs.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Design([property: Key(0)] int[] Levels, [property: Key(1)] Route[] Routes)
{
    /// <summary>
    /// Routes for each of <see cref="Network.Scenarios"/>, or null where there is only one; the first entry is empty. After
    /// a failure, a commodity that is not listed keeps the routes that it has in its table's intact scenario.
    /// </summary>
    [Key(2)]
    public Route[][]? Reroutes { get; init; }
}
