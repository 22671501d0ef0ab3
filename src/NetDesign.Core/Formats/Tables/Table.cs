using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>The rows below a header, by column name. It is the same for a CSV file and for a sheet of a workbook.</summary>
internal sealed class Table
{
    /// <summary>Allows the most commodities, and is about where spreadsheets end.</summary>
    public const int MostRows = Limits.Commodities;

    private static readonly string[] TotalWords =
    [
        "total", "totals", "sum", "all", "grandtotal", "subtotal", "rowtotal", "columntotal", "rowsum", "columnsum", "totalin", "totalout",
        "totalfrom", "totalto", "summe", "gesamt", "gesamtergebnis", "totaal", "totale", "totalgénéral",
    ];

    private static readonly string[] NoLimit = ["unlimited", "nolimit", "none", "any", "inf"];

    private readonly Header header;
    private readonly ColumnMap map;
    private readonly Dictionary<string, Slot> slots = [];
    private readonly List<Row> rows = [];

    public Table(Sheet sheet, TableKind kind, TableContext context)
        : this(Header.Require(sheet, kind, context), context)
    {
    }

    public Table(Header header, TableContext context)
    {
        this.header = header;
        header.Sheet.RequireValues(header.Row);
        var (map, style) = (new ColumnMap(header, context), new NumberStyle(header.Sheet.Delimiter, context));
        foreach (var found in map.Found)
        {
            var numbers = found.Column.Measure == Measure.Text ? null : new NumberColumn(found.Column.Measure, style);
            numbers?.Describe(found.Heading.Words);
            slots[found.Column.Name] = new Slot(slots.Count, found, header.At(found.Heading), numbers);
        }

        (Sizes, this.map) = (map.Sizes, map);
        int[] positions = [.. slots.Values.Select(slot => slot.Found.Heading.Position)];
        var switchedOff = new SwitchedOffRows(header.Sheet, positions, map.Unread, Find("id")?.Heading.Position);
        var appearance = new Appearance(header.Sheet, header.Row, positions);
        appearance.Inspect(header.Row);
        Load(new UnreadColumns(header, map, context), switchedOff, appearance);
        map.Announce(context);
        appearance.Announce(context);
        switchedOff.Announce(context);
        foreach (var slot in slots.Values)
            Observe(slot, context);
    }

    public TableKind Kind => header.Kind;

    public Place Whole => header.Sheet.Whole;

    /// <summary>All headings, listed for a message.</summary>
    public string Headings => Names.List(header.Headings.Select(heading => heading.Text));

    public IReadOnlyList<Row> Rows => rows;

    public IReadOnlyList<SizeColumn> Sizes { get; }

    public static bool IsTotal(string text) => text.Length < 40 && TotalWords.Contains(Heading.Key(text.Split('(')[0]));

    public bool Has(string column) => slots.ContainsKey(column);

    /// <summary>Whether a heading holds a column that was skipped because it is <see cref="Column.IsIdle"/>.</summary>
    public bool HasIdle(string column) => map.Find(column) is { Column.IsIdle: true };

    public FoundColumn? Find(string column) => slots.GetValueOrDefault(column)?.Found;

    /// <summary>Whether a column's heading or cells state a unit.</summary>
    public bool HasUnit(string column) => slots.GetValueOrDefault(column)?.Numbers?.Units.Count > 0;

    /// <summary>Warns if a column's units differ from those of the tables that <paramref name="context"/> has seen.</summary>
    public void CompareUnits(string column, TableContext context)
    {
        foreach (var unit in slots.GetValueOrDefault(column)?.Numbers?.Units ?? [])
            context.Compare(unit, $"{Find(column)!.Heading.Quoted} in {Whole}");
    }

    public Place At(Heading heading) => header.At(heading);

    private void Load(UnreadColumns unread, SwitchedOffRows switchedOff, Appearance appearance)
    {
        var (sheet, widths) = (header.Sheet, new List<int>());
        foreach (var row in sheet.Below(header.Row))
        {
            if (IsSum(row))
                continue;
            appearance.Inspect(row);
            if (rows.Count == 0 && TakeUnits(row))
                continue;
            if (rows.Count == MostRows)
                throw sheet.At(row)
                    .Error(FormattableString.Invariant($"the table has more than the limit of {MostRows:N0} rows"));
            unread.Inspect(row);
            switchedOff.Inspect(row);
            widths.Add(row.Cells.Length);
            rows.Add(new Row(this, row.Line, [.. slots.Values.Select(slot => row[slot.Found.Heading.Position])]));
        }

        // An unquoted 1,5 shifts all later cells. If the last is empty, the only sign is a row wider than the others.
        var usualWidth = Math.Max(header.Row.Cells.Length, widths.Order().ElementAtOrDefault((widths.Count - 1) / 2));
        if (sheet.Delimiter == "," && widths.FindIndex(width => width > usualWidth) is >= 0 and var wide)
            throw sheet.Shifted(header.Row, rows[wide].Place.Line, usualWidth);
        unread.RefuseRequirements();
    }

    /// <summary>A row that starts with "Total" and has no other name. With one, "Total" would be a site.</summary>
    private bool IsSum(SheetRow row)
    {
        var label = row.Filled.First().Text;
        if (!IsTotal(label))
            return false;

        // Under a column of names, a spreadsheet's row of totals counts the rows.
        var mayCount = Heading.Key(label) == "total" && slots.Values.Any(slot => slot.Numbers is not null);
        var count = mayCount ? FormattableString.Invariant($"{rows.Count}") : "";
        return slots.Values.Count(slot => slot.Numbers is null
            && row[slot.Found.Heading.Position] is { IsEmpty: false } cell && cell.Written != count) <= 1;
    }

    /// <summary>Takes a row with no digits for the units of the headings above it.</summary>
    private bool TakeUnits(SheetRow row)
    {
        if (slots.Values.Any(slot => row[slot.Found.Heading.Position] is { IsEmpty: false, IsDash: false } cell
            && (slot.Numbers is null || cell.Written.Any(char.IsAsciiDigit))))
        {
            return false;
        }

        foreach (var slot in slots.Values)
            slot.Numbers?.Describe($"({row[slot.Found.Heading.Position].Text})");
        return true;
    }

    private void Observe(Slot slot, TableContext context)
    {
        if (slot.Numbers is not { } numbers)
            return;
        foreach (var row in rows.Where(row => !row.IsUnlimited(slot.Found.Column.Name)))
            numbers.Observe(row.Cell(slot.Found.Column.Name), slot.Place with { Line = row.Place.Line });
        numbers.RequireOneUnit();
        var (name, where) = (slot.Found.Column.Name, $"{slot.Found.Heading.Quoted} in {Whole}");
        if (numbers.Doubt is { } doubt)
            context.Notice(doubt);
        var size = Sizes.FirstOrDefault(size => size.Name == name);
        foreach (var unit in numbers.Units.Where(unit => size is null || unit.Dimension != Units.OfFlow).Append(size?.Unit).OfType<Unit>())
        {
            if (unit.Dimension == Units.OfLength && slot.Found.Column.Measure == Measure.Money && name != "cost_per_length")
                context.Notice(
                    $"Warning: {where} is a price per {unit.Written}, but is not multiplied by a length. --modules does that.");
            else
                context.Compare(unit, where);
        }
    }

    private sealed record Slot(int Index, FoundColumn Found, Place Place, NumberColumn? Numbers);

    internal sealed class Row(Table table, int line, Cell[] cells)
    {
        public Place Place => table.Whole with { Line = line };

        /// <summary>A cell, which is empty if its column is absent.</summary>
        public Cell Cell(string column) =>
            table.slots.TryGetValue(column, out var slot) ? cells[slot.Index] : Sheets.Cell.Empty;

        /// <summary>A cell's text, or null if it is empty or its column is absent.</summary>
        public Field? Optional(string column) =>
            Cell(column) is { IsEmpty: false } cell ? new Field(cell.Text, At(column)) : null;

        public Field Required(string column) =>
            Optional(column) ?? throw At(column).Error($"the cell is empty, but every row needs '{column}'");

        /// <summary>A required cell's number, in the plain form that <see cref="Field"/> reads.</summary>
        public Field Number(string column) => table.slots[column].Numbers!.Plain(Cell(column), Required(column).Place);

        public double Quantity(string column) => Number(column).Quantity(column);

        /// <summary>Whether a cell says in words that there is no limit.</summary>
        public bool IsUnlimited(string column) =>
            Cell(column).Text is { Length: > 2 and < 10 } text && char.IsLetter(text[0]) && NoLimit.Contains(Heading.Key(text));

        /// <summary>Null for an empty cell or a dash.</summary>
        public double? QuantityOrNull(string column) =>
            Cell(column) is { IsEmpty: false, IsDash: false } ? Quantity(column) : null;

        /// <summary>
        /// A limit on a number of modules, or null for an empty cell. A dash could mean none or no limit, and is refused.
        /// </summary>
        public int? Limit(string column) =>
            Cell(column).IsEmpty ? null : (int)Math.Min(Number(column).Count(column), int.MaxValue);

        private Place At(string column) => table.slots[column].Place with { Line = line };
    }
}
