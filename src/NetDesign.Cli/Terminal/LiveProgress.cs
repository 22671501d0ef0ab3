using Spectre.Console;

namespace NetDesign.Cli.Terminal;

/// <summary>Progress as a table that redraws itself: the latest improvements, and where the run stands now.</summary>
internal static class LiveProgress
{
    private const int ImprovementsKept = 6;

    private static readonly Style Dim = new(decoration: Decoration.Dim);

    public static void Show(IEnumerable<SolveProgress> updates)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        try
        {
            if (console.Profile.Capabilities.Ansi)
                console.Live(Text.Empty).Start(live => Follow(console, live, updates));
            else
                PlainProgress.Show(updates);
        }
        catch (IOException)
        {
            // The terminal is gone; the run still ends in order.
        }
    }

    private static void Follow(IAnsiConsole console, LiveDisplayContext live, IEnumerable<SolveProgress> updates)
    {
        // The display draws itself again below whatever goes through its console.
        StandardError.Diversion = line => console.Write(new Text(line + "\n"));
        try
        {
            List<SolveProgress> improvements = [];
            Table? table = null;
            foreach (var progress in updates)
            {
                if (progress.Objective is not null && progress.Objective != improvements.LastOrDefault()?.Objective)
                    improvements = [.. improvements.TakeLast(ImprovementsKept - 1), progress];
                table = Draw(improvements, progress);
                live.UpdateTarget(new Rows(table, new Text("Ctrl-C stops and keeps the best design.", Dim)));
            }

            if (table is not null)
                live.UpdateTarget(table);
        }
        finally
        {
            StandardError.Diversion = null;
        }
    }

    private static Table Draw(List<SolveProgress> improvements, SolveProgress now)
    {
        var table = new Table().Border(TableBorder.SimpleHeavy);
        foreach (var title in ProgressDisplay.Titles)
            table.AddColumn(new TableColumn(title).RightAligned().NoWrap());
        foreach (var earlier in improvements.Where(earlier => earlier != now))
            table.AddRow(Cells(earlier, Dim));
        return table.AddRow(Cells(now, new Style(decoration: Decoration.Bold)));
    }

    private static IEnumerable<Text> Cells(SolveProgress progress, Style style) =>
        ProgressDisplay.Cells(progress).Select(cell => new Text(cell, style));
}
