using System.Text;
using System.Text.Json;
using NetDesign.Cli.Output;

namespace NetDesign.Cli.Report;

/// <summary>The JSON that the page's scripts draw from. Nodes, links and commodities refer to each other by position.</summary>
internal static class ReportData
{
    /// <summary>The default encoder escapes angle brackets, so no name can close the script element that holds this.</summary>
    public static string ToJson(
        Network network, NetworkLayout layout, SolveResult result, List<ScenarioLoads> scenarios, DateTimeOffset? liveAt)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            if (liveAt is { } time)
                json.WriteNumber("liveAt", time.ToUnixTimeMilliseconds());
            json.WriteBoolean("hasDesign", result.Objective is not null);
            json.WriteBoolean("ring", layout.IsRing);
            json.WriteAll("nodes", network.Nodes.Zip(layout.Positions), node =>
            {
                json.WriteString("name", node.First.Name);
                json.WriteNumber("x", node.Second.X);
                json.WriteNumber("y", node.Second.Y);
            });
            WriteLinks(json, network, result);
            var routes = new ReportRoutes(network, result);
            routes.WriteTables(json);
            WriteScenarios(json, scenarios, routes);
            json.WriteAll("workers", result.Workers, worker =>
            {
                json.WriteString("name", worker.Name);
                json.WriteNumber("nodes", worker.Nodes);
                json.WriteNumber("utilisation", worker.Utilisation);
            });
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    private static void WriteLinks(Utf8JsonWriter json, Network network, SolveResult result)
    {
        var design = result.Links.ToDictionary(link => link.Id);
        json.WriteAll("links", network.Links, link =>
        {
            var built = design.GetValueOrDefault(link.Id);
            json.WriteString("id", link.Id);
            json.WriteNumber("from", link.From);
            json.WriteNumber("to", link.To);
            json.WriteBoolean("twoWay", link.IsTwoWay);
            json.WriteString("kind", KindOf(link, built));
            if (built is null && link.MaxModules != 0)
                json.WriteString("offer", OfferOf(link));
            if (built is null && link.ExistingCapacity == 0)
                return;
            json.WriteString("modules", Figures.Modules(built?.Modules ?? []));
            json.WriteNumber("price", BillOfMaterials.PriceOf(link, built));
            json.WriteNumber("capacity", built?.Capacity ?? link.ExistingCapacity);
            json.WriteNumber("load", built?.Load ?? 0);
            if (built?.WorstLoad is not { } worst)
                return;
            json.WriteNumber("worstLoad", worst);
            json.WriteString("worstScenario", built.WorstScenario);
        });
    }

    private static string KindOf(Link link, LinkResult? built) =>
        built?.Modules.Any(module => module.Count > 0) == true
            ? link.ExistingCapacity > 0 ? "upgraded" : "new"
            : link.ExistingCapacity > 0 ? "existing" : "unused";

    private static string OfferOf(Link link) =>
        string.Join("; ", link.Modules.Select(module => $"{Figures.Amount(module.Capacity)} for {Figures.Amount(module.Cost)}"))
        + (link.SetupCost > 0 && link.Modules.Count > 0 ? $"; setup {Figures.Amount(link.SetupCost)}" : "");

    private static void WriteScenarios(
        Utf8JsonWriter json, List<ScenarioLoads> scenarios, ReportRoutes routes) => json.WriteAll("scenarios", scenarios, each =>
    {
        json.WriteString("name", each.Scenario.Name);
        json.WriteNumber("table", each.Scenario.Table);
        json.WriteNumber("site", each.Scenario.FailedSite);
        json.WriteNumbers("failed", each.Scenario.FailedLinks);
        routes.WriteReroutes(json, each.Scenario);
        json.WriteAll("changes", each.Changes, change =>
        {
            json.WriteNumber("link", change.Link);
            json.WriteNumber("load", change.Load);
            json.WriteNumber("gain", change.Gain);
        });
    });

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<int> numbers)
    {
        json.WriteStartArray(name);
        foreach (var number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }

    public static void WriteAll<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
