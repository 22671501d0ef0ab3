using System.Security.Cryptography;

namespace NetDesign.Search.Checkpoints;

/// <summary>
/// Hashes of a network as it was read, so that neither the name nor the layout of its file matters. There are two, so that
/// a refusal can tell another instance from other model options.
/// </summary>
internal static class Fingerprint
{
    /// <summary>The nodes, the ends of the links, and the commodities.</summary>
    public static byte[] OfInstance(Network network) => Hash(writer =>
    {
        WriteAll(writer, network.Nodes, node => writer.Write(node.Name));
        WriteAll(writer, network.Links, link =>
        {
            writer.Write(link.Id);
            writer.Write(link.From);
            writer.Write(link.To);
        });
        WriteAll(writer, network.Commodities, commodity =>
        {
            writer.Write(commodity.Id);
            writer.Write(commodity.Origin);
            writer.Write(commodity.Destination);
            writer.Write(commodity.Amount);
        });
    });

    /// <summary>All that links offer and cost.</summary>
    public static byte[] OfModel(Network network) => Hash(writer =>
    {
        writer.Write(network.ConstantCost);
        foreach (var link in network.Links)
        {
            writer.Write((int)link.Direction);
            writer.Write(link.MaxModules ?? -1);
            WriteAll(writer, [link.UnitCost, link.ExistingCapacity, link.SetupCost], writer.Write);
            WriteAll(writer, link.Modules, module => WriteAll(writer, [module.Capacity, module.Cost], writer.Write));
            WriteAll(writer, link.CommodityCosts ?? [], writer.Write);
            WriteAll(writer, link.CommodityLimits ?? [], writer.Write);
        }

        // A plain network has no feature, and so keeps the hash that version 1 gave it.
        foreach (var feature in network.Features)
            writer.Write(OfFeature(network, feature));
    });

    /// <summary>All that one part of the general model adds. Names of failures and of demand tables do not count.</summary>
    public static byte[] OfFeature(Network network, string feature) => Hash(writer =>
    {
        var (requirements, commodities) = (network.Requirements, network.Tables.SelectMany(table => table));

        // Released checkpoints fix the layout of these features. Any other needs no case, and is hashed by its field's values.
        var numbers = feature switch
        {
            Feature.Survive => [(int)requirements.Survive],
            Feature.Failures =>
                requirements.Failures.SelectMany(failure => failure.Links.Order().Append(-1), (_, link) => (double)link),
            Feature.Tables => requirements.MoreDemands.SelectMany(table => table.Commodities
                .SelectMany(each => new[] { each.Origin, each.Destination, each.Amount }).Append(-1)),
            Feature.Budget => [requirements.Budget ?? -1],
            Feature.MaxUtilisation => [requirements.MaxUtilisation],
            Feature.MinCapacity => network.Links.Select(link => link.MinCapacity),
            Feature.MaxCount => network.Links.SelectMany(link => link.Modules, (_, module) => module.MaxCount ?? -1.0),
            Feature.Weight => commodities.Select(each => each.Weight),
            Feature.UnmetCost => commodities.Select(each => each.UnmetCost ?? -1),
            Feature.Supplies =>
                commodities.SelectMany(each => each.Ends.SelectMany(end => new[] { end.Node, end.Amount }).Append(-1)),
            _ => null,
        };
        writer.Write(feature);
        if (numbers is not null)
        {
            WriteAll(writer, [.. numbers], writer.Write);
            return;
        }

        var field = Feature.FieldOf(feature);
        foreach (var value in field.ValuesIn(network))
            ModelCodec.Write(writer, field.Type, value);
    });

    /// <summary>Both hashes of a presolved network; null if presolve left it as it was.</summary>
    public static byte[]? OfPresolved(Presolve.PresolvedNetwork presolved) =>
        presolved.Reduced == presolved.Original ? null : [.. OfInstance(presolved.Reduced), .. OfModel(presolved.Reduced)];

    private static void WriteAll<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    private static byte[] Hash(Action<BinaryWriter> write) => Checksummed(Stream.Null, write);

    /// <summary>Writes to <paramref name="stream"/>, which stays open, and returns the SHA-256 of what was written.</summary>
    public static byte[] Checksummed(Stream stream, Action<BinaryWriter> write)
    {
        using var hash = SHA256.Create();
        var hashing = new CryptoStream(stream, hash, CryptoStreamMode.Write, leaveOpen: true);
        using (var writer = new BinaryWriter(new BufferedStream(hashing, 1 << 16)))
            write(writer);
        return hash.Hash!;
    }
}
