using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using NetDesign.Cli.Output;

namespace NetDesign.Cli.Report;

/// <summary>One self-contained HTML page about a result. Names reach it only HTML-encoded or as JSON.</summary>
internal sealed partial class ReportPage(Network network, string title)
{
    private static readonly string Template = Resource("page.html");
    private static readonly string Style = Resource("page.css");

    private static readonly string[] Scripts =
    [
        "common.js", "keyboard.js", "filter.js", "tables.js", "geometry.js", "names.js", "map.js", "camera.js", "scenarios.js",
        "routes.js", "choices.js", "lists.js", "periods.js", "page.js",
    ];

    private static readonly string Script = string.Concat(Scripts.Select(Resource));

    /// <summary>The network that the result's own links and routes belong to.</summary>
    private readonly Network shown = network.Timeline?.Networks[^1] ?? network;

    private readonly Lazy<NetworkLayout> layout = new(() => NetworkLayout.Of(network));

    // Following every scenario's routes is the dearest part of a page, and a running search seldom changes its design.
    private (double? Cost, List<ScenarioLoads> Loads) scenarios = (null, []);

    /// <summary>The page; with <paramref name="running"/> it says so and reloads itself.</summary>
    public string Render(SolveResult result, bool running)
    {
        if (scenarios.Cost != result.Objective || !running)
            scenarios = (result.Objective, ScenarioLoads.Of(shown, result));
        var parts = new Dictionary<string, string>
        {
            ["title"] = WebUtility.HtmlEncode(title),
            ["size"] = Verdict.Size(network),
            ["tone"] = running ? "running" : result.Status == SolveStatus.Optimal ? "good" : result.Objective is null ? "bad" : "open",
            ["state"] = (running ? "live " : "") + (result.Objective is null ? "no-design" : "design"),
            ["status"] = running ? "Running" : Verdict.Headline(result),
            ["explanation"] = Verdict.Explanation(result),
            ["unmet"] = Unmet(shown, result),
            ["terms"] = Terms(network),
            ["displaced"] = !running && Verdict.Displacement(result) is { } displacement ? $"{displacement}." : "",
            ["remaining"] = result.RemainingWorkerSeconds > 0
                ? $"<div><dt>Left to a proof, for one worker</dt><dd>{Figures.Remaining(result.RemainingWorkerSeconds)}</dd></div>"
                : "",
            ["notes"] = Items(result.Notes.Where(note => !HeadingsNotice().IsMatch(note))),
            ["readings"] = Items(result.Notes.Where(note => HeadingsNotice().IsMatch(note))),
            ["cost"] = Figures.Amount(result.Objective),
            ["split"] = CostParts.Split(network, result),
            ["bill"] = CostParts.Bill(network, result),
            ["bound"] = Figures.Amount(result.Bound),
            ["gap"] = Figures.Gap(result.Gap),
            ["purchase"] = result.Objective is null ? Figures.None : Verdict.Purchase(result),
            ["time"] = Figures.Duration(result.Seconds),
            ["nodes"] = Figures.Count(result.Nodes),
            ["chart"] = HistoryChart.Draw(result) ?? """<p class="empty">This result has no history.</p>""",
            ["data"] = ReportData.ToJson(shown, layout.Value, result, scenarios.Loads, running ? DateTimeOffset.UtcNow : null),
            ["schedule"] = PeriodParts.Table(network, result),
            ["periods"] = running ? "[]" : PeriodParts.Data(network, layout.Value, result),
            ["style"] = Style,
            ["script"] = Script,
            ["scriptHash"] = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script))),
        };

        // One pass, so that a name which looks like a placeholder stays as it is.
        return Placeholder().Replace(Template, match => parts[match.Groups[1].Value]);
    }

    private static string Items(IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<li>{WebUtility.HtmlEncode(text)}</li>"));

    private static string Unmet(Network network, SolveResult result)
    {
        if (result.Unserved.Count == 0)
            return "";
        var unserved = result.Unserved.Sum(part => part.Amount);
        var total = network.Commodities.Where(commodity => commodity.NeedsRouting).Sum(commodity => commodity.Amount);
        return $"""<a href="#shortfall">{Figures.Amount(unserved)} of the total demand of {Figures.Amount(total)} is left unserved.</a>""";
    }

    /// <summary>What was asked of the design beyond carrying the demand, since a cost means little without that.</summary>
    private static string Terms(Network network)
    {
        var asked = network.Requirements;
        string?[] terms =
        [
            asked.Periods.Count > 0 ? Figures.Count(asked.Periods.Count, "period") : null,
            asked.DiscountRate > 0 ? $"a discount rate of {Figures.Amount(100 * asked.DiscountRate)}%" : null,
            asked.Survive.HasFlag(Survivability.Links) ? "the failure of any one link" : null,
            asked.Survive.HasFlag(Survivability.Sites) ? "the failure of any one site" : null,
            asked.Failures.Count > 0 ? Figures.Count(asked.Failures.Count, "listed failure") : null,
            asked.MoreDemands.Count > 0 ? Figures.Count(asked.MoreDemands.Count + 1, "demand table") : null,
            network.DemandScale != 1 ? $"{Figures.Amount(network.DemandScale)} times the demand" : null,
            asked.MaxUtilisation < 1 ? $"links at most {Figures.Amount(100 * asked.MaxUtilisation)}% full" : null,
            network.Links.Any(link => link.Kept is not null) ? "an earlier plan's purchases in place" : null,
            asked.Budget is { } budget ? $"a budget of {Figures.Amount(budget)}" : null,
        ];
        return terms.Any(term => term is not null) ? $"Planned for {string.Join("; ", terms.OfType<string>())}." : "";
    }

    // Browsers hash a script after turning CRLF into LF, and a checkout on Windows may have CRLF.
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"Report.{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();

    /// <summary>Nearly every table has a notice of how it was understood. At the top it would blunt the warnings.</summary>
    [GeneratedRegex("^(?!Warning)[^:]*: reading ('[^']*' as (?!the site)|a matrix [^.]*[.]$)")]
    private static partial Regex HeadingsNotice();
}
