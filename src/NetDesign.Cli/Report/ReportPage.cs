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
    private static readonly string Script = string.Concat(Resource("common.js"), Resource("tables.js"), Resource("map.js"), Resource("page.js"));

    private readonly Lazy<NetworkLayout> layout = new(() => NetworkLayout.Of(network));

    /// <summary>The page; with <paramref name="running"/> it says so and reloads itself.</summary>
    public string Render(SolveResult result, bool running)
    {
        var parts = new Dictionary<string, string>
        {
            ["title"] = WebUtility.HtmlEncode(title),
            ["size"] = Verdict.Size(network),
            ["tone"] = running ? "running" : result.Status == SolveStatus.Optimal ? "good" : result.Objective is null ? "bad" : "open",
            ["status"] = running ? "Running" : Verdict.Headline(result),
            ["explanation"] = Verdict.Explanation(result),
            ["notes"] = string.Concat(result.Notes.Select(note => $"<li>{WebUtility.HtmlEncode(note)}</li>")),
            ["cost"] = Figures.Amount(result.Objective),
            ["split"] = CostSplit(result),
            ["bound"] = Figures.Amount(result.Bound),
            ["gap"] = Figures.Gap(result.Gap),
            ["purchase"] = result.Objective is null ? Figures.None : Verdict.Purchase(result),
            ["time"] = Figures.Duration(result.Seconds),
            ["nodes"] = Figures.Count(result.Nodes, "search node"),
            ["chart"] = HistoryChart.Draw(result) ?? """<p class="empty">This result has no history.</p>""",
            ["data"] = ReportData.ToJson(network, layout.Value, result, running ? DateTimeOffset.UtcNow : null),
            ["style"] = Style,
            ["script"] = Script,
            ["scriptHash"] = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script))),
        };

        // One pass, so that a name which looks like a placeholder stays as it is.
        return Placeholder().Replace(Template, match => parts[match.Groups[1].Value]);
    }

    private string CostSplit(SolveResult result)
    {
        if (result.Objective is not { } total)
            return "";
        var design = result.Links.ToDictionary(link => link.Id);
        var capacity = result.CapacityCost ?? network.Links.Sum(link => ReportData.PriceOf(link, design.GetValueOrDefault(link.Id)));
        var flow = result.FlowCost ?? total - capacity - network.ConstantCost;
        List<(string Name, double Cost)> shares = [("capacity", capacity), ("flow", flow)];
        if (network.ConstantCost != 0)
            shares.Add(("fixed", network.ConstantCost));
        var bars = shares.Select(share => $"""<i class="{share.Name}" style="width:{Figures.Percent(total > 0 ? share.Cost / total : 0)}"></i>""");
        var keys = shares.Select(share => $"""<span><i class="key {share.Name}"></i>{share.Name} {Figures.Amount(share.Cost)}</span>""");
        return $"""<div class="split">{string.Concat(bars)}</div><div class="keys">{string.Concat(keys)}</div>""";
    }

    // Browsers hash a script after turning CRLF into LF, and a checkout on Windows may have CRLF.
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"Report.{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();
}
