using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>
/// Watches the cells that a table reads for any that show something else than what is read. Cells without a real value are
/// refused, and the rest draw a warning for each kind of difference.
/// </summary>
/// <param name="sheet">Where the table stands.</param>
/// <param name="header">Its header.</param>
/// <param name="positions">The columns that are read.</param>
internal sealed class Appearance(Sheet sheet, SheetRow header, IReadOnlyCollection<int> positions)
{
    private const int MostNamed = 5;

    private readonly HashSet<int> read = [.. positions];
    private readonly Dictionary<string, List<string>> cellsByRemark = [];

    public void Inspect(SheetRow row)
    {
        foreach (var position in positions)
        {
            if (row[position] is not { IsEmpty: false, Look: var look } cell)
                continue;
            sheet.RequireValue(row, position, header);
            if (ReferenceEquals(look, CellLook.Plain))
                continue;
            var address = sheet.Address(row.Line, position);
            if (look.StruckPart is { } part)
                Note("text that is struck through is left out", $"{address} ({Names.Quote(part)}, leaving {Names.Quote(cell.Text)})");
            if (look.IsStruck && row.Line == header.Line)
                Note("a column counts although its heading is struck through", address);
            if (look.Format is { Conceals: true })
                Note("a value counts although its number format hides it", address);
            if (look.Span > 0 && row.Line != header.Line && Enumerable.Range(position + 1, look.Span).Any(read.Contains))
                Note("a cell that is merged across columns counts in each", $"{address}:{sheet.Address(row.Line, position + look.Span)}");
        }
    }

    public void Announce(TableContext context)
    {
        if (sheet.Caveat is { } caveat)
            context.Notice($"Warning: {sheet.Whole}: {caveat}.");
        if (positions.Where(sheet.IsHidden).Order().Select(position => sheet.Label(header, position)).ToList() is [_, ..] hidden)
        {
            context.Notice($"Warning: {sheet.Whole}: column {Names.Few(hidden, MostNamed)} is hidden and may be meant as switched "
                + "off, but every column counts. Delete a column to leave it out.");
        }

        foreach (var (remark, cells) in cellsByRemark)
            context.Notice($"Warning: {sheet.Whole}: {remark}: {Names.Few(cells, MostNamed)}.");
    }

    private void Note(string remark, string cell)
    {
        cellsByRemark.TryAdd(remark, []);
        cellsByRemark[remark].Add(cell);
    }
}
