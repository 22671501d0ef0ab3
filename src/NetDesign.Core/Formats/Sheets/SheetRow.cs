using NetDesign.Formats.Text;

namespace NetDesign.Formats.Sheets;

/// <summary>One cell of a sheet.</summary>
/// <param name="Written">Its text, with single plain spaces inside and none around.</param>
/// <param name="IsStoredNumber">A workbook holds it as a number, so its point is a decimal point.</param>
internal readonly record struct Cell(string Written, bool IsStoredNumber = false)
{
    public static Cell Empty { get; } = new("");

    public CellLook Look { get; init; } = CellLook.Plain;

    /// <summary>Why the cell has no real value, to follow "the cell"; null if it has one.</summary>
    public string? Fault => Look.Fault ?? (ErrorValues.Contains(Written) ? ErrorValues.Fault(Written) : null);

    public bool IsEmpty => Written.Length == 0;

    /// <summary>The text that can be seen. Names are compared by it.</summary>
    public string Text => Names.Visible(Written);

    /// <summary>A dash is how accountants and many spreadsheet formats write "nothing".</summary>
    public bool IsDash => Written is "-" or "--" or "\u2013" or "\u2014";

    public static Cell Of(string text)
    {
        var tidy = Names.SingleSpaced(text);
        if (Names.Visible(tidy).Length == 0)
            return Empty;
        return text.Contains('\n')
            ? new(tidy) { Look = new CellLook { Lines = [.. text.Split('\n').Select(line => Names.Visible(Names.SingleSpaced(line)))] } }
            : new(tidy);
    }
}

/// <summary>One row of a sheet.</summary>
/// <param name="Line">The line on which it starts, counted from 1.</param>
/// <param name="Cells">From the first column on.</param>
/// <param name="BadlyQuoted">A quote does not close at the end of its cell, and may have swallowed the rows below.</param>
/// <param name="IsHidden">A workbook does not show the row.</param>
internal sealed record SheetRow(int Line, Cell[] Cells, bool BadlyQuoted = false, bool IsHidden = false)
{
    public IEnumerable<Cell> Filled => Cells.Where(cell => !cell.IsEmpty);

    /// <summary>A single cell that starts with #. No table has rows of one cell, so this cannot be data.</summary>
    public bool IsComment => this[0].Written.StartsWith('#') && this[0].Fault is null && Filled.Count() == 1;

    public Cell this[int position] => position < Cells.Length ? Cells[position] : Cell.Empty;
}
