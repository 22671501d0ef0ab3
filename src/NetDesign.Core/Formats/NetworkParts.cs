namespace NetDesign.Formats;

/// <summary>A network as read. Options still apply to it, before its levels are counted against their limit.</summary>
internal sealed record NetworkParts(
    IReadOnlyList<Site> Nodes, IEnumerable<Link> Links, IReadOnlyList<Commodity> Commodities, double ConstantCost = 0)
{
    public Network Build(int? maxModules = null) => new(
        Nodes,
        maxModules is { } most ? Links.Select(link => link with { MaxModules = Math.Min(most, link.MaxModules ?? most) }) : Links,
        Commodities,
        ConstantCost);
}
