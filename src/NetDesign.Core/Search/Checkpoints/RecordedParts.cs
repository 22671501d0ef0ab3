using NetDesign.Formats;
using static System.FormattableString;

namespace NetDesign.Search.Checkpoints;

/// <summary>
/// A digest for each part of a network, so that a refusal can say which part has changed. Whether a checkpoint is refused is
/// for the fingerprints to say. The names are keys in the file, and a part that either side lacks is passed over.
/// </summary>
internal static class RecordedParts
{
    private const string Direction = "--direction", MaxModules = "--max-modules", Order = "order", Unlimited = "none";

    public static Dictionary<string, string> Of(Network network) => Parts(network).ToDictionary();

    /// <summary>Names the first difference. Null if the checkpoint does not say, or no digest shows one.</summary>
    public static string? Difference(Dictionary<string, string>? recorded, Network network)
    {
        // A later part includes what the earlier ones hold, so only the first difference is sure to be one of its own.
        foreach (var (name, now) in Parts(network))
        {
            if (recorded?.GetValueOrDefault(name) is not { } then || then == now)
                continue;
            return name switch
            {
                Direction or MaxModules =>
                    $"the checkpoint has other model options: it was written with {Flag(name, then)}, and this run has {Flag(name, now)}",
                Order => "the checkpoint has the same sites, links and demands in another order. The order of the rows counts, "
                    + "because the search knows them by position; put them back as they were",
                _ => $"the checkpoint is of another instance: it differs in {name}",
            };
        }

        return null;
    }

    private static string Flag(string name, string value) => value == Unlimited ? $"no {name}" : $"{name} {value}";

    /// <summary>A row is known by its ends, since its id may be its position. Only the last two digests depend on the order.</summary>
    private static IEnumerable<(string Name, string Value)> Parts(Network network)
    {
        var (sites, links, demands) = (network.Nodes.Select(site => Mix(site.Name)).ToArray(), network.Links, network.Commodities);
        ulong Ends(int from, int to) => Mix(Mix(0, sites[from]), sites[to]);
        string OfLinks(Func<Link, IEnumerable<double>> numbers) => Sum(links.Select(link => Mix(Ends(link.From, link.To), numbers(link))));
        string OfDemands(Func<Commodity, double> number) => Sum(demands.Select(each => Mix(Ends(each.Origin, each.Destination), [number(each)])));

        yield return ("the sites or their names", Sum(sites));
        yield return ("which sites the links join", OfLinks(_ => []));
        yield return ("which sites the demands join", OfDemands(_ => 0));
        yield return ("the demands' amounts", OfDemands(demand => demand.Amount));

        // Where all links agree, the value is most likely an option's.
        if (links.Select(link => link.Direction).Distinct().ToList() is [var direction])
            yield return (Direction, TableSettings.Directions.First(name => name.Value == direction).Key);
        yield return ("the links' directions (direction, --direction or --model)", OfLinks(link => [(int)link.Direction]));
        if (links.Select(link => link.MaxModules).Distinct().ToList() is [var most])
            yield return (MaxModules, most is null ? Unlimited : Invariant($"{most}"));
        yield return ("the most modules on a link (max_modules, --max-modules or --model)", OfLinks(link => [link.MaxModules ?? -1]));
        yield return ("the modules' capacities", OfLinks(link => link.Modules.Select(module => module.Capacity).Order()));
        yield return ("the modules' costs", OfLinks(link => link.Modules.OrderBy(module => (module.Capacity, module.Cost)).Select(module => module.Cost)));
        yield return ("the links' existing capacity", OfLinks(link => [link.ExistingCapacity]));
        yield return ("the links' setup costs", OfLinks(link => [link.SetupCost]));
        yield return ("the links' unit costs", OfLinks(link => [link.UnitCost]));
        yield return ("the cost that every design pays", Invariant($"{network.ConstantCost}"));

        var rows = links.Select(link => Mix(Ends(link.From, link.To), link.Modules.SelectMany(module => new[] { module.Capacity, module.Cost })))
            .Concat(demands.Select(demand => Mix(Ends(demand.Origin, demand.Destination), [demand.Amount])));
        yield return (Order, Sum([sites.Concat(rows).Aggregate(0UL, Mix)]));
        var ids = links.Select(link => link.Id).Concat(demands.Select(demand => demand.Id));
        yield return ("the ids of the links or demands, or the order of rows that differ in little else", Sum([ids.Select(Mix).Aggregate(0UL, Mix)]));
    }

    private static string Sum(IEnumerable<ulong> rows) => Invariant($"{rows.Aggregate(0UL, (sum, row) => unchecked(sum + row)):x}");

    private static ulong Mix(string text) => text.Aggregate(0UL, (hash, letter) => Mix(hash, letter));

    private static ulong Mix(ulong hash, IEnumerable<double> numbers) => numbers.Select(BitConverter.DoubleToUInt64Bits).Aggregate(hash, Mix);

    /// <summary>A quick hash that is the same in every process, which .NET's own is not. A collision costs only a vaguer message.</summary>
    private static ulong Mix(ulong hash, ulong value)
    {
        const ulong odd = 0x9E3779B97F4A7C15;
        hash = unchecked((hash + 1) * odd + value);
        hash = unchecked((hash ^ (hash >> 32)) * odd);
        return hash ^ (hash >> 29);
    }
}
