using System.Net;
using NetDesign.Cli.Output;
using NetDesign.Verification;

namespace NetDesign.Cli.Report;

/// <summary>What the page shows of a plan over several periods.</summary>
internal static class PeriodParts
{
    /// <summary>A card with a row for each period; nothing without periods.</summary>
    public static string Table(Network network, SolveResult result)
    {
        if (result.Periods.Count == 0)
            return "";
        var rows = result.Periods.Zip(network.Requirements.Periods, (own, period) =>
        {
            var bought = own.Links.Where(link => link.Modules.Count > 0).Select(link => $"{Figures.Modules(link.Modules)} on {link.Id}");
            return $"""<tr><td><bdi>{WebUtility.HtmlEncode(own.Name)}</bdi><td class="number">{Figures.Amount(own.CapacityCost)}"""
                + $"""<td class="number">{Figures.Amount(period.Budget)}<td class="number">{Figures.Amount(own.FlowCost)}"""
                + $"""<td>{WebUtility.HtmlEncode(string.Join("; ", bought.DefaultIfEmpty("nothing")))}</tr>""";
        });
        return $"""
            <section id="schedule" class="card"><div class="bar"><h2>What to buy when <small>undiscounted</small></h2></div>
            <table><thead><tr><th>Period<th class="number">Spending<th class="number">Budget<th class="number">Flow<th>To buy</thead>
            <tbody>{string.Concat(rows)}</tbody></table></section>
            """;
    }

    /// <summary>A JSON list with each period's name, and its data in the form of the page's own.</summary>
    public static string Data(Network network, NetworkLayout layout, SolveResult result) => result.Periods.Count == 0 ? "[]"
        : $"[{string.Join(',', PeriodView.Of(network, result).Select(view => Data(view, layout, result)))}]";

    private static string Data(PeriodView view, NetworkLayout layout, SolveResult whole)
    {
        var data = ReportData.ToJson(view.Network, layout, view.Result with { Workers = whole.Workers }, ScenarioLoads.Of(view.Network, view.Result), null);
        return $$"""{"name":"{{System.Text.Json.JsonEncodedText.Encode(view.Period.Name)}}","data":{{data}}}""";
    }
}
