using NetDesign.Cli.Report;
using PuppeteerSharp;
using Serilog.Core;
using static NetDesign.Tests.ReportBrowser;

namespace NetDesign.Tests;

public sealed class ReportTests : IDisposable
{
    private const string Markup = "</script><img src=x onerror=\"document.title='hit'\">{{data}}&amp;";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task In_a_browser_the_page_shows_routes_sorts_keeps_names_as_text_and_follows_the_run()
    {
        var network = new NetworkBuilder()
            .AddLink("first", "A", Markup, [new(10, 20)])
            .AddLink("second", "C", Markup, [new(5, 30)], direction: LinkDirection.Undirected)
            .AddCommodity("short", "A", Markup, 5).AddCommodity(Markup, "A", "C", 4).Build();
        var result = new SolveResult
        {
            Status = SolveStatus.TimeLimit,
            Objective = 50,
            Bound = 40,
            Seconds = 2,
            Links = [new("first", "A", Markup, [new(10, 1)], 10, 9), new("second", "C", Markup, [new(5, 1)], 5, 4)],
            Routes = [new("short", 5, ["first"]), new(Markup, 4, ["first", "second"])],
            History = [new(1, 39, null), new(2, 40, 50)],
            Workers = [new(Markup, 3, 0.5)],
            Notes = [Markup],
        };
        var path = folder.PathOf("report.html");
        var report = new ReportFile(path, network, "<b>.dow");
        report.Update(result, Logger.None);

        await using var browser = await LaunchBrowserAsync();
        var page = await browser.NewPageAsync();
        page.DefaultTimeout = (int)CliProcess.Deadline.TotalMilliseconds;
        List<string> problems = [];
        page.PageError += (_, error) => problems.Add(error.Message);
        page.Request += (_, sent) => problems.AddRange(sent.Request.IsNavigationRequest ? [] : [sent.Request.Url]);

        // With the clock held, the page waits for the test before it reloads.
        await page.EvaluateExpressionOnNewDocumentAsync("window.now = Date.now(); Date.now = () => window.now;");
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        Task<string[]> Texts(string selector) => TextsAsync(page, selector);

        Assert.Equal(["<b>.dow", "Running", Markup], await Texts("h1, #status, #notes li"));
        Assert.Contains("at most 10 (20.00%) could be saved", Assert.Single(await Texts("#explanation")));
        Assert.Equal(["headline", "search", "plan"], await IdsAsync(page, "#headline, #plan, #search"));
        Assert.NotEmpty(await Texts("#chart polyline[style*='rgb(53,132,204)']"));
        Assert.NotEmpty(await Texts("#chart polyline[style*='rgb(217,98,43)']"));
        Assert.Equal([Markup, "3", "50%"], await Texts("#workers td"));
        Assert.Equal(2, (await Texts("#map .link")).Length);
        Assert.Empty(await Texts("img, #map .route"));

        await page.ClickAsync("#links th:nth-child(5) button");
        await page.ClickAsync("#links th:nth-child(5) button");
        await page.SelectAsync("#commodity", Markup);
        report.Write(result with { Status = SolveStatus.Optimal, Bound = 50 });
        await page.EvaluateExpressionAsync("window.now += 60000");
        await page.WaitForSelectorAsync("body:has(#status.good) #chosen p");

        Assert.Equal(["Optimal"], await Texts("#status"));
        Assert.Equal(["headline", "plan", "search"], await IdsAsync(page, "#headline, #plan, #search"));
        Assert.Equal(["20", "30", "50"], await Texts("#links td:nth-child(5)"));
        Assert.Equal([$"4 on A \u2192 {Markup} \u2192 C"], await Texts("#chosen p"));
        Assert.Equal(2, (await Texts("#map .route")).Length);
        Assert.Empty(problems);
    }

    [Fact]
    public async Task The_page_tells_four_kinds_of_link_apart_adds_up_the_bill_and_suits_a_phone_and_the_dark()
    {
        var far = "A place with a very long name indeed, Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch";
        ModuleType[] offer = [new(10, 20), new(40, 50)];
        var network = new Network(
            [new("A"), new("B"), new("C"), new(far)],
            [
                new("dug", 0, 1, offer) { SetupCost = 1000, UnitCost = 1 },
                new("lit", 1, 2, offer) { ExistingCapacity = 20 },
                new("old", 2, 3, offer) { ExistingCapacity = 90 },
                new("idle", 0, 3, offer) { SetupCost = 9000 },
            ],
            [new("all", 0, 3, 45)]);
        var result = new SolveResult
        {
            Status = SolveStatus.TimeLimit,
            Objective = 1175,
            Bound = 1000,
            Links = [new("dug", "A", "B", [new(10, 1), new(40, 1)], 50, 45), new(
                "lit", "B", "C", [new(10, 3)], 50, 45), new("old", "C", far, [], 90, 45)],
            Routes = [new("all", 45, ["dug", "lit", "old"])],
        };
        await using var browser = await LaunchBrowserAsync();
        var page = await OpenAsync(browser, folder, network, result);

        Assert.Equal(
            ["Modules of 10|4|2|80", "Modules of 40|1|1|50", "Setup||1|1,000", "Total to buy|5|2|1,130", "Carrying the flow|||45", "Total cost|||1,175"],
            (await RowsAsync(page, "#bill"))[1..]);
        Assert.Equal(
            ["1 new", "1 upgraded", "1 existing", "1 unused"], await TextsAsync(page, "#legend .keys:first-child span"));
        var patterns = await page.EvaluateExpressionAsync<string[]>("""
            [".new", ".upgraded", ".existing"].map(kind => document.querySelectorAll(`#map ${kind} path`)).concat([document.querySelectorAll("#map .unused")])
              .map(paths => `${paths.length} ${getComputedStyle(paths[0]).strokeDasharray}`)
            """);
        Assert.Equal(4, patterns.Distinct().Count());
        Assert.False(await page.EvaluateExpressionAsync<bool>("document.getElementById('notice').checkVisibility()"));

        await page.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740 });
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('html, .card, .table')].filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.id || e.tagName)"));

        const string red = "parseInt(getComputedStyle(document.body).backgroundColor.slice(4))";
        Assert.InRange(await page.EvaluateExpressionAsync<int>(red), 200, 255);
        await page.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
        Assert.InRange(await page.EvaluateExpressionAsync<int>(red), 0, 50);
    }

    [Fact]
    public async Task A_scenario_shows_where_the_traffic_of_a_failed_link_goes()
    {
        var network = new Network(
            [new("A"), new("B"), new("C")],
            [new("ab", 0, 1, [new(10, 1)]), new("ac", 0, 2, [new(10, 1)]), new("cb", 2, 1, [new(20, 1)]), new("idle", 1, 0, [new(10, 1)])],
            [new("k", 0, 1, 8)]).WithRequirements(new() { Survive = Survivability.Links });
        var design = DesignChecker.Fit(network, [new(0, 8, [0])], [[], [new(0, 8, [1, 2])], [], [], []], out _);
        var result = new SolveResult { Status = SolveStatus.TimeLimit, Bound = 2, RemainingWorkerSeconds = 7200 }.WithDesign(network, design);
        await using var browser = await LaunchBrowserAsync();
        var page = await OpenAsync(browser, folder, network, result);

        Assert.Equal(["Planned for the failure of any one link."], await TextsAsync(page, "#terms"));
        Assert.Contains("about 2 h", await TextsAsync(page, "#search dd"));
        Assert.Equal(["", "intact", "link ab", "link ac", "link cb"], await EachAsync(page, "#scenario option", "e.value"));
        Assert.Equal(["A \u2192 B|8|intact|80%", "A \u2192 C|8|link ab|80%", "C \u2192 B|8|link ab|40%"], (await RowsAsync(page, "#fullest"))[1..]);

        await page.SelectAsync("#scenario", "link ab");

        Assert.Equal(["+8", "+8"], await TextsAsync(page, "#map .amount"));
        Assert.Single(await TextsAsync(page, "#map .failed"));
        Assert.Equal(
            ["A \u2192 C|8|10|80%", "C \u2192 B|8|20|40%", "A \u2192 B|0|10|0%"], (await RowsAsync(page, "#fullest"))[1..]);
    }

    [Fact]
    public async Task Unserved_demand_is_listed_and_priced_and_a_path_starts_at_its_own_origin()
    {
        var network = new Network(
            [new("A"), new("B"), new("C")],
            [new("ac", 0, 2, [new(10, 1)]), new("bc", 1, 2, [new(10, 1)])],
            [Commodity.FromSupplies("both", [new(0, 2), new(1, 3), new(2, -5)]), new("spare", 0, 1, 4) { UnmetCost = 10 }]);
        var design = DesignChecker.Fit(network, [new(0, 2, [0]) { Start = 0 }, new(0, 3, [1]) { Start = 1 }], out _);
        await using var browser = await LaunchBrowserAsync();
        var page = await OpenAsync(
            browser, folder, network, new SolveResult { Status = SolveStatus.Optimal, Bound = 42 }.WithDesign(network, design));

        Assert.Equal(["Total to buy|2|2|2", "Unserved demand|||40", "Total cost|||42"], await RowsAsync(page, "#bill tfoot"));
        Assert.Equal(["4 of the total demand of 9 is left unserved."], await TextsAsync(page, "#headline #unmet"));
        Assert.Equal(["spare: A \u2192 B|4|4"], await RowsAsync(page, "#unserved tbody"));
        Assert.Equal(["A \u2192 C", "B \u2192 C"], await TextsAsync(page, "#routes td:nth-child(3)"));
    }

    [Fact]
    public void The_bill_joins_the_cheapest_sizes_where_every_link_has_its_own()
    {
        var sizes = Enumerable.Range(1, 12).ToList();
        var network =
            new Network([new("A"), new("B")], sizes.Select(size => new Link($"{size}", 0, 1, [new(size, 10 * size)])), []);
        var links = sizes.ConvertAll(size => new LinkResult($"{size}", "A", "B", [new(size, 2)], 2 * size, 0));

        var bill = BillOfMaterials.Of(network, new SolveResult { Status = SolveStatus.Optimal, Bound = 0, Links = links });

        Assert.Equal(new BillLine("Modules of 6", 2, 1, 120), bill[0]);
        Assert.Equal(new BillLine("5 other sizes", 10, 5, 300), bill[^1]);
        Assert.Equal(1560, bill.Sum(line => line.Cost));
    }

    [Fact]
    public async Task The_report_command_draws_a_saved_result_and_refuses_that_of_another_instance()
    {
        var (instance, result) = (folder.Write("small.dow", Samples.Small), folder.PathOf("result.json"));
        await CliProcess.RunAsync("solve", instance, "--output", result);

        var refused =
            await CliProcess.RunAsync("report", folder.Write("other.dow", Samples.Small.Replace("1 3 12", "1 3 19")), result);
        Assert.Equal(2, refused.ExitCode);
        Assert.False(File.Exists(folder.PathOf("result.html")));

        Assert.Equal(0, (await CliProcess.RunAsync("report", instance, result)).ExitCode);
        Assert.Contains($">{Samples.SmallOptimum}<", File.ReadAllText(folder.PathOf("result.html")));
    }

    [Fact]
    public async Task A_warning_about_the_input_comes_before_the_plan_and_the_headings_after_it()
    {
        var links = folder.Write("links.csv", "source,target,capacity,module_cost\nAthlone,Galway,10,5\nGalway,Athlnoe,10,5\n");
        var demands = folder.Write("demands.csv", ",Athlone,Galway\nAthlone,,3\nGalway,0,\n");
        await CliProcess.RunAsync("solve", links, "--demands", demands, "--quiet", "--report", folder.PathOf("report.html"));

        Assert.Matches("(?s)id=\"notes\">.*Athlnoe.*id=\"plan\".*id=\"readings\"><li>[^<]*source.*a matrix", File.ReadAllText(folder.PathOf("report.html")));
    }

    [Fact]
    public void Nodes_without_coordinates_lie_nearer_their_neighbours_than_other_nodes()
    {
        var builder = new NetworkBuilder().AddNode("island");
        for (var node = 0; node < 12; node++)
            builder.AddLink($"{node}", $"{node * 5 % 12}", $"{(node + 1) * 5 % 12}", [new(1, 1)]);
        var network = builder.Build();

        var at = NetworkLayout.Of(network).Positions;
        double Distance(int a, int b) => double.Hypot(at[a].X - at[b].X, at[a].Y - at[b].Y);
        Assert.Equal(at.Length, at.Distinct().Count());
        Assert.True(network.Links.Max(link => Distance(link.From, link.To)) < Distance(1, 7) / 2);
    }
}
