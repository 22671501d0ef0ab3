using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>The row that names a table's columns, and the reading of the sheet under which it does.</summary>
internal sealed class Header
{
    private readonly TableContext context;

    private Header(Sheet sheet, SheetRow row, TableKind kind, TableContext context)
    {
        (Sheet, Row, Kind, this.context) = (sheet, row, kind, context);
        Headings =
            [.. row.Cells.Index().Where(cell => !cell.Item.IsEmpty).Select(cell => new Heading(cell.Index, cell.Item.Text))];
    }

    public Sheet Sheet { get; }

    public SheetRow Row { get; }

    public TableKind Kind { get; }

    public Heading[] Headings { get; }

    /// <summary>
    /// The best of the first rows under every reading: the one that names the most columns. Null if none names enough.
    /// </summary>
    public static Header? Find(Sheet sheet, TableKind kind, TableContext context) => sheet.Readings
        .SelectMany(reading => reading.FirstRows.Where(row => row.Filled.Count(HasLetter) >= kind.FewestColumns)
            .Select(row => new Header(reading, row, kind, context)))
        .Select(header => (Header: header, Named: kind.Columns.Count(column => header.Names(column.Name))))
        .Where(candidate => candidate.Named >= kind.FewestColumns)
        .OrderByDescending(candidate => candidate.Named)
        .FirstOrDefault().Header;

    /// <summary>As <see cref="Find"/>, but without a header it lists the row that looks most like one.</summary>
    public static Header Require(Sheet sheet, TableKind kind, TableContext context)
    {
        if (Find(sheet, kind, context) is { } header)
            return header;

        // Headings are words, so a row of data is the less likely even where it has more cells.
        var likeliest = sheet.Readings.SelectMany(reading => reading.FirstRows)
            .MaxBy(row => (Math.Min(row.Filled.Count(), 2), row.Filled.Count(HasLetter)))
            ?? throw sheet.Whole.Error($"there is nothing here, where a table of {kind.Name} is expected");
        foreach (var row in sheet.FirstRows.TakeWhile(row => row.Line <= likeliest.Line))
            sheet.RequireValues(row);
        throw sheet.At(likeliest).Error(
            $"found no header; a table of {kind.Name} needs the columns {string.Join(", ", kind.Required)}. "
            + $"This row has {Text.Names.List(likeliest.Filled.Select(cell => cell.Text))}; "
            + $"if those are headings, say which is which with --column {kind.Required.First()}=HEADING and so on");
    }

    /// <summary>Whether some heading fits a column, or was chosen for it.</summary>
    public bool Names(string name) => Kind.Columns.First(column => column.Name == name) is var column
        && (Headings.Any(heading => Kind.FitOf(heading, column) is not null)
            || context.ChoicesFor(Kind)
                .Any(choice => choice.Column == column && Headings.Any(heading => heading.IsCalled(choice.Heading))));

    public Place At(Heading heading) => Sheet.At(Row) with { Column = Sheet.Label(Row, heading.Position) };

    private static bool HasLetter(Cell cell) => !cell.IsStoredNumber && cell.Written.Any(char.IsLetter);
}
