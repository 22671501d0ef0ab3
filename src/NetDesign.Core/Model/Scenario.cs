namespace NetDesign;

/// <summary>
/// A demand table and the links that have failed. All scenarios share the capacities, and each routes on its own.
/// </summary>
/// <param name="Table">An index into <see cref="Network.Tables"/>.</param>
/// <param name="Failure">What has failed, such as "link a", "site Olten" or "failure duct"; null if nothing has.</param>
/// <param name="Name">The name that results use.</param>
/// <param name="FailedLinks">The links that carry nothing.</param>
/// <param name="FailedSite">The node whose commodities are dropped, or -1.</param>
internal sealed record Scenario(int Table, string? Failure, string Name, int[] FailedLinks, int FailedSite = -1)
{
    public const string Intact = "intact";

    /// <summary>Whether it must route a commodity. A dedicated one keeps the paths that it has with nothing failed.</summary>
    public bool Carries(Commodity commodity) => commodity.NeedsRouting && (FailedSite < 0 || !commodity.EndsAt(FailedSite))
        && (Failure is null || commodity.Protection == Protection.Reroute);

    /// <summary>Whether a path of a dedicated commodity is still there.</summary>
    public bool Spares(Commodity commodity, Route route) =>
        commodity.Protection == Protection.Dedicated && !route.Links.AsSpan().ContainsAny(FailedLinks);

    /// <summary>For each table in turn: nothing failed, then each link, each site and each listed failure.</summary>
    public static Scenario[] AllOf(Network network)
    {
        var (requirements, links) = (network.Requirements, network.Links.Index());
        List<Scenario> first = [new(0, null, Intact, [])];
        if (requirements.Survive.HasFlag(Survivability.Links))
            first.AddRange(links.Select(link => Of($"link {link.Item.Id}", [link.Index])));
        if (requirements.Survive.HasFlag(Survivability.Sites))
        {
            var linksAt = links
                .SelectMany(link => new[] { link.Item.From, link.Item.To }.Distinct(), (link, node) => (link.Index, node))
                .ToLookup(end => end.node, end => end.Index);
            first.AddRange(network.Nodes.Select((site, node) => Of($"site {site.Name}", [.. linksAt[node]], node)));
        }

        first.AddRange(requirements.Failures.Select(failure => Of($"failure {failure.Name}", [.. failure.Links.Distinct()])));
        return
        [
            .. first,
            .. requirements.MoreDemands.SelectMany((table, index) => first.Select(
                scenario => scenario with { Table = index + 1, Name = $"{table.Name}: {scenario.Name}" })),
        ];

        static Scenario Of(string failure, int[] failed, int site = -1) => new(0, failure, failure, failed, site);
    }

    /// <summary>How many scenarios a network has, without listing them.</summary>
    public static long CountOf(Network network) => (1L + network.Requirements.MoreDemands.Count) * (1L
        + (network.Requirements.Survive.HasFlag(Survivability.Links) ? network.Links.Count : 0)
        + (network.Requirements.Survive.HasFlag(Survivability.Sites) ? network.Nodes.Count : 0)
        + network.Requirements.Failures.Count);
}
