using NetDesign.Cli.Report;
using PuppeteerSharp;

namespace NetDesign.Tests;

/// <summary>Opens a report in Chromium, and reads what the page shows.</summary>
internal static class ReportBrowser
{
    public static async Task<IPage> OpenAsync(IBrowser browser, ScratchFolder folder, Network network, SolveResult result)
    {
        var path = folder.PathOf("report.html");
        new ReportFile(path, network, "links.csv").Write(result);
        var page = await browser.NewPageAsync();
        page.DefaultNavigationTimeout = (int)CliProcess.Deadline.TotalMilliseconds;
        await page.GoToAsync(new Uri(path).AbsoluteUri);
        return page;
    }

    public static Task<string[]> TextsAsync(IPage page, string selector) => EachAsync(page, selector, "e.textContent");

    public static Task<string[]> IdsAsync(IPage page, string selector) => EachAsync(page, selector, "e.id");

    public static Task<string[]> RowsAsync(IPage page, string table) =>
        EachAsync(page, $"{table} tr", "[...e.cells].map(cell => cell.textContent).join('|')");

    public static Task<string[]> EachAsync(IPage page, string selector, string value) =>
        page.EvaluateFunctionAsync<string[]>($"s => [...document.querySelectorAll(s)].map(e => {value})", selector);

    public static Task<IBrowser> LaunchBrowserAsync()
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
            DefaultViewport = new() { Width = 1280, Height = 1000 },
            Args = Environment.IsPrivilegedProcess ? [.. flags, "--no-sandbox"] : flags,
            Timeout = (int)CliProcess.Deadline.TotalMilliseconds,
        });
    }
}
