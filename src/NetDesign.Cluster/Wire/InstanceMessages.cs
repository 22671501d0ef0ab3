using MessagePack;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Wire;

/// <summary>
/// The first message of a session. Workers speak in indices, so names and coordinates stay with the coordinator.
/// The parts of the network are in the bytes of <see cref="ModelCodec"/>, which has every other field.
/// <c>Levels</c> is the coordinator's <see cref="LevelDigest"/>.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record InstanceHead(
    [property: Key(0)] string Run,
    [property: Key(1)] RunSettings Settings,
    [property: Key(2)] byte[] Nodes,
    [property: Key(3)] int Links,
    [property: Key(4)] byte[] Commodities,
    [property: Key(5)] double ConstantCost,
    [property: Key(6)] byte[] Requirements,
    [property: Key(7)] byte[] Levels) : IMessage
{
    /// <summary>
    /// The largest instances exceed what one array can hold, so links follow in batches of about this many numbers.
    /// </summary>
    private const int NumbersPerBatch = 500_000;

    public static IEnumerable<IMessage> Describe(string run, Network network, RunSettings settings)
    {
        yield return new InstanceHead(
            run, settings, ModelCodec.Encode(network.Nodes), network.Links.Count, ModelCodec.Encode(network.Commodities),
            network.ConstantCost, ModelCodec.Encode(network.Requirements), LevelDigest.Of(network));
        var batchSize = Math.Max(1, NumbersPerBatch / (2 * (network.Commodities.Count + Limits.ModuleTypes)));
        foreach (var links in network.Links.Chunk(batchSize))
            yield return new LinkBatch(links.Length, ModelCodec.Encode(links));
    }

    public Network ToNetwork(IEnumerable<LinkBatch> batches) => new(
        ModelCodec.Decode<Site[]>(Nodes),
        batches.SelectMany(batch => ModelCodec.Decode<Link[]>(batch.Links))
            .Select((link, index) => link with { Id = $"{index + 1}" }),
        ModelCodec.Decode<Commodity[]>(Commodities),
        ConstantCost,
        ModelCodec.Decode<Requirements>(Requirements));
}

[MessagePackObject(AllowPrivate = true)]
internal sealed record LinkBatch([property: Key(0)] int Count, [property: Key(1)] byte[] Links) : IMessage;
