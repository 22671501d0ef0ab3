using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Formats.Classic;

/// <summary>Reads the rows of a std file, where each link lists its commodities with their unit costs and limits.</summary>
internal static class StdReader
{
    public static readonly string[] LinkFields = ["from", "to", "fixed_cost", "capacity", "count"];
    private static readonly string[] TermFields = ["commodity", "unit_cost", "limit"];
    private static readonly string[] SupplyFields = ["commodity", "node", "supply"];

    public static NetworkParts Read(ClassicReader file)
    {
        var links = new List<ListedLink>();
        for (var index = 0; index < file.LinkCount; index++)
            links.Add(ReadLink(file, index));
        var commodities = ReadCommodities(file);
        var totalDemand = commodities.Sum(commodity => commodity.Amount);

        // The full tables are made one link at a time, and only once the whole file has proved sound.
        return new NetworkParts(file.Nodes, links.Select((link, index) => ToLink(link, index, commodities, totalDemand)), commodities);
    }

    private static ListedLink ReadLink(ClassicReader file, int index)
    {
        var row = file.Row("link", index, file.LinkCount, LinkFields);
        var link = new ListedLink(
            row[0].Position("node", file.NodeCount), row[1].Position("node", file.NodeCount),
            row[2].Quantity("fixed cost"), Unlimited(row[3].Number("capacity")), []);
        var count = row[4].Count("number of commodities");
        if (count > file.CommodityCount)
            throw file.Place.Error($"the link lists {count} commodities, but the header has {file.CommodityCount}");
        var (listed, what) = (new HashSet<int>(), $"link {index + 1}'s commodity");
        for (var term = 0; term < count; term++)
        {
            row = file.Row(what, term, count, TermFields);
            var commodity = row[0].Position("commodity", file.CommodityCount);
            if (!listed.Add(commodity))
                throw file.Place.Error($"link {index + 1} lists commodity {commodity + 1} twice");
            link.Terms.Add((commodity, row[1].Quantity("unit cost"), Unlimited(row[2].Number("limit"))));
        }

        return link;
    }

    private static List<Commodity> ReadCommodities(ClassicReader file)
    {
        Dictionary<int, End> origins = [], destinations = [], idle = [];
        while (file.RowOrEnd("a supply", 0, 0, SupplyFields) is { } row)
        {
            var commodity = row[0].Position("commodity", file.CommodityCount);
            var end = new End(row[1].Position("node", file.NodeCount), row[2].Number("supply"), file.Place);
            if (end.Supply == 0)
                idle.TryAdd(commodity, end);
            else if (!(end.Supply > 0 ? origins : destinations).TryAdd(commodity, end))
                throw file.Place.Error($"surplus row: commodity {commodity + 1} has a second {(end.Supply > 0 ? "origin" : "destination")}");
        }

        var commodities = new List<Commodity>();
        for (var index = 0; index < file.CommodityCount; index++)
        {
            var (origin, destination) = (origins.GetValueOrDefault(index), destinations.GetValueOrDefault(index));
            if (origin is null && destination is null)
                origin = destination = idle.GetValueOrDefault(index);
            if (origin is null || destination is null)
                throw file.Place.Error($"the file ends without the {(origin is null ? "origin" : "destination")} of commodity {index + 1}");
            if (origin.Supply != -destination.Supply)
            {
                throw destination.Place.Error(
                    Invariant($"commodity {index + 1} has a supply of {origin.Supply} but a demand of {-destination.Supply}"));
            }

            commodities.Add(new Commodity(Names.OfPosition(index), origin.Node, destination.Node, origin.Supply));
        }

        return commodities;
    }

    private static Link ToLink(ListedLink link, int index, List<Commodity> commodities, double totalDemand)
    {
        var capacity = double.IsFinite(link.Capacity) ? link.Capacity : totalDemand;
        var (costs, limits) = (new double[commodities.Count], new double[commodities.Count]);
        foreach (var (commodity, unitCost, limit) in link.Terms)
        {
            costs[commodity] = unitCost;
            limits[commodity] = limit >= Math.Min(commodities[commodity].Amount, capacity) ? double.PositiveInfinity : limit;
        }

        // One cost for all lets the solver aggregate commodities.
        var shared = link.Terms.All(term => term.UnitCost == link.Terms[0].UnitCost);
        return new Link(Names.OfPosition(index), link.From, link.To, [new ModuleType(capacity, link.FixedCost)])
        {
            UnitCost = shared ? link.Terms.FirstOrDefault().UnitCost : 0,
            CommodityCosts = shared ? null : costs,
            CommodityLimits = limits.All(double.IsPositiveInfinity) ? null : limits,
        };
    }

    private static double Unlimited(double value) => value < 0 ? double.PositiveInfinity : value;

    private sealed record ListedLink(int From, int To, double FixedCost, double Capacity, List<(int Commodity, double UnitCost, double Limit)> Terms);

    private sealed record End(int Node, double Supply, Place Place);
}
