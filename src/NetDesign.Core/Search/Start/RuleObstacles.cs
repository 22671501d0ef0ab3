using static System.FormattableString;

namespace NetDesign.Search;

/// <summary>Finds the commodities of one demand table that links join, but by no path that their rules allow.</summary>
internal sealed class RuleObstacles
{
    private readonly Network network;
    private readonly Link[] links;
    private readonly PathRules rules;
    private readonly AllowedPaths<double> paths;
    private readonly bool barsTransit;

    /// <summary>A path that was found earlier. A failure that leaves it whole needs no search.</summary>
    private readonly Dictionary<(int Commodity, int Origin, int Destination), int[]> known = [];

    public RuleObstacles(Network network, int table)
    {
        (this.network, links) = (network, TransitTerms.AddTo(network, table));
        rules = PathRules.Of(network.Nodes.Count, links, network.Tables[table], anyway: true)!;
        (paths, barsTransit) = (new(rules, double.PositiveInfinity), network.Nodes.Any(site => !site.Transit));
    }

    /// <summary>Whether a commodity has any rule that could leave it without a path.</summary>
    public bool Concern(int commodity) => barsTransit || rules.Commodities[commodity].HasPathRules;

    /// <summary>Whether an allowed path leads over the open links.</summary>
    public bool Join(int commodity, int origin, int destination, bool[] open)
    {
        if (known.TryGetValue((commodity, origin, destination), out var path) && Array.TrueForAll(path, arc => open[arc >> 1]))
            return true;
        path = paths.Find(commodity, origin, destination, open, new FreeUnlessBarred(links, commodity)).Arcs;
        if (path.Length > 0)
            known.TryAdd((commodity, origin, destination), path);
        return path.Length > 0;
    }

    /// <summary>A commodity's rules in words, each limit with the least that any path needs where that is more.</summary>
    public string Describe(int commodity, int origin, int destination)
    {
        var (own, least) = (rules.Commodities[commodity], rules.Towards(destination)[origin]);
        string?[] parts =
        [
            Limit(Feature.MaxHops, own.MaxHops, least.Hops), Limit(Feature.MaxLength, own.MaxLength, least.Length),
            Limit(Feature.MaxLatency, own.MaxLatency, least.Latency), own.Paths is null ? null : "its listed paths",
            barsTransit ? "the sites that allow no transit" : null,
            network.Links.Any(link => link.CommodityLimits?[commodity] == 0) ? "the links that bar it" : null,
        ];
        return string.Join(" and ", parts.OfType<string>());

        static string? Limit(string name, double? limit, double least) => limit is null ? null
            : Invariant($"its {name} of {limit}") + (least > limit ? Invariant($" (the best path has {least:G12})") : "");
    }

    private readonly struct FreeUnlessBarred(Link[] links, int commodity) : IArcLengths<double>
    {
        public double Extend(int arc, double distance, double toBeat) => links[arc >> 1].LimitOf(commodity) == 0 ? toBeat : distance;
    }
}
