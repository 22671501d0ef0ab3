using NetDesign.Cli.Output;

namespace NetDesign.Cli.Terminal;

/// <summary>The closing lines of a run.</summary>
internal static class Summary
{
    // More would push the figures off a terminal's screen.
    private const int MostLinksListed = 12;

    public static void Print(Network network, SolveResult result, bool rootOnly, bool toStandardError)
    {
        Action<string> print = toStandardError ? StandardError.WriteLine : line =>
            Console.Out.WriteLine(StandardError.Printable(line));
        try
        {
            Lines(network, result, rootOnly).ForEach(print);
        }
        catch (IOException)
        {
            // The terminal is gone; the report is still to be written.
        }
    }

    private static List<string> Lines(Network network, SolveResult result, bool rootOnly)
    {
        var headline = rootOnly && result is { Status: SolveStatus.NodeLimit, RootBound: not null }
            ? "Root solved"
            : Verdict.Headline(result);
        List<string> lines = [$"{headline}.", Verdict.Explanation(result), .. result.Notes, ""];
        if (result.Objective is not null)
        {
            var constant = network.ConstantCost != 0 ? $" + fixed {Figures.Amount(network.ConstantCost)}" : "";
            var unmet = result.UnmetCost is null ? "" : $" + unserved {Figures.Amount(result.UnmetCost)}";
            var split =
                $"capacity {Figures.Amount(result.CapacityCost)} + flow {Figures.Amount(result.FlowCost)}{unmet}{constant}";
            lines.Add($"  Cost    {Figures.Amount(result.Objective)} ({split})");
        }

        if (double.IsFinite(result.Bound))
            lines.Add(
                $"  Bound   {Figures.Amount(result.Bound)}{(result.Gap is null ? "" : $" (gap {Figures.Gap(result.Gap)})")}");
        var virtualTime = result.VirtualSeconds is { } seconds ? $" ({Figures.Duration(seconds)} of virtual time)" : "";
        lines.Add($"  Search  {Figures.Count(result.Nodes, "node")} in {Figures.Duration(result.Seconds)}{virtualTime}");
        if (result.RemainingWorkerSeconds > 0)
            lines.Add($"  Left    {Figures.Remaining(result.RemainingWorkerSeconds)} of one worker's time to a proof, as an estimate");
        if (result.Presolve is not null)
            lines.Add($"          Presolve {result.Presolve}");
        if (result.Scenarios.Count > 0)
            lines.Add($"  Fits    all {Figures.Count(result.Scenarios.Count, "scenario")}{(result.Periods.Count > 0 ? " in each period" : "")}");
        if (Verdict.Displacement(result) is { } displacement)
            lines.Add($"          {displacement}");
        if (result.Kept.Count > 0)
            lines.Add($"  Kept    the earlier purchases on {Figures.Count(result.Kept.Count, "link")}, at no cost");
        if (result.Unserved.Count > 0)
            lines.Add($"  Unmet   {Figures.Amount(result.Unserved.Sum(part => part.Amount))} of {Figures.Count(result.Unserved.Count, "demand")}");
        if (result.Objective is not null)
            AddPurchase(lines, result);
        lines.AddRange(PeriodSummary.Lines(network, result));
        return lines;
    }

    private static void AddPurchase(List<string> lines, SolveResult result)
    {
        var bought = result.Links.Where(link => link.Modules.Count > 0).ToList();
        var listed = bought.Count is > 0 and <= MostLinksListed;
        lines.Add($"  To buy  {Verdict.Purchase(result)}{(bought.Count > MostLinksListed ? "; --output and --report list them" : "")}");
        if (!listed)
            return;

        List<string[]> rows =
            [["Link", "From", "To", "Modules", "Capacity", result.Scenarios.Count > 0 ? "Worst load" : "Load"]];
        foreach (var link in bought)
        {
            var load = link.WorstLoad ?? link.Load;
            string[] cells = [link.Id, link.From, link.To, Figures.Modules(
                link.Modules), Figures.Amount(link.Capacity), Figures.Amount(load)];
            rows.Add(Array.ConvertAll(cells, StandardError.Printable));
        }

        const int firstNumericColumn = 3;
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        lines.Add("");
        foreach (var row in rows)
        {
            var cells = row.Select(
                (cell, column) => column < firstNumericColumn ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]));
            lines.Add("  " + string.Join("  ", cells));
        }
    }
}
