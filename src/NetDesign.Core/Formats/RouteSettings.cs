namespace NetDesign.Formats;

/// <summary>The options that put rules on the routes of all demands. A result records them.</summary>
internal sealed record RouteSettings(
    RoutingMode? Routing = null, int? MaxHops = null, double? MaxLength = null, double? MaxLatency = null,
    Protection? Protection = null, bool BothWays = false)
{
    public static IReadOnlyDictionary<string, RoutingMode> Routings { get; } =
        new Dictionary<string, RoutingMode> { ["split"] = RoutingMode.Split, ["single"] = RoutingMode.SinglePath };

    public static IReadOnlyDictionary<string, Protection> Protections { get; } =
        Enum.GetValues<Protection>().ToDictionary(protection => protection.ToString().ToLowerInvariant());

    public string? RoutingName => Routings.FirstOrDefault(each => each.Value == Routing).Key;

    public string? ProtectionName => Protections.FirstOrDefault(each => each.Value == Protection).Key;

    public static RouteSettings Of(ReadOptions options) =>
        new(options.Routing, options.MaxHops, options.MaxLength, options.MaxLatency, options.Protection, options.BothWays);

    /// <summary>The commodity with these rules wherever it has none of its own.</summary>
    public Commodity Fill(Commodity commodity) => commodity with
    {
        Routing = commodity.Routing == default ? Routing.GetValueOrDefault() : commodity.Routing,
        MaxHops = commodity.MaxHops ?? MaxHops,
        MaxLength = commodity.MaxLength ?? MaxLength,
        MaxLatency = commodity.MaxLatency ?? MaxLatency,
        Protection = commodity.Protection == default ? Protection.GetValueOrDefault() : commodity.Protection,
    };
}
