using NetDesign.Cli.Report;
using PuppeteerSharp;
using Serilog.Core;
using static NetDesign.Tests.ReportBrowser;

namespace NetDesign.Tests;

/// <summary>The report under a reader's mouse and keys. The tests share one browser, since it is slow to start.</summary>
public sealed class ReportUseTests(ReportUseTests.SharedBrowser shared) : IClassFixture<ReportUseTests.SharedBrowser>, IDisposable
{
    private const string Direct = "Berlin → Leipzig", Detour = "Berlin → Łódź → Leipzig";

    // Three sites in a ring, and München on a spur from Leipzig that is never built.
    private static readonly Network Ring = new Network(
        [new("Berlin"), new("Leipzig"), new("Łódź"), new("München")],
        [TwoWay("direct", 0, 1), TwoWay("east", 0, 2), TwoWay("back", 2, 1), TwoWay("spur", 1, 3)],
        [new("far", 0, 2, 1), new("main", 0, 1, 8)]).WithRequirements(new() { Survive = Survivability.Links });

    private static readonly SolveResult Protected = ResultOf(
        Ring,
        [new(0, 1, [1]), new(1, 8, [0])],
        [[], [new(1, 5, [1, 2]), new(1, 3, [1, 2])], [new(0, 1, [0, 2])], [], []]);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_failure_and_then_a_demand_show_the_rerouted_path()
    {
        var page = await OpenAsync(Ring, Protected);
        Assert.Equal([Direct, "Berlin → Łódź"], await PathsAsync(page));

        await page.SelectAsync("#scenario", "link direct");
        await page.ClickAsync("#routes tbody tr");

        await AssertReroutedAsync(page);
        Assert.Equal(["main"], await EachAsync(page, "#commodity optgroup[label=Rerouted] option", "e.value"));

        await page.SelectAsync("#scenario", "link east");
        Assert.Equal([$"8 on {Direct}", "The failure does not move it."], (await TextsAsync(page, "#chosen p"))[1..]);
    }

    [Fact]
    public async Task The_keyboard_alone_finds_the_rerouted_path_and_Escape_clears_the_choice()
    {
        var page = await OpenAsync(Ring, Protected);

        await TabToAsync(page, "#scenario");
        await PressAsync(page, "ArrowDown", "ArrowDown", "Tab", "ArrowDown");
        await AssertReroutedAsync(page);

        await PressAsync(page, "Escape");
        Assert.Empty(await TextsAsync(page, "#chosen p, #map .route, #map .failed"));
        Assert.Equal([Direct, "Berlin → Łódź"], await PathsAsync(page));
    }

    [Fact]
    public async Task A_further_table_has_its_own_demands_and_a_failed_site_drops_those_that_end_there()
    {
        var network = new Network(Ring.Nodes, Ring.Links, [new("day", 0, 1, 8)])
            .WithRequirements(new() { Survive = Survivability.Sites, MoreDemands = [new("night", [new("backup", 2, 1, 3)])] });
        var reroutes = network.Scenarios.Select(each => each.Name == "night: intact" ? [new(0, 3, [2])] : Array.Empty<Route>());
        var page = await OpenAsync(network, ResultOf(network, [new(0, 8, [0])], [.. reroutes]));

        await page.SelectAsync("#scenario", "night: site Berlin");
        Assert.Equal(["backup|Łódź → Leipzig|Łódź → Leipzig|3|100%|1|"], await RowsAsync(page, "#routes tbody"));
        await page.SelectAsync("#scenario", "site Berlin");
        Assert.Equal([$"day|{Direct}|–|0|0%|0|dropped"], await RowsAsync(page, "#routes tbody"));
    }

    [Fact]
    public async Task Keys_move_the_map_and_choose_a_site_and_a_chosen_link_comes_into_view()
    {
        var page = await OpenAsync(Ring, Protected);
        await TabToAsync(page, "#map");
        var before = await SiteAsync(page, 3);
        await PressAsync(page, "ArrowRight");
        Assert.InRange((await SiteAsync(page, 3))[0] - before[0], -41, -39);

        // Steer München under the cross in the middle.
        var middle = await page.EvaluateExpressionAsync<double[]>(
            "(box => [box.x + box.width / 2, box.y + box.height / 2])(document.getElementById('map').getBoundingClientRect())");
        var at = await SiteAsync(page, 3);
        foreach (var (off, more, less) in new[] { (at[0] - middle[0], "ArrowRight", "ArrowLeft"), (at[1] - middle[1], "ArrowDown", "ArrowUp") })
            await PressAsync(page, [.. Enumerable.Repeat(off > 0 ? more : less, (int)Math.Round(Math.Abs(off) / 40))]);
        await PressAsync(page, "Enter", "+", "+", "+", "+");
        Assert.Equal(["Site München"], await TextsAsync(page, "#chosen-title"));
        Assert.Equal(["München"], await TextsAsync(page, "#map .node"));

        await TabToAsync(page, "#links tbody tr");
        await PressAsync(page, "ArrowDown", "Enter");
        Assert.Equal(["Link east"], await TextsAsync(page, "#chosen-title"));
        Assert.Equal(["Berlin", "Łódź"], (await TextsAsync(page, "#map .node.end")).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task An_unused_link_is_found_by_a_click_beside_it_and_by_the_filter_also_without_a_design()
    {
        foreach (var result in new[] { Protected, new() { Status = SolveStatus.Infeasible, Bound = double.PositiveInfinity } })
        {
            var page = await OpenAsync(Ring, result);
            var (a, b) = (await SiteAsync(page, 1), await SiteAsync(page, 3));
            var aside = 8 / double.Hypot(b[0] - a[0], b[1] - a[1]);
            await page.Mouse.ClickAsync(
                (decimal)((a[0] + b[0]) / 2 - aside * (b[1] - a[1])), (decimal)((a[1] + b[1]) / 2 + aside * (b[0] - a[0])));
            Assert.Equal(["Leipzig – München: unused", "On offer: 10 for 1."], await TextsAsync(page, "#chosen p"));

            await page.TypeAsync("#links-filter", "munchen");
            Assert.Equal(["spur"], await TextsAsync(page, "#links tbody td:first-child"));
        }
    }

    [Fact]
    public async Task A_filter_takes_words_in_any_order_and_without_accents()
    {
        var page = await OpenAsync(Ring, Protected);
        (string Typed, string Found)[] cases =
        [
            ("Berlin Leipzig", "direct"), (" leipzig  BERLIN", "direct"), ("Leipzig-Berlin", "direct"), ("lodz berlin", "east"),
            ("Muenchen", "spur"), ("Łódź", "east back"), ("Berlin München", ""),
        ];
        foreach (var (typed, found) in cases)
        {
            await page.EvaluateFunctionAsync(
                "text => Object.assign(document.getElementById('links-filter'), { value: text }).dispatchEvent(new Event('input'))", typed);
            Assert.Equal(found, string.Join(' ', await TextsAsync(page, "#links tbody td:first-child")));
        }
    }

    [Fact]
    public async Task The_keyboard_keeps_its_place_over_Show_more_and_a_reload()
    {
        var demands = Enumerable.Range(0, 210).ToList();
        var network = new Network(Ring.Nodes, Ring.Links, demands.Select(each => new Commodity($"d{each}", 0, 1, 1)));
        var result = ResultOf(network, [.. demands.Select(each => new Route(each, 1, [0]))], null);
        var report = new ReportFile(folder.PathOf("live.html"), network, "links.csv");
        report.Update(result, Logger.None);
        var page = await (await shared.Browser).NewPageAsync();
        await page.EvaluateExpressionOnNewDocumentAsync("window.now = Date.now(); Date.now = () => window.now;");
        await page.GoToAsync(new Uri(folder.PathOf("live.html")).AbsoluteUri);

        await TabToAsync(page, "#routes .more");
        await PressAsync(page, "Enter", "ArrowDown");
        Assert.Equal(["d201"], await TextsAsync(page, "tr:focus td:first-child"));

        report.Write(result);
        await page.EvaluateExpressionAsync("window.now += 60000");
        await page.WaitForSelectorAsync("body:not(.live) #routes tr");
        Assert.Equal(["d201"], await TextsAsync(page, "tr:focus td:first-child"));
    }

    [Theory]
    [InlineData(128e6)]
    [InlineData(9.87e14)]
    public async Task The_chart_has_room_for_long_labels(double cost)
    {
        var page = await OpenAsync(Ring, Protected with { Objective = cost, Bound = 0.9 * cost, Seconds = 2, History = [new(1, 0.8 * cost, cost)] });

        var margins = await page.EvaluateExpressionAsync<double[]>("""
            [...document.querySelectorAll("#chart text")].filter(label => label.textContent.length > 10)
              .map(label => label.getBoundingClientRect().left - label.ownerSVGElement.getBoundingClientRect().left)
            """);
        Assert.InRange(margins.Min(), 0, 60);
    }

    [Fact]
    public void Equal_paths_of_one_demand_are_merged_in_the_result()
    {
        Route[] routes = [new(1, 2, [0]), new(0, 1, [0, 2]), new(1, 1, [1, 2]), new(1, 5, [0])];

        var result = ResultOf(new Network(Ring.Nodes, Ring.Links, Ring.Commodities), routes, null);

        Assert.Equal(
            ["far 1 direct,back", "main 7 direct", "main 1 east,back"],
            result.Routes.Select(route => $"{route.Commodity} {route.Amount} {string.Join(',', route.Links)}"));
        Assert.Equal(8, Assert.Single(Protected.Scenarios[1].Routes).Amount);
    }

    private static Link TwoWay(string id, int from, int to) => new(id, from, to, [new(10, 1)]) { Direction = LinkDirection.Undirected };

    private static SolveResult ResultOf(Network network, Route[] routes, Route[][] reroutes) =>
        new SolveResult { Status = SolveStatus.TimeLimit, Bound = 1 }.WithDesign(network, DesignChecker.Fit(network, routes, reroutes, out _));

    private static async Task AssertReroutedAsync(IPage page)
    {
        Assert.Equal(["link direct", "main"], await EachAsync(page, "#scenario, #commodity", "e.value"));
        Assert.Equal(
            ["✕ Berlin – Leipzig is down", $"8 on {Detour}", "Before the failure:", $"8 on {Direct}"], await TextsAsync(page, "#chosen p"));
        Assert.Equal(2, (await TextsAsync(page, "#map .route")).Length);
        Assert.Single(await TextsAsync(page, "#map .failed"));
        Assert.Equal($"main|{Direct}|{Detour}|8|100%|2|rerouted", (await RowsAsync(page, "#routes tbody"))[0]);
    }

    private static Task<string[]> PathsAsync(IPage page) => TextsAsync(page, "#routes td:nth-child(3)");

    /// <summary>Where a site stands in the window.</summary>
    private static Task<double[]> SiteAsync(IPage page, int node) => page.EvaluateExpressionAsync<double[]>(
        $"(box => [box.x + box.width / 2, box.y + box.height / 2])(document.querySelector('[data-node=\"{node}\"] circle').getBoundingClientRect())");

    private static async Task PressAsync(IPage page, params string[] keys)
    {
        foreach (var key in keys)
            await page.Keyboard.PressAsync(key);
    }

    private static async Task TabToAsync(IPage page, string selector)
    {
        for (var presses = 0; (await TextsAsync(page, $"{selector}:focus")).Length == 0; presses++)
        {
            Assert.True(presses < 60, $"The Tab key does not reach {selector}.");
            await page.Keyboard.PressAsync("Tab");
        }
    }

    private async Task<IPage> OpenAsync(Network network, SolveResult result) =>
        await ReportBrowser.OpenAsync(await shared.Browser, folder, network, result);

    public sealed class SharedBrowser : IAsyncDisposable
    {
        private Task<IBrowser> launched;

        public Task<IBrowser> Browser => launched ??= LaunchBrowserAsync();

        public async ValueTask DisposeAsync()
        {
            if (launched is { IsCompletedSuccessfully: true })
                await (await launched).DisposeAsync();
        }
    }
}
