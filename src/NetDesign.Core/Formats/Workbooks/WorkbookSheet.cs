using System.Globalization;
using ExcelDataReader;
using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Workbooks;

/// <summary>
/// One sheet of a workbook, as it is shown. A formula counts as its stored value, and the totals of its tables are left out.
/// </summary>
internal sealed class WorkbookSheet : Sheet
{
    private readonly List<SheetRow> rows = [];
    private readonly List<(int First, int Last)> hiddenColumns;

    /// <summary>Reads the sheet at which <paramref name="reader"/> stands.</summary>
    public WorkbookSheet(IExcelDataReader reader, SheetSurvey survey, IEnumerable<CellArea> totals, Place whole)
    {
        (Whole, hiddenColumns) = (whole, survey.HiddenColumns);
        if (reader.VisibleState is "hidden" or "veryhidden")
            Caveat = "the sheet is hidden and may be meant as switched off, but it counts. --ignore-sheet NAME leaves it out";
        else if (survey.StrikesByRule)
            Caveat = "a conditional format may strike rows through as if they were switched off, but every row counts";
        var cells = new Cell[Math.Max(reader.FieldCount, survey.FaultsExtent.Width)];
        var merged = new MergedCells(
            (reader.MergeCells ?? []).Select(range => new CellArea(range.FromRow + 1, range.ToRow + 1, range.FromColumn, range.ToColumn)),
            cells.Length);
        var totalsByLine = totals.ToLookup(area => area.LastLine);
        for (var line = 1; reader.Read() is var hasValues && (hasValues || line <= survey.FaultsExtent.Lines); line++)
        {
            for (var position = 0; position < cells.Length; position++)
            {
                var value = hasValues && position < reader.FieldCount ? reader.GetValue(position) : null;
                cells[position] = survey.Shown(line, position, CellOf(value));
            }

            foreach (var area in totalsByLine[line].Where(area => area.FirstPosition < cells.Length))
                cells.AsSpan(area.FirstPosition..Math.Min(area.LastPosition + 1, cells.Length)).Fill(Cell.Empty);
            merged.Apply(line, cells);
            var used = Array.FindLastIndex(cells, cell => !cell.IsEmpty) + 1;
            if (used > 0)
                rows.Add(new SheetRow(line, cells[..used], IsHidden: survey.HiddenRows.Contains(line)));
        }
    }

    public override Place Whole { get; }

    public override IEnumerable<SheetRow> Rows => rows;

    public override string? Caveat { get; }

    public override bool IsHidden(int position) => hiddenColumns.Exists(range => range.First <= position && position <= range.Last);

    public override string ColumnName(int position) =>
        (position >= 26 ? ColumnName(position / 26 - 1) : "") + (char)('A' + position % 26);

    private static Cell CellOf(object? value) => value switch
    {
        null => Cell.Empty,
        string text => Cell.Of(Accents.Compose(text)),
        double or int => new Cell(Convert.ToString(value, CultureInfo.InvariantCulture)!, IsStoredNumber: true),
        DateTime date => new Cell(date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture)),
        _ => Cell.Of(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };
}
