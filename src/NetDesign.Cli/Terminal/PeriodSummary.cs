using NetDesign.Cli.Output;

namespace NetDesign.Cli.Terminal;

/// <summary>The summary's lines on what to buy when.</summary>
internal static class PeriodSummary
{
    private const int MostLinksListed = 4;

    public static IEnumerable<string> Lines(Network network, SolveResult result)
    {
        if (result.Periods.Count == 0)
            yield break;
        List<string[]> rows = [["Period", "Spending", "Flow", "To buy"]];
        foreach (var period in result.Periods)
        {
            var bought = period.Links.Where(link => link.Modules.Count > 0).ToList();
            var purchase = bought.Count is > 0 and <= MostLinksListed
                ? string.Join("; ", bought.Select(link => $"{Figures.Modules(link.Modules)} on {link.Id}"))
                : Verdict.Purchase(period.AsResult());
            rows.Add([StandardError.Printable(period.Name), Figures.Amount(period.CapacityCost), Figures.Amount(period.FlowCost), purchase]);
        }

        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        yield return "";
        foreach (var row in rows)
            yield return $"  {row[0].PadRight(widths[0])}  {row[1].PadLeft(widths[1])}  {row[2].PadLeft(widths[2])}  {row[3]}";
        if (network.Requirements.DiscountRate > 0)
            yield return $"  These are undiscounted. The cost above is discounted at {Figures.Amount(100 * network.Requirements.DiscountRate)}% a period.";
    }
}
