using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Reads demands from a matrix, with origins down the first column and destinations across the header.</summary>
/// <param name="sheet">Under the reading that shows the header.</param>
/// <param name="header">The row of destinations.</param>
/// <param name="labels">The position of the column of origins.</param>
/// <param name="sites">Those that the matrix may name.</param>
internal sealed class DemandMatrix(Sheet sheet, SheetRow header, int labels, SiteIndex sites)
{
    /// <summary>The positions of the columns that the user left out.</summary>
    private readonly HashSet<int> ignored = [];

    /// <summary>The first row in which most cells after the corner name sites; null if there is none.</summary>
    public static DemandMatrix? Find(Sheet sheet, SiteIndex sites)
    {
        foreach (var reading in sheet.Readings)
        {
            var rows = reading.FirstRows.Where(row => !row.IsComment && !HoldsUnits(row))
                .Select(row => row with { Cells = Array.ConvertAll(row.Cells, sites.InOwnCase) }).ToList();
            foreach (var (index, row) in rows.Index())
            {
                var below = rows.ElementAtOrDefault(index + 1);
                var labels = below is null ? 0 : LabelsOf(row, below, sites);

                if (LacksCorner(row, rows[(index + 1)..], sites))
                    return new DemandMatrix(reading, row with { Cells = [Cell.Empty, .. row.Cells] }, 0, sites);

                // A row that has a site where the origins stand is data, so no header follows.
                if (sites.Contains(row[labels]) && row.Filled.Count() > 1)
                    break;
                var across = row.Cells.Where(
                    (cell, position) => position != labels && !cell.IsEmpty && !Table.IsTotal(cell.Text)).ToList();
                var named = across.Count(sites.Contains);
                var leastNamed = below is null ? Math.Max(1, across.Count) : sites.Contains(below[labels]) ? 1 : 2;
                if (2 * named >= across.Count && named >= leastNamed && (below is null || !AreRowsOfPairs(row, below, labels, sites)))
                    return new DemandMatrix(reading, row, labels, sites);
            }
        }

        return null;
    }

    public List<Commodity> Read(TableContext context)
    {
        var numbers = new NumberColumn(Measure.Flow, new NumberStyle(sheet.Delimiter, context));
        numbers.Describe($"({header[labels].Text})");
        foreach (var unit in sheet.FirstRows.Where(HoldsUnits).SelectMany(row => row.Filled).Distinct())
            numbers.Describe(unit.Text);
        var entries = Entries(context);
        foreach (var (_, _, cell, place) in entries)
            numbers.Observe(cell, place);
        numbers.RequireOneUnit();
        if (numbers.Doubt is { } doubt)
            context.Notice(doubt);
        var titles = sheet.FirstRows.TakeWhile(row => row.Line < header.Line).SelectMany(row => row.Filled);
        foreach (var unit in numbers.Units.Concat(titles.SelectMany(title => Units.In(title.Text, Measure.Flow)).Take(1)))
            context.Compare(unit, $"the matrix in {sheet.Whole}");

        var transposed = MatrixCorner.IsTransposed(sheet, header, labels, context);
        var demands = new List<Commodity>();
        foreach (var (down, across, cell, place) in entries)
        {
            if (numbers.Plain(cell, place).Quantity("amount") is > 0 and var amount)
                demands.Add(new Commodity(
                    Names.OfPosition(demands.Count), transposed ? across : down, transposed ? down : across, amount));
        }

        var pairs = demands.Select(demand => (demand.Origin, demand.Destination)).ToHashSet();
        var oneWay = pairs.Count > 2 && !pairs.Any(pair => pairs.Contains((pair.Destination, pair.Origin)))
            && pairs.Select(pair => pair.Origin).Intersect(pairs.Select(pair => pair.Destination)).Any();
        context.Notice(
            $"{sheet.Whole}: reading a matrix with the {(transposed ? "destinations" : "origins")} down the first column."
            + (oneWay ? " It gives no pair of sites traffic in both directions, and none is added." : ""));
        return demands;
    }

    /// <summary>
    /// The column of origins is the first of the row below the header, or else its last if no site stands above that.
    /// </summary>
    private static int LabelsOf(SheetRow header, SheetRow below, SiteIndex sites)
    {
        var (first, last) =
            (Array.FindIndex(below.Cells, cell => !cell.IsEmpty), Array.FindLastIndex(below.Cells, cell => !cell.IsEmpty));
        return !sites.Contains(below[first]) && sites.Contains(below[last]) && !sites.Contains(header[last]) ? last : first;
    }

    /// <summary>R writes the header without the cell above the origins, so that each row is one cell longer.</summary>
    private static bool LacksCorner(SheetRow header, List<SheetRow> below, SiteIndex sites)
    {
        var names = header.Cells.TakeWhile(sites.Contains).Select(cell => cell.Text).ToList();
        return names.Count > 1 && names.Count == header.Filled.Count() && names.Distinct().Count() == names.Count
            && below.Count > 0 && below.Max(row => row.Cells.Length) == names.Count + 1 && below.Exists(row => !row[names.Count].IsEmpty)
            && below.TrueForAll(row => sites.Contains(row[0]))

            // With numbers for names, a header that ends in an empty corner looks the same, and has its origins on the right.
            && (header.Cells.Length == names.Count || !below.TrueForAll(row => sites.Contains(row[names.Count])));
    }

    /// <summary>Rows such as "D1, A, B, 8" have sites below sites, where a matrix has amounts.</summary>
    private static bool AreRowsOfPairs(SheetRow first, SheetRow second, int labels, SiteIndex sites) =>
        !sites.Contains(second[labels])
        && first.Cells.Index().Where(cell => sites.Contains(cell.Item)).All(cell => sites.Contains(second[cell.Index]));

    private static bool HoldsUnits(SheetRow row) =>
        row[0].IsEmpty && row.Filled.All(cell => cell.IsDash || Units.Only(cell.Text, Measure.Flow)?.Meanings[0].Length > 3);

    /// <summary>The cells that may hold a demand. Totals and the diagonal do not.</summary>
    private List<(int Down, int Across, Cell Cell, Place Place)> Entries(TableContext context)
    {
        var (columns, strangers) = Columns(context);
        int[] positions = [labels, .. columns.Keys];
        var (switchedOff, appearance) = (new SwitchedOffRows(sheet, positions, []), new Appearance(sheet, header, positions));
        var shape = new MatrixShape(sheet, labels, columns.Keys);
        var requirements = new RequirementColumns(sheet, header, strangers, TableKinds.Demands);
        var positionOf = columns.ToDictionary(column => column.Value.Site, column => column.Key);
        appearance.Inspect(header);
        var (entries, rowOf) = (new List<(int Down, int Across, Cell, Place)>(), new Dictionary<int, int>());
        foreach (var row in sheet.Below(header).Where(row => !IsTotal(row[labels]) && !HoldsUnits(row)))
        {
            appearance.Inspect(row);
            requirements.Inspect(row, ("", ""));
            var place = sheet.At(row) with { Column = sheet.Label(header, labels) };
            var down = row[labels].IsEmpty
                ? throw place.Error("the row names no site")
                : sites.Find(sites.InOwnCase(row[labels]), place);
            if (!rowOf.TryAdd(down, row.Line))
                throw place.Error($"there is already a row for {Names.Quote(row[labels].Text)}");
            switchedOff.Inspect(row);
            shape.Inspect(row, positionOf.TryGetValue(down, out var diagonal) ? diagonal : null);
            foreach (var position in Enumerable.Range(0, row.Cells.Length).Where(position => position != labels))
            {
                if (row[position] is { IsEmpty: true } or { IsDash: true } or { Written: "0" }
                    || IsTotal(header[position]) || ignored.Contains(position))
                    continue;
                if (!columns.TryGetValue(position, out var column))
                    RefuseIfAmount(row, position);
                else if (column.Site != down)
                    entries.Add((down, column.Site, row[position], sheet.At(row) with { Column = column.Label }));
            }

            if (entries.Count > Limits.Commodities)
                throw sheet.At(row).Error(NetworkValidator.SizeProblem(0, 0, entries.Count)!);
        }

        requirements.RefuseAsked();
        if (strangers.Count > 0)
            context.Notice($"{sheet.Whole}: ignoring the columns {Names.List(strangers.Select(heading => heading.Text))}.");
        shape.Announce(context);
        appearance.Announce(context);
        switchedOff.Announce(context);

        // Demands are numbered in this order, which in a square matrix does not depend on the order of the columns.
        return columns.Values.All(column => rowOf.ContainsKey(column.Site))
            ? [.. entries.OrderBy(entry => (rowOf[entry.Down], rowOf[entry.Across]))]
            : entries;
    }

    private (Dictionary<int, (int Site, string Label)> Columns, List<Heading> Strangers) Columns(TableContext context)
    {
        var (columns, strangers, seen) = (new Dictionary<int, (int, string)>(), new List<Heading>(), new HashSet<int>());
        foreach (var (position, cell) in header.Cells.Index().Where(cell => cell.Index != labels && !cell.Item.IsEmpty && !IsTotal(cell.Item)))
        {
            var place = sheet.At(header) with { Column = sheet.Label(header, position) };
            if (!sites.Contains(cell) && context.IsIgnored(new Heading(position, cell.Text)))
                ignored.Add(position);
            else if (!sites.Contains(cell))
                strangers.Add(new Heading(position, cell.Text));
            else if (sites.Find(cell, place) is var site && seen.Add(site))
                columns[position] = (site, place.Column!);
            else
                throw place.Error($"there is already a column for {Names.Quote(cell.Text)}");
        }

        return (columns, strangers);
    }

    /// <summary>A column that names no site may hold remarks. An amount in it would be lost.</summary>
    private void RefuseIfAmount(SheetRow row, int position)
    {
        sheet.RequireValue(row, position, header);
        if (!row[position].Written.Any(char.IsAsciiDigit) || row[position].Written.Count(char.IsLetter) > "Gbit/s".Length)
            return;
        if (header[position].IsEmpty)
            throw (sheet.At(row) with { Column = sheet.ColumnName(position) })
                .Error("the column has no site above it; head a sum with 'Total'");
        sites.Find(header[position], sheet.At(header) with { Column = sheet.ColumnName(position) });
    }

    private bool IsTotal(Cell cell) => Table.IsTotal(cell.Text) && !sites.Contains(cell);
}
