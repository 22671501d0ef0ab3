using NetDesign.Cli.Terminal;
using static System.FormattableString;

namespace NetDesign.Cli.Bench;

/// <summary>A benchmark as Markdown: for each setting, the means of each group and then time and gap of each run.</summary>
internal static class BenchTables
{
    private const string BestPeer = "best peer";
    private static readonly string[] ThesisGroups = ["P", "M", "G", "TG"];

    public static void Write(IReadOnlyList<BenchRow> rows, TextWriter writer)
    {
        foreach (var setting in rows.GroupBy(row => (row.RootOnly, row.TimeLimit, row.Workers, row.Seed)).OrderBy(setting => setting.Key))
        {
            var (rootOnly, timeLimit, workers, seed) = setting.Key;
            var seeded = seed == 0 ? "" : Invariant($", seed {seed}");
            writer.WriteLine(
                Invariant($"## {(rootOnly ? "Root only, " : "")}{workers} worker{(workers == 1 ? "" : "s")}, limit {timeLimit} s{seeded}\n"));
            var runs = Runs([.. setting]);
            WriteMeans(runs, writer);
            WriteRuns(runs, writer);
            WriteWorst([.. setting], writer);
        }

        writer.WriteLine("Times are of our whole process, and of a peer's solve alone. A run without a design has a gap of 100%.");
        writer.WriteLine("The best peer is chosen for each instance, by gap and then by time.");
        foreach (var (row, problem) in Problems(rows))
            writer.WriteLine($"\n- **{Text(row.Name)}, {Text(row.Method)}:** {Text(problem)}");
    }

    /// <summary>The problems that runs recorded, and each bound that is above the cost of another run's design.</summary>
    public static IEnumerable<(BenchRow Row, string Problem)> Problems(IReadOnlyList<BenchRow> rows) =>
        from instance in rows.GroupBy(row => (row.Instance, row.Model))
        let best = instance.Where(row => row.Problem == "").MinBy(row => row.Objective ?? double.PositiveInfinity)
        from row in instance
        where row.Problem != "" || Reference.Exceeds(row.Bound, best?.Objective)
        select (row, row.Problem != ""
            ? row.Problem
            : Invariant($"the bound {row.Bound} is above the cost {best!.Objective} that {best.Method} found"));

    /// <summary>The rows under the name of their column, ours first, with the best peer once more where there are several.</summary>
    private static List<Run> Runs(BenchRow[] rows)
    {
        var runs = rows.OrderBy(row => row.IsPeer).Select(row => new Run(row.Method, row)).ToList();
        var peers = rows.Where(row => row.IsPeer).ToArray();
        if (peers.DistinctBy(row => row.Method).Count() > 1)
        {
            runs.AddRange(peers.GroupBy(row => (row.Instance, row.Model)).Select(instance =>
                new Run(BestPeer, instance.MinBy(row => (row.Problem != "", row.IsSolved ? 0 : row.Gap, row.Seconds))!)));
        }

        return runs;
    }

    private static IEnumerable<IGrouping<string, Run>> Groups(List<Run> runs) =>
        runs.GroupBy(run => run.Row.Group).OrderBy(group => (uint)Array.IndexOf(ThesisGroups, group.Key));

    private static void WriteMeans(List<Run> runs, TextWriter writer)
    {
        Header(writer, ["Group", "Method", "Solved", "Mean s", "Total s", "Root gap %", "Gap %", "Nodes", "Peak MB"]);
        foreach (var group in Groups(runs))
        {
            foreach (var rows in group.GroupBy(run => run.Column, run => run.Row))
            {
                // A mean over only the runs that have a value would flatter a method that often has none.
                var rootGap = rows.All(row => row.RootGap is not null) ? rows.Average(row => row.RootGap) : null;
                Line(writer,
                [
                    Text(group.Key), Text(rows.Key), Invariant($"{rows.Count(row => row.IsSolved)} of {rows.Count()}"),
                    Time(rows.Average(row => row.Seconds)), Time(rows.Sum(row => row.Seconds)),
                    Percent(rootGap), Percent(rows.Average(row => row.Gap)),
                    Invariant($"{rows.Average(row => row.Nodes):N0}"), Invariant($"{rows.Max(row => row.PeakMegabytes):N0}"),
                ]);
            }
        }

        writer.WriteLine();
    }

    private static void WriteRuns(List<Run> runs, TextWriter writer)
    {
        var columns = runs.Select(run => run.Column).Distinct().ToArray();
        Header(writer, ["Group", "Instance", .. columns.SelectMany(column => new[] { $"{Text(column)} s", "gap %" })]);
        foreach (var group in Groups(runs))
        {
            foreach (var instance in group.GroupBy(run => (run.Row.Instance, run.Row.Model)))
            {
                var cells = columns.Select(column => instance.FirstOrDefault(run => run.Column == column)?.Row).SelectMany(TimeAndGap);
                Line(writer, [Text(group.Key), Text(instance.First().Row.Name), .. cells]);
            }
        }

        writer.WriteLine();
    }

    /// <summary>Where our methods do worst among several instances. A mean would hide a single bad one.</summary>
    private static void WriteWorst(BenchRow[] rows, TextWriter writer)
    {
        var ours = Array.FindAll(rows, row => !row.IsPeer && !row.RootOnly);
        if (ours.DistinctBy(row => (row.Instance, row.Model)).Count() < 2)
            return;
        Header(writer, ["Our worst", "Instance", "Value"]);
        var widest = ours.MaxBy(row => row.Gap)!;
        Worst("gap", widest, $"{Percent(widest.Gap)}%");
        foreach (var row in ours.Where(row => row.Objective is null && !row.IsSolved))
            Worst("no design", row, Text(row.Status));
        if (ours.MaxBy(row => row.FirstDesignSeconds) is { FirstDesignSeconds: { } seconds } slowest)
            Worst("first design", slowest, $"{Time(seconds)} s");
        var largest = ours.MaxBy(row => row.PeakMegabytes)!;
        Worst("memory", largest, Invariant($"{largest.PeakMegabytes:N0} MB"));
        foreach (var row in ours.Where(row => !row.IsSolved))
        {
            var peers = rows.Where(peer => peer.IsPeer && (peer.Instance, peer.Model, peer.Problem) == (row.Instance, row.Model, ""));
            if (peers.MinBy(peer => peer.Gap) is { } best && best.Gap < row.Gap)
                Worst($"behind {Text(best.Method)}", row, $"{Percent(row.Gap)}% against {Percent(best.Gap)}%");
        }

        writer.WriteLine();

        void Worst(string what, BenchRow row, string value) => Line(writer, [what, $"{Text(row.Name)}, {Text(row.Method)}", value]);
    }

    private static string[] TimeAndGap(BenchRow? row) =>
        row is null ? ["", ""] : [Time(row.Seconds), row.Bound is null || row.Status == "infeasible" ? Text(row.Status) : Percent(row.Gap)];

    private static void Header(TextWriter writer, string[] titles)
    {
        Line(writer, titles);
        writer.WriteLine($"|{string.Concat(titles.Select((_, column) => column < 2 ? "---|" : "--:|"))}");
    }

    private static void Line(TextWriter writer, string[] cells) => writer.WriteLine($"| {string.Join(" | ", cells)} |");

    private static string Time(double seconds) => seconds < 10 ? Invariant($"{seconds:0.00}") : Invariant($"{seconds:0.0}");

    private static string Percent(double? share) => Invariant($"{100 * share:0.00}");

    /// <summary>A name must end neither its cell nor its line, and must not become markup.</summary>
    private static string Text(string text) =>
        string.Concat(
            StandardError.Printable(text).Select(character => "\\`*_[]<>|&~$".Contains(character) ? $"\\{character}" : $"{character}"));

    private sealed record Run(string Column, BenchRow Row);
}
