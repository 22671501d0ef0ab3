using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>
/// Watches a matrix for rows whose cells may stand under the wrong sites, as those of an upper triangle do when the empty
/// cells before the diagonal are left out.
/// </summary>
/// <param name="sheet">Where the matrix stands.</param>
/// <param name="labels">The position of the column of origins.</param>
/// <param name="columns">The positions of the columns that name a site.</param>
internal sealed class MatrixShape(Sheet sheet, int labels, IReadOnlyCollection<int> columns)
{
    private const int MostNamed = 5;

    private readonly int lastColumn = columns.DefaultIfEmpty().Max();
    private readonly List<int> shortLines = [];
    private readonly List<(int Line, int Length, bool HasNoGap)> rows = [];
    private bool hasAmountOnDiagonal;

    /// <summary>Takes a row, and the position of its own site's column if it has one.</summary>
    public void Inspect(SheetRow row, int? diagonal)
    {
        // The rows of a lower triangle end at the diagonal or just before it, and stand where they should.
        var lacksCells = sheet.Delimiter is not null && row.Cells.Length <= lastColumn && row.Filled.Count() > 1;
        if (lacksCells && diagonal - row.Cells.Length is not (-1 or 0))
            shortLines.Add(row.Line);
        var length = columns.Count(position => !row[position].IsEmpty);
        if (length > 0)
            rows.Add((row.Line, length, columns.Take(length).All(position => !row[position].IsEmpty)));
        if (diagonal is { } own && row[own].Written.Any(digit => digit is >= '1' and <= '9'))
            hasAmountOnDiagonal = true;
    }

    public void Announce(TableContext context)
    {
        // A spreadsheet pads such a triangle with empty cells, but each row is still one shorter than the row above.
        var isStaircase = labels < lastColumn && rows.Count > 1 && rows[^1].Length == 1 && rows[0].Length >= columns.Count - 1
            && rows.TrueForAll(row => row.HasNoGap) && rows.Zip(rows.Skip(1)).All(pair => pair.Second.Length == pair.First.Length - 1);
        var lines = isStaircase ? [.. rows.Skip(1).Select(row => row.Line)] : shortLines;
        if (lines.Count > 0)
        {
            var named = Names.Few(lines.Select(line => (sheet.Whole with { Line = line }).LineName), MostNamed);
            context.Notice($"Warning: {sheet.Whole}: {named} {(lines.Count == 1 ? "is" : "are")} shorter than the header, and read "
                + "from the left. If the matrix is a triangle that starts at the diagonal, add the empty cells before it.");
        }

        if (hasAmountOnDiagonal)
            context.Notice($"{sheet.Whole}: leaving out the amounts on the diagonal, which stay within a site.");
    }
}
