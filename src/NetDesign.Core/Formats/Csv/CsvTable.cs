using NetDesign.Formats.Text;

namespace NetDesign.Formats.Csv;

/// <summary>The rows below a table's header, by column name.</summary>
internal sealed class CsvTable
{
    /// <summary>Allows the most commodities, and is about where spreadsheets end.</summary>
    private const int MostRows = Limits.Commodities;

    private readonly string path;
    private readonly Dictionary<string, (int Slot, string Label)> present;
    private readonly CsvNumbers numbers;
    private readonly List<Row> rows = [];

    public CsvTable(InputText file, CsvColumns columns, Action<string>? notice)
    {
        path = file.Path;
        var header = CsvHeader.Find(file, columns) ?? throw new LineReader(file).FirstPlace().Error(
            $"found no header; a table of {columns.Table} needs the columns {string.Join(", ", columns.Required)}");
        var positions = header.Positions(file, columns, notice).ToList();
        present = positions.Index().ToDictionary(column => column.Item.Key, column => (column.Index, header.Label(column.Item.Value)));
        var widths = new List<int>();
        foreach (var record in CsvRecord.All(file.Content, header.Delimiter).SkipWhile(record => record.Line < header.Record.Line))
        {
            record.RequireClosedQuotes(file);
            if (record.Line == header.Record.Line)
                continue;
            if (rows.Count == MostRows)
                throw new Place(path, record.Line).Error(FormattableString.Invariant($"the table has more than the limit of {MostRows:N0} rows"));
            if (Array.FindLastIndex(record.Cells, cell => cell.Length > 0) is var last && last >= header.Record.Cells.Length)
                throw Shifted(header, record.Line, last);
            widths.Add(record.Cells.Length);
            rows.Add(new Row(this, record.Line, [.. positions.Select(column => record.Cells.ElementAtOrDefault(column.Value) ?? "")]));
        }

        // An unquoted 1,5 shifts all later cells. If the last is empty, the only sign is a row wider than the others.
        var usualWidth = Math.Max(header.Record.Cells.Length, widths.Order().ElementAtOrDefault((widths.Count - 1) / 2));
        if (header.Delimiter == "," && widths.FindIndex(width => width > usualWidth) is >= 0 and var wide)
            throw Shifted(header, rows[wide].Place.Line, usualWidth);

        var numeric = rows.SelectMany(row => columns.Numeric.Select(row.Optional)).OfType<Field>();
        numbers = new CsvNumbers(numeric.Select(cell => cell.Text), header.Delimiter);
        var ambiguous = numeric.Where(cell => CsvNumbers.IsAmbiguous(cell.Text));
        if (numbers.IsAssumed && header.Delimiter == ";" && ambiguous.FirstOrDefault() is { Text: not null } first)
            notice?.Invoke($"{first.Place}: reading {first.Quoted} as {numbers.Plain(first).Text}, because semicolons go with decimal commas.");
    }

    public IReadOnlyList<Row> Rows => rows;

    public bool Has(string column) => present.ContainsKey(column);

    /// <summary>Gives each row's id, and to those without one their position, made distinct from the ids that are given.</summary>
    public static string[] Ids(IReadOnlyList<Row> rows)
    {
        var given = rows.Select(row => row.Optional("id")?.Text).ToHashSet();
        return [.. rows.Select((row, index) => row.Optional("id")?.Text ?? Unused(Names.OfPosition(index)))];

        string Unused(string id)
        {
            while (given.Contains(id))
                id += "_";
            return id;
        }
    }

    private InputException Shifted(CsvHeader header, int line, int position) => new Place(path, line, header.Label(position)).Error(
        "the row has more cells than the header; is a delimiter inside a name or a number not quoted?");

    internal sealed class Row(CsvTable table, int line, string[] cells)
    {
        public Place Place => new(table.path, line);

        /// <summary>A cell, or null if it is empty or its column is absent.</summary>
        public Field? Optional(string column) => table.present.TryGetValue(column, out var at) && cells[at.Slot].Length > 0
            ? new Field(cells[at.Slot], Place with { Column = at.Label })
            : null;

        public Field Required(string column) =>
            Optional(column)
                ?? throw (Place with { Column = table.present[column].Label }).Error($"the cell is empty, but every row needs '{column}'");

        public double Quantity(string column) => table.numbers.Plain(Required(column)).Quantity(column);

        public long Count(string column) => table.numbers.Plain(Required(column)).Count(column);
    }
}
