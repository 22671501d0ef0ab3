using System.Text.Json.Nodes;

namespace NetDesign.Tests;

/// <summary>The final routes, <c>--keep</c>, today's network and GeoJSON, as a user meets them.</summary>
public sealed class FinalRouteTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Free_flow_takes_the_short_path_or_is_spread_on_request()
    {
        var shortest = await JsonAsync("solve", "route-ignores-km");
        var balanced = await JsonAsync("solve", "route-ignores-km", "--prefer", "balanced");
        var today = await JsonAsync("assess", "route-ignores-km");

        Assert.Equal([(100, 200)], AmountsAndLengths(shortest));
        Assert.Equal("sea", (string)Assert.Single(shortest["idleLinks"].AsArray())["id"]);
        Assert.Equal([(50, 200), (50, 2000)], AmountsAndLengths(balanced));
        Assert.Equal([(100, 200)], AmountsAndLengths(today["scenarios"][0]));
        Assert.Equal(2, (double)today["headroom"]);
    }

    [Fact]
    public async Task A_failure_is_restored_over_the_short_path_and_exported()
    {
        var (plan, page) = (folder.PathOf("plan.json"), folder.PathOf("plan.html"));
        var solved = await RunAsync("solve", "failure-ignores-length", "--survive", "links", "--output", plan, "--report", page);
        var exported = await RunAsync("export", "failure-ignores-length", plan, "--scenario-routes", "-");

        Assert.All([solved.Output, File.ReadAllText(page)], text => Assert.Contains("Untouched traffic must move in 0 of 6 failures", text));
        Assert.Equal(
            "scenario,commodity,from,to,amount,sites,links,length\nintact,1,A,C,10,A > C,ac,50\nlink ac,1,A,C,10,A > B > D > C,ab > bd > dc,90\n",
            exported.Output);
    }

    [Fact]
    public async Task A_kept_plan_is_recorded_for_the_other_commands_and_drawn()
    {
        var (first, second) = (folder.PathOf("first.json"), folder.PathOf("second.json"));
        var sites = folder.Write("sites.csv", "name,latitude,longitude\nA,-18,178\nB,-17,179\nC,-14,-178\n");
        await RunAsync("solve", "route-ignores-km", "--scale-demand", "2.15", "--output", first);
        await RunAsync("solve", "route-ignores-km", "--scale-demand", "2.25", "--keep", first, "--output", second);
        var map = await RunAsync("export", "route-ignores-km", second, "--sites", sites, "--geojson", "-");
        var unplaced = await RunAsync("export", "route-ignores-km", second, "--geojson", "-");

        // Exporting verifies the result first. Of the three modules on the direct link, two were there.
        Assert.Equal([200, 100], new[] { first, second }.Select(path => ResultFile.Read(path).Objective.Value));
        var sea = JsonNode.Parse(map.Output)["features"].AsArray().Single(feature => (string)feature["properties"]["id"] == "sea");
        Assert.Equal((130, 125), ((int)sea["properties"]["capacity"], (int)sea["properties"]["load"]));
        Assert.Equal("[[[178,-18],[180,-16]],[[-180,-16],[-178,-14]]]", sea["geometry"]["coordinates"].ToJsonString());
        Assert.Equal(2, unplaced.ExitCode);
        Assert.Contains("'A' has none", unplaced.Error);
    }

    private static IEnumerable<(double, double)> AmountsAndLengths(JsonNode owner) =>
        owner["routes"].AsArray().Select(route => ((double)route["amount"], (double)route["length"])).Order();

    private static async Task<JsonNode> JsonAsync(string command, string name, params string[] more) =>
        JsonNode.Parse((await RunAsync(command, name, [.. more, "--output", "-"])).Output);

    private static Task<CliResult> RunAsync(string command, string name, params string[] more) =>
        CliProcess.RunAsync([command, $"tests/cases/{name}/links.csv", .. more, "--demands", $"tests/cases/{name}/demands.csv"]);
}
