using MessagePack;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Wire;

/// <summary>
/// The first message of a session. Workers speak in indices, so names and coordinates stay with the coordinator.
/// <c>Levels</c> is the coordinator's <see cref="LevelDigest"/>.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record InstanceHead(
    [property: Key(0)] string Run,
    [property: Key(1)] RunSettings Settings,
    [property: Key(2)] int Nodes,
    [property: Key(3)] int Links,
    [property: Key(4)] WireCommodity[] Commodities,
    [property: Key(5)] double ConstantCost,
    [property: Key(6)] WireRequirements Requirements,
    [property: Key(7)] byte[] Levels) : IMessage
{
    /// <summary>
    /// The largest instances exceed what one array can hold, so links follow in batches of about this many numbers.
    /// </summary>
    private const int NumbersPerBatch = 500_000;

    public static IEnumerable<IMessage> Describe(string run, Network network, RunSettings settings)
    {
        var (commodities, requirements) = (WireCommodity.Of(network.Commodities), WireRequirements.Of(network.Requirements));
        yield return new InstanceHead(
            run, settings, network.Nodes.Count, network.Links.Count, commodities, network.ConstantCost, requirements,
            LevelDigest.Of(network));
        foreach (var links in network.Links.Chunk(Math.Max(1, NumbersPerBatch / (2 * (commodities.Length + Limits.ModuleTypes)))))
            yield return new LinkBatch([.. links.Select(WireLink.Of)]);
    }

    public Network ToNetwork(IEnumerable<WireLink> links) => new(
        Enumerable.Range(1, Nodes).Select(number => new Site($"{number}")),
        links.Select((link, index) => link.ToLink($"{index + 1}")),
        WireCommodity.ToTable(Commodities),
        ConstantCost,
        Requirements.ToRequirements());
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record LinkBatch([property: Key(0)] WireLink[] Links) : IMessage;

[MessagePackObject(AllowPrivate = true)]
internal sealed record WireLink(
    [property: Key(0)] int From,
    [property: Key(1)] int To,
    [property: Key(2)] double[] ModuleCapacities,
    [property: Key(3)] double[] ModuleCosts,
    [property: Key(4)] LinkDirection Direction,
    [property: Key(5)] double UnitCost,
    [property: Key(6)] double ExistingCapacity,
    [property: Key(7)] double SetupCost,
    [property: Key(8)] int? MaxModules,
    [property: Key(9)] double[]? CommodityCosts,
    [property: Key(10)] double[]? CommodityLimits,
    [property: Key(11)] double MinCapacity,
    [property: Key(12)] int?[] MaxCounts)
{
    public static WireLink Of(Link link) => new(
        link.From,
        link.To,
        [.. link.Modules.Select(module => module.Capacity)],
        [.. link.Modules.Select(module => module.Cost)],
        link.Direction,
        link.UnitCost,
        link.ExistingCapacity,
        link.SetupCost,
        link.MaxModules,
        link.CommodityCosts?.ToArray(),
        link.CommodityLimits?.ToArray(),
        link.MinCapacity,
        [.. link.Modules.Select(module => module.MaxCount)]);

    public Link ToLink(string id) => new(id, From, To, [.. ModuleCapacities.Select(ToModule)])
    {
        Direction = Direction,
        UnitCost = UnitCost,
        ExistingCapacity = ExistingCapacity,
        SetupCost = SetupCost,
        MaxModules = MaxModules,
        CommodityCosts = CommodityCosts,
        CommodityLimits = CommodityLimits,
        MinCapacity = MinCapacity,
    };

    private ModuleType ToModule(double capacity, int type) => new(capacity, ModuleCosts[type]) { MaxCount = MaxCounts[type] };
}
