using NetDesign.Cli.Report;
using PuppeteerSharp;
using Serilog.Core;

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
            .AddLink("first", "A", Markup, [new(10, 20)]).AddLink("second", "C", Markup, [new(5, 30)], direction: LinkDirection.Undirected)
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
        Task<string[]> Texts(string selector) =>
            page.EvaluateFunctionAsync<string[]>("s => [...document.querySelectorAll(s)].map(e => e.textContent)", selector);

        Assert.Equal(["<b>.dow", "Running", Markup], await Texts("h1, #status, #notes li"));
        Assert.Contains("at most 10 (20.00%) could be saved", Assert.Single(await Texts("#explanation")));
        Assert.Equal(["capacity 50", "flow 0"], await Texts(".figures .keys span"));
        Assert.NotEmpty(await Texts("#chart polyline[style*='rgb(31,111,178)']"));
        Assert.NotEmpty(await Texts("#chart polyline[style*='rgb(217,98,43)']"));
        Assert.Equal([Markup, "3", "50%"], await Texts("#workers td"));
        Assert.Equal(2, (await Texts("#map .link")).Length);
        Assert.Empty(await Texts("img, #map .route"));

        await page.ClickAsync("#links th:nth-child(5) button");
        await page.SelectAsync("#commodity", Markup);
        report.Write(result with { Status = SolveStatus.Optimal, Bound = 50 });
        await page.EvaluateExpressionAsync("window.now += 60000");
        await page.WaitForSelectorAsync("body:has(#status.good) #chosen p");

        Assert.Equal(["Optimal"], await Texts("#status"));
        Assert.Equal(["30", "20"], await Texts("#links td:nth-child(5)"));
        Assert.Equal([$"4 on A \u2192 {Markup} \u2192 C"], await Texts("#chosen p"));
        Assert.Equal(2, (await Texts("#map .route")).Length);
        Assert.Empty(problems);
    }

    [Fact]
    public async Task The_report_command_draws_a_saved_result_and_refuses_that_of_another_instance()
    {
        var (instance, result) = (folder.Write("small.dow", Samples.Small), folder.PathOf("result.json"));
        await CliProcess.RunAsync("solve", instance, "--output", result);

        var refused = await CliProcess.RunAsync("report", folder.Write("other.dow", Samples.Small.Replace("1 3 12", "1 3 19")), result);
        Assert.Equal(2, refused.ExitCode);
        Assert.False(File.Exists(folder.PathOf("result.html")));

        Assert.Equal(0, (await CliProcess.RunAsync("report", instance, result)).ExitCode);
        Assert.Contains($">{Samples.SmallOptimum}<", File.ReadAllText(folder.PathOf("result.html")));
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

    private static Task<IBrowser> LaunchBrowserAsync()
    {
        var names = new[] { "chromium", "chromium-browser", "google-chrome" };
        var executable = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(executable is null, "No Chromium or Chrome is on the PATH, so the report was not tried in a browser.");

        // Chromium does not start as root with its sandbox on.
        string[] flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
        return Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = executable,
            Args = Environment.IsPrivilegedProcess ? [.. flags, "--no-sandbox"] : flags,
            Timeout = (int)CliProcess.Deadline.TotalMilliseconds,
        });
    }
}
