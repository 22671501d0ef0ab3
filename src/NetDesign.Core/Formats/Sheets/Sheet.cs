using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sheets;

/// <summary>Rows of cells, from a CSV file or a workbook. What the rows mean is for a table to find out.</summary>
internal abstract class Sheet
{
    /// <summary>A header is looked for below at most this many rows of title.</summary>
    protected const int MostTitleRows = 50;

    /// <summary>About where spreadsheets end.</summary>
    public const int MostColumns = 16_384;

    public abstract Place Whole { get; }

    /// <summary>What separates the cells; null in a workbook.</summary>
    public virtual string? Delimiter => null;

    /// <summary>The ways to cut the content into cells. The one under which a header appears is the right one.</summary>
    public virtual IEnumerable<Sheet> Readings => [this];

    /// <summary>The rows that hold something.</summary>
    public abstract IEnumerable<SheetRow> Rows { get; }

    /// <summary>The rows that may be the header.</summary>
    public virtual IEnumerable<SheetRow> FirstRows => Rows.Take(MostTitleRows + 1);

    /// <summary>A way in which the whole sheet may show something else than what is read; null if there is none.</summary>
    public virtual string? Caveat => null;

    /// <summary>Whether a workbook does not show a column.</summary>
    public virtual bool IsHidden(int position) => false;

    public Place At(SheetRow row) => Whole with { Line = row.Line };

    /// <summary>What the user's program calls a column: 3, or C.</summary>
    public virtual string ColumnName(int position) => Names.OfPosition(position);

    /// <summary>How messages name a column: 3 ('capacity').</summary>
    public string Label(SheetRow header, int position) =>
        ColumnName(position) + (header[position].IsEmpty ? "" : $" ({Names.Quote(header[position].Text)})");

    /// <summary>What a spreadsheet calls a cell: C2.</summary>
    public string Address(int line, int position) => FormattableString.Invariant($"{ColumnName(position)}{line}");

    /// <summary>Refuses an error value, and a formula that was never calculated.</summary>
    public void RequireValue(SheetRow row, int position, SheetRow? header = null)
    {
        if (row[position].Fault is not { } fault)
            return;
        var column = header is null || header.Line == row.Line ? ColumnName(position) : Label(header, position);
        throw (At(row) with { Column = column }).Error($"the cell {(Whole.InWorkbook ? Address(row.Line, position) + " " : "")}{fault}");
    }

    /// <summary>Refuses a row in which any cell has no real value.</summary>
    public void RequireValues(SheetRow row)
    {
        for (var position = 0; position < row.Cells.Length; position++)
            RequireValue(row, position);
    }

    /// <summary>The rows below a header, without comments. A row with more cells than the header is refused.</summary>
    public IEnumerable<SheetRow> Below(SheetRow header)
    {
        // A heading without a value may be that of any column.
        RequireValues(header);
        foreach (var row in Rows.SkipWhile(row => row.Line < header.Line))
        {
            if (row.BadlyQuoted)
                throw At(row).Error("a quoted cell is not closed, or has text after its closing quote");
            if (row.Line == header.Line || row.IsComment)
                continue;
            var last = Array.FindLastIndex(row.Cells, cell => !cell.IsEmpty);
            if (Delimiter is not null && last >= header.Cells.Length)
                throw Shifted(header, row.Line, last);
            if (Unmerged(row, header) is var unmerged && unmerged.Filled.Any())
                yield return unmerged;
        }
    }

    public InputException Shifted(SheetRow header, int line, int position) =>
        (Whole with { Line = line, Column = Label(header, position) }).Error(
            "the row has more cells than the header; is a delimiter inside a name or a number not quoted?");

    /// <summary>
    /// A row without the headings that are merged down into it, and with a cell that is merged across in each column that
    /// has a heading. The row's first cell is not spread: it is a label, such as a subheading or "Total".
    /// </summary>
    private static SheetRow Unmerged(SheetRow row, SheetRow header)
    {
        if (Array.TrueForAll(row.Cells, cell => cell.Look is { Span: 0, MergedFromLine: 0 }))
            return row;
        var cells = new Cell[Math.Max(row.Cells.Length, header.Cells.Length)];
        Array.Fill(cells, Cell.Empty);
        var label = Array.FindIndex(row.Cells, cell => !cell.IsEmpty);
        foreach (var (position, cell) in row.Cells.Index())
        {
            if (cell.IsEmpty || (cell.Look.MergedFromLine > 0 && cell.Look.MergedFromLine <= header.Line))
                continue;
            var span = position == label ? 0 : Math.Clamp(cell.Look.Span, 0, cells.Length - 1 - position);
            cells[position] = cell with { Look = cell.Look with { Span = span } };
            foreach (var covered in Enumerable.Range(position + 1, span).Where(covered => !header[covered].IsEmpty))
                cells[covered] = cell with { Look = cell.Look with { Span = 0 } };
        }

        return row with { Cells = cells };
    }
}
