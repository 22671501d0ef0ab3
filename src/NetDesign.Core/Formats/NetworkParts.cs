using NetDesign.Formats.Text;

namespace NetDesign.Formats;

/// <summary>A network as read. Options still apply to it, before its levels are counted against their limit.</summary>
internal sealed record NetworkParts(
    IReadOnlyList<Site> Nodes, IEnumerable<Link> Links, IReadOnlyList<Commodity> Commodities, double ConstantCost = 0)
{
    /// <summary>What the files ask for: SNDlib's survivability, listed failures and further demand tables.</summary>
    public Requirements Requirements { get; init; } = new();

    /// <summary>Whether the ids of links and of commodities come from a heading other than "id".</summary>
    public (bool Links, bool Commodities) AliasedIds { get; init; }

    /// <summary>The ids that are only their link's position in the file, and so name another link once it is sorted.</summary>
    public IReadOnlySet<string> NumberedLinks { get; init; } = new HashSet<string>();

    /// <summary>These parts, from a format in which no link has a name.</summary>
    public NetworkParts WithNumberedLinks() => this with { NumberedLinks = Links.Select(link => link.Id).ToHashSet() };

    /// <summary>These parts with positions in place of the aliased ids.</summary>
    public NetworkParts Numbered() => this with
    {
        Links = AliasedIds.Links ? Links.Select((link, index) => link with { Id = Names.OfPosition(index) }) : Links,
        Commodities = AliasedIds.Commodities
            ? [.. Commodities.Select((each, index) => each with { Id = Names.OfPosition(index) })]
            : Commodities,
    };

    public Network Build(int? maxModules = null) => Build(new ReadOptions { MaxModules = maxModules });

    public Network Build(ReadOptions options)
    {
        List<Link> links = options.MaxModules is { } most
            ? [.. Links.Select(link => link with { MaxModules = Math.Min(most, link.MaxModules ?? most) })]
            : [.. Links];
        var requirements = Requirements with
        {
            Survive = options.Survive == Survivability.None
                ? Survivability.None
                : options.Survive.GetValueOrDefault() | Requirements.Survive,
            Budget = options.Budget ?? Requirements.Budget,
            DiscountRate = options.DiscountRate ?? Requirements.DiscountRate,
            MaxUtilisation = options.MaxUtilisation ?? Requirements.MaxUtilisation,
        };
        var scale = options.ScaleDemand ?? 1;
        return options.BothWays
            ? Network.Scaled(Nodes, links.Select(BothWays.Of), BothWays.Of(Commodities), ConstantCost, BothWays.Of(requirements), scale)
            : Network.Scaled(Nodes, links, Commodities, ConstantCost, requirements, scale);
    }
}
