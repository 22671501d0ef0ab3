using NetDesign.Verification;

namespace NetDesign.Formats.Results;

/// <summary>A table to write. A cell is a string, a number, or null for none.</summary>
internal sealed record PlanTable(string Name, string[] Header, IEnumerable<object?[]> Rows);

/// <summary>A verified result as tables, for CSV files and workbooks alike.</summary>
internal static class PlanTables
{
    /// <summary>Spreadsheets hold no more rows than this.</summary>
    private const int MostSheetRows = 1 << 20;

    /// <summary>The figures and the notes.</summary>
    public static PlanTable Summary(Network network, SolveResult result) => new("Summary", ["item", "value"],
        new object?[][]
        {
            ["total cost", result.Objective],
            ["capacity cost", result.CapacityCost],
            ["flow cost", result.FlowCost],
            ["cost of unmet demand", result.UnmetCost],
            ["fixed cost", network.ConstantCost > 0 ? network.ConstantCost : null],
            ["no plan costs less than", result.Bound],
            ["gap (%)", 100 * result.Gap],
            ["status", ResultFormat.NameOf(result.Status)],
        }.Where(row => row[1] is not null).Concat(result.Notes.Select(note => new object?[] { "note", note })));

    /// <summary>
    /// One row for each module size on each link, and one for each setup. The costs add up to the capacity cost.
    /// </summary>
    public static PlanTable Purchases(Network network, SolveResult result)
    {
        var links = network.Links.ToDictionary(link => link.Id);
        return new(
            "Purchases", ["link", "from", "to", "item", "module_capacity", "count", "cost"], result.Links.SelectMany(Orders));

        IEnumerable<object?[]> Orders(LinkResult built)
        {
            var link = links[built.Id];
            var sizes = built.Modules.Where(module => module.Count > 0).GroupBy(module => module.Capacity).ToList();
            foreach (var size in sizes)
            {
                var cost = Purchase.Of(link with { SetupCost = 0 }, size).Cost;
                yield return [built.Id, built.From, built.To, "module", size.Key, size.Sum(module => (double)module.Count), cost];
            }

            if (sizes.Count > 0 && link.SetupCost > 0)
                yield return [built.Id, built.From, built.To, "setup", null, null, link.SetupCost];
        }
    }

    /// <summary>One row for each link that has modules or load.</summary>
    public static PlanTable Links(Network network, SolveResult result)
    {
        var links = network.Links.ToDictionary(link => link.Id);
        var hasScenarios = result.Links.Any(link => link.WorstLoad is not null);
        string[] header = ["id", "from", "to", "modules", "existing_capacity", "capacity", "load", "capacity_cost"];
        return new("Links", hasScenarios ? [.. header, "worst_load", "worst_scenario"] : header, result.Links.Select(link =>
        {
            object?[] row =
            [
                link.Id, link.From, link.To,
                string.Join(
                    " + ", link.Modules.Select(module => FormattableString.Invariant($"{module.Count} x {module.Capacity}"))),
                links[link.Id].ExistingCapacity, link.Capacity, link.Load, Purchase.Of(links[link.Id], link.Modules).Cost,
            ];
            return hasScenarios ? [.. row, link.WorstLoad, link.WorstScenario] : row;
        }));
    }

    /// <summary>One row for each path.</summary>
    public static PlanTable Routes(Network network, SolveResult result) =>
        new("Routes", RouteHeader(network), RouteRows(network, 0, StartDesign.RoutesOf(network, result)));

    /// <summary>The same for every scenario. After a failure it lists the demands that move; the others keep their intact paths.</summary>
    public static PlanTable ScenarioRoutes(Network network, SolveResult result)
    {
        var routes = (StartDesign.ReroutesOf(network, result)?.Skip(1) ?? []).Prepend(StartDesign.RoutesOf(network, result));
        return new("Scenario routes", ["scenario", .. RouteHeader(network)], network.Scenarios.Zip(routes).SelectMany(
            each => RouteRows(network, each.First.Table, each.Second), object?[] (each, row) => [each.First.Name, .. row]));
    }

    /// <summary>The sheets of a plan's workbook.</summary>
    public static IEnumerable<PlanTable> All(Network network, SolveResult result)
    {
        PlanTable[] tables =
            [Summary(network, result), Purchases(network, result), Links(network, result), Routes(network, result)];
        var unserved = result.Unserved.Select(part => new object?[] { part.Commodity, part.Amount });
        if (network.Scenarios.Length > 1 && result.Routes.Count + result.Scenarios.Sum(each => (long)each.Routes.Count) < MostSheetRows)
            tables = [.. tables, ScenarioRoutes(network, result)];
        return result.Unserved.Count == 0 ? tables : [.. tables, new("Unserved", ["commodity", "amount"], unserved)];
    }

    private static bool HasLengths(Network network) => network.Links.Any(link => link.Length is not null);

    private static bool HasBackups(Network network) =>
        network.HasWholeRoutes && network.Tables.Any(table => table.Any(commodity => commodity.Protection == Protection.Dedicated));

    private static string[] RouteHeader(Network network) =>
    [
        "commodity", "from", "to", "amount", "sites", "links", .. HasLengths(network) ? ["length"] : Array.Empty<string>(),
        .. HasBackups(network) ? ["role"] : Array.Empty<string>(),
    ];

    private static IEnumerable<object?[]> RouteRows(Network network, int table, Route[] routes)
    {
        var (hasLengths, hasBackups, working) = (HasLengths(network), HasBackups(network), new HashSet<int>());
        foreach (var route in routes)
        {
            var commodity = network.Tables[table][route.Commodity];
            var nodes = new List<int> { route.Start ?? commodity.Origin };
            var links = Array.ConvertAll(route.Links, link => network.Links[link]);
            foreach (var link in links)
                nodes.Add(link.From == nodes[^1] ? link.To : link.From);
            var (sites, ids) = (nodes.ConvertAll(node => network.Nodes[node].Name), links.Select(link => link.Id));
            object?[] row = [commodity.Id, sites[0], sites[^1], route.Amount, string.Join(" > ", sites), string.Join(" > ", ids)];
            row = hasLengths ? [.. row, route.LengthIn(network)] : row;
            var role = commodity.Protection != Protection.Dedicated ? null
                : ResultFormat.NameOf(working.Add(route.Commodity) ? RouteRole.Working : RouteRole.Backup);
            yield return hasBackups ? [.. row, role] : row;
        }
    }
}
