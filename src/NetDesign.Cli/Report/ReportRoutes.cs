using System.Text.Json;

namespace NetDesign.Cli.Report;

/// <summary>The demands and their routes, as part of the page's <see cref="ReportData"/>.</summary>
internal sealed class ReportRoutes(Network network, SolveResult result)
{
    private readonly Dictionary<string, int> links = network.Links.Index().ToDictionary(link => link.Item.Id, link => link.Index);
    private readonly Dictionary<string, int> nodes = network.Nodes.Index().ToDictionary(node => node.Item.Name, node => node.Index);

    private readonly ILookup<(int Table, string? Failure), ScenarioResult> stated =
        result.Scenarios.ToLookup(scenario => (scenario.Table, scenario.Failure));

    /// <summary>Each demand table's commodities, with the routes that they take while nothing has failed.</summary>
    public void WriteTables(Utf8JsonWriter json) => json.WriteAll("tables", network.Tables.Index(), table =>
    {
        var routes = (table.Index == 0 ? result.Routes : RoutesOf(table.Index, null)).ToLookup(route => route.Commodity);
        var unserved = (table.Index == 0 ? result.Unserved : []).ToLookup(part => part.Commodity, part => part.Amount);
        var shown = table.Item.Where(commodity => routes.Contains(commodity.Id) || unserved.Contains(commodity.Id));
        json.WriteAll("commodities", shown, commodity =>
        {
            json.WriteString("id", commodity.Id);
            json.WriteNumbers("origins", commodity.Ends.Where(end => end.Amount > 0).Select(end => end.Node));
            json.WriteNumbers("destinations", commodity.Ends.Where(end => end.Amount < 0).Select(end => end.Node));
            if (unserved.Contains(commodity.Id))
                json.WriteNumber("unserved", unserved[commodity.Id].Sum());
            if (commodity.Protection == Protection.None)
                json.WriteBoolean("unprotected", true);
            json.WriteNumber("amount", commodity.Amount);
            Write(json, routes[commodity.Id]);
        });
    });

    /// <summary>The commodities that have routes of their own after a failure. All others keep their table's.</summary>
    public void WriteReroutes(Utf8JsonWriter json, Scenario scenario)
    {
        var routes = scenario.Failure is null ? [] : RoutesOf(scenario.Table, scenario.Failure);
        json.WriteAll("reroutes", routes.GroupBy(route => route.Commodity), own =>
        {
            json.WriteString("id", own.Key);
            Write(json, own);
        });
    }

    private IEnumerable<RouteResult> RoutesOf(int table, string? failure) =>
        stated[(table, failure)].SelectMany(scenario => scenario.Routes);

    // A saved result may list a path twice. A route without a start begins at its commodity's only origin.
    private void Write(Utf8JsonWriter json, IEnumerable<RouteResult> routes) => json.WriteAll("routes", routes.Merged(), route =>
    {
        json.WriteNumber("amount", route.Amount);
        if (route.From is not null)
            json.WriteNumber("start", nodes[route.From]);
        json.WriteNumbers("links", route.Links.Select(id => links[id]));
    });
}
