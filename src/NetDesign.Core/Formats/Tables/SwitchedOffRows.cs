using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>
/// Finds rows that their author probably meant to leave out. They are read all the same, because #12 can be a real id.
/// </summary>
internal sealed class SwitchedOffRows(Sheet sheet, IReadOnlyCollection<int> read, IEnumerable<Heading> unread, int? idPosition = null)
{
    private const int MostNamed = 5;
    private static readonly string[] Marks = ["#", "//", "--", ";"];
    private static readonly string[] OnHeadings =
        ["enabled", "enable", "active", "include", "included", "use", "available", "allowed"];
    private static readonly string[] OffHeadings = ["disabled", "inactive", "exclude", "excluded", "skip", "ignore", "deleted"];
    private static readonly string[] No = ["no", "n", "false", "0", "off"];
    private static readonly string[] Yes = ["yes", "y", "true", "1", "x"];
    private static readonly string[] OffStates =
        ["off", "disabled", "inactive", "excluded", "deleted", "removed", "retired", "cancelled", "canceled", "decommissioned", "rejected"];

    private readonly (Heading Heading, string[] Off)[] switches =
        [.. unread.Select(heading => (heading, OffValues(heading.Keys[2]))).Where(column => column.Item2.Length > 0)];

    private readonly List<(int Line, string Sign, bool IsMark)> suspects = [];
    private int rows;

    public void Inspect(SheetRow row)
    {
        rows++;
        var marked = new[] { row.Filled.First(), row[idPosition ?? 0] }.Select(cell => cell.Text).FirstOrDefault(IsMarked);
        var struck = read.Where(position => row[position].Look.IsStruck).ToList();
        if (row.IsHidden)
            suspects.Add((row.Line, "hidden", false));
        else if (struck.Count > 0)
            suspects.Add((row.Line, struck is [var only] ? $"{sheet.Address(row.Line, only)} is struck through" : "struck through", false));
        else if (switches.FirstOrDefault(column => column.Off.Contains(Heading.Key(row[column.Heading.Position].Text))).Heading is { } off)
            suspects.Add((row.Line, $"{off.Quoted} is {Names.Quote(row[off.Position].Text)}", false));
        else if (marked is not null)
            suspects.Add((row.Line, Names.Quote(marked), true));
    }

    public void Announce(TableContext context)
    {
        // A mark on every row is a way of numbering them.
        if (suspects.Count == 0 || suspects.Count(row => row.IsMark) == rows)
            return;
        var named = suspects.Select(row => $"{(sheet.Whole with { Line = row.Line }).LineName} ({row.Sign})");
        context.Notice(
            $"Warning: {sheet.Whole}: {Names.Few(named, MostNamed)} may be meant as switched off, but every row counts. "
            + "Delete a row to leave it out.");
    }

    private static bool IsMarked(string text) =>
        Marks.Any(mark => text.Length > mark.Length && text.StartsWith(mark, StringComparison.Ordinal));

    private static string[] OffValues(string key) =>
        OnHeadings.Contains(key) ? No : OffHeadings.Contains(key) ? Yes : key is "status" or "state" ? OffStates : [];
}
