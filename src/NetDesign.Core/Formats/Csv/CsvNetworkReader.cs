using NetDesign.Formats.Text;

namespace NetDesign.Formats.Csv;

/// <summary>Reads a network from a table of links and a table of demands.</summary>
internal static class CsvNetworkReader
{
    public static bool Recognises(InputText file) => CsvHeader.Find(file, CsvColumns.Links) is not null;

    public static NetworkParts Read(InputText file, ReadOptions options)
    {
        var builder = new NetworkBuilder();
        var links = new CsvTable(file, CsvColumns.Links, options.OnNotice);
        if (links.Rows.Count == 0)
            throw file.Whole.Error("the table has a header but no links");
        AddLinks(builder, links);
        if (options.DemandsPath is null)
            throw file.Whole.Error("a table of links needs a table of demands; name it with --demands");
        var demands = Accents.Compose(InputText.Load(options.DemandsPath, options.OnNotice));
        AddDemands(builder, new CsvTable(demands, CsvColumns.Demands, options.OnNotice));

        if (!links.Has("direction"))
            options.OnNotice?.Invoke($"{file.Path} has no column 'direction', so every link carries flow one way only.");
        var alike = builder.Parts.Nodes.GroupBy(node => node.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1);
        if (alike?.ToList() is [var first, var second, ..])
            options.OnNotice?.Invoke($"{file.Path}: {Names.Quote(first.Name)} and {Names.Quote(second.Name)} count as two sites.");
        return builder.Parts;
    }

    private static void AddLinks(NetworkBuilder builder, CsvTable table)
    {
        var links = table.Rows.GroupBy(row => row.Optional("id")?.Text ?? (object)row).Select(rows => rows.ToList()).ToList();
        foreach (var (rows, id) in links.Zip(CsvTable.Ids([.. links.Select(rows => rows[0])])))
        {
            if (rows.Count > Limits.ModuleTypes)
                throw rows[Limits.ModuleTypes].Place.Error($"link {Names.Quote(id)} has more than the limit of {Limits.ModuleTypes} module types");
            var direction = Shared(rows, "direction", (row, column) => Direction(row.Required(column))) ?? LinkDirection.Directed;
            var (from, to) = Ends(rows, direction);

            // A row of capacity 0 offers nothing; it is how to list a link that has only existing capacity.
            var modules = rows.Select(row => new ModuleType(row.Quantity("capacity"), row.Quantity("module_cost")))
                .Where(module => module.Capacity > 0).ToList();
            var (unitCost, existing, setupCost) = (Quantity("unit_cost"), Quantity("existing_capacity"), Quantity("setup_cost"));
            var maxModules = Shared(rows, "max_modules", (row, column) => (int)Math.Min(row.Count(column), int.MaxValue));
            rows[0].Place.Blame(() => builder.AddLink(id, from, to, modules, unitCost, direction, existing, setupCost, maxModules));

            double Quantity(string name) => Shared(rows, name, (row, column) => row.Quantity(column)) ?? 0;
        }
    }

    private static void AddDemands(NetworkBuilder builder, CsvTable table)
    {
        foreach (var (row, id) in table.Rows.Zip(CsvTable.Ids(table.Rows)))
        {
            var (from, to, amount) = (Site(row.Required("from")), Site(row.Required("to")), row.Quantity("amount"));
            row.Place.Blame(() => builder.AddCommodity(id, from, to, amount));
        }

        string Site(Field name) => name.Place.Blame(() => builder.KnownNode(name.Text));
    }

    private static (string From, string To) Ends(List<CsvTable.Row> rows, LinkDirection direction)
    {
        var (from, to) = (rows[0].Required("from").Text, rows[0].Required("to").Text);
        foreach (var row in rows)
        {
            var ends = (From: row.Required("from").Text, To: row.Required("to").Text);
            if (ends != (from, to) && (direction == LinkDirection.Directed || ends != (to, from)))
                throw Disagreement(row, ends.From != from ? "from" : "to", rows[0]);
        }

        return (from, to);
    }

    /// <summary>A value of the link as a whole. Its rows may repeat it or leave it empty, but not differ.</summary>
    private static T? Shared<T>(List<CsvTable.Row> rows, string column, Func<CsvTable.Row, string, T> read)
        where T : struct
    {
        var filled = rows.FindAll(row => row.Optional(column) is not null);
        if (filled.Count == 0)
            return null;
        var value = read(filled[0], column);
        return filled.Find(row => !read(row, column).Equals(value)) is { } other ? throw Disagreement(other, column, filled[0]) : value;
    }

    private static InputException Disagreement(CsvTable.Row row, string column, CsvTable.Row first) => row.Required(column).Place.Error(
        $"{row.Required(column).Quoted} differs from {first.Required(column).Quoted} on line {first.Place.Line}, "
        + "which has the same id; rows that share an id are the module types of one link");

    private static LinkDirection Direction(Field cell) => CsvColumns.Key(cell.Text) switch
    {
        "directed" => LinkDirection.Directed,
        "bidirected" => LinkDirection.Bidirected,
        "undirected" => LinkDirection.Undirected,
        _ => throw cell.Place.Error($"the direction {cell.Quoted} must be directed, bidirected or undirected"),
    };
}
