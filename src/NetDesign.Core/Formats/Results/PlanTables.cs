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
        if (network.Timeline is not null)
            return ByPeriod(network, result, Purchases);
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
        if (network.Timeline is not null)
            return ByPeriod(network, result, Links);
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
    public static PlanTable Routes(Network network, SolveResult result) => network.Timeline is not null
        ? ByPeriod(network, result, Routes)
        : new("Routes", RouteHeader(network), RouteRows(network, 0, StartDesign.RoutesOf(network, result)));

    /// <summary>The same for every scenario. After a failure it lists the demands that move; the others keep their intact paths.</summary>
    public static PlanTable ScenarioRoutes(Network network, SolveResult result)
    {
        if (network.Timeline is not null)
            return ByPeriod(network, result, ScenarioRoutes);
        var routes = (StartDesign.ReroutesOf(network, result)?.Skip(1) ?? []).Prepend(StartDesign.RoutesOf(network, result));
        return new("Scenario routes", ["scenario", .. RouteHeader(network)], network.Scenarios.Zip(routes).SelectMany(
            each => RouteRows(network, each.First.Table, each.Second), object?[] (each, row) => [each.First.Name, .. row]));
    }

    /// <summary>The sheets of a plan's workbook.</summary>
    public static IEnumerable<PlanTable> All(Network network, SolveResult result)
    {
        PlanTable[] tables =
            [Summary(network, result), Purchases(network, result), Links(network, result), Routes(network, result)];
        var copies = Math.Max(1, result.Periods.Count);
        if (network.Timeline is not null)
            tables = [tables[0], Periods(network, result), .. tables[1..]];
        if (network.Scenarios.Length > 1 && copies * (result.Routes.Count + result.Scenarios.Sum(each => (long)each.Routes.Count)) < MostSheetRows)
            tables = [.. tables, ScenarioRoutes(network, result)];
        return result.Unserved.Count + result.Periods.Sum(period => period.Unserved.Count) == 0 ? tables : [.. tables, Unserved(network, result)];
    }

    private static PlanTable Unserved(Network network, SolveResult result) => network.Timeline is not null
        ? ByPeriod(network, result, Unserved)
        : new("Unserved", ["commodity", "amount"], result.Unserved.Select(part => new object?[] { part.Commodity, part.Amount }));

    /// <summary>Each period's undiscounted costs, and what they count in the total.</summary>
    private static PlanTable Periods(Network network, SolveResult result) => new(
        "Periods", ["period", "budget", "capacity_cost", "flow_cost", "unmet_cost", "discount_factor", "discounted_cost"],
        result.Periods.Zip(network.Timeline!.Periods, network.Timeline.Discounts).Select(object?[] (each) =>
        [
            each.First.Name, each.Second.Budget, each.First.CapacityCost, each.First.FlowCost, each.First.UnmetCost, each.Third,
            each.Third * each.First.AsResult().Objective,
        ]));

    /// <summary>The rows of a table for one period after another, with the period's name in front.</summary>
    private static PlanTable ByPeriod(Network network, SolveResult result, Func<Network, SolveResult, PlanTable> table)
    {
        var parts = PeriodView.Of(network, result).Select(view => (view.Period.Name, Table: table(view.Network, view.Result))).ToList();
        var (name, header, _) = parts.MaxBy(part => part.Table.Header.Length).Table;
        return new(name, ["period", .. header], parts.SelectMany(part => part.Table.Rows, object?[] (part, row) => [part.Name, .. row]));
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
