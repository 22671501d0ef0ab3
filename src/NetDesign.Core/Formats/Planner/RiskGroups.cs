using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Makes failures of a column that names, in each row, the risk groups of that row's links.</summary>
internal static class RiskGroups
{
    public const int MostWarnings = 10;

    private static readonly string[] NoGroup = ["none", "n/a", "na", "nan", "null", "no", "false"];
    private static readonly string[] Answers = ["yes", "true"];

    /// <summary>Reads the links' own column, given the rows of each link.</summary>
    public static List<Failure> OfLinks(Table table, List<List<Table.Row>> links, TableContext context)
    {
        const string Column = "risk_groups";
        var heading = table.Find(Column)!.Heading;
        if (table.Rows.FirstOrDefault(row => Answers.Contains(Heading.Key(row.Cell(Column).Text))) is { } answer)
        {
            throw answer.Required(Column).Place.Error($"{answer.Required(Column).Quoted} is not the name of a risk group; name the groups "
                + $"whose links fail together, or add --ignore-column {heading.Argument}");
        }

        var lists = new NameLists(table.Rows.Select(row => row.Cell(Column)));
        var members = links.SelectMany(
            (rows, link) => rows.SelectMany(row => NamesIn(row.Cell(Column), lists)).Select(name => (name, link)));
        var failures = Grouped(table, members, context);
        if (failures.Count > 0)
        {
            context.Notice($"{table.Whole}: the design must survive the failure of each risk group in {heading.Quoted}: "
                + $"{Names.List(failures.Select(failure => failure.Name))}. --ignore-column {heading.Argument} plans without them.");
        }

        return failures;
    }

    /// <summary>
    /// Reads a table of failures. Under a heading such as "failure" a cell is one name, which may well be "a + b". Under a
    /// heading such as "srlg" it is a list.
    /// </summary>
    public static List<Failure> OfFailures(Table table, Func<Table.Row, IEnumerable<int>> linksOf, TableContext context)
    {
        const string Column = "failure";
        var heading = table.Find(Column)!.Heading;
        var holdsLists = heading.PlainWords.Split(' ').Intersect(["srlg", "srlgs", "risk", "duct", "ducts"]).Any();
        var lists = new NameLists(table.Rows.Select(row => row.Cell(Column)));

        // In a list of links, an empty cell is a link in no group. In a list of failures it may mean "as above".
        var listsLinks = holdsLists && table.Find("link")!.Heading.Position < heading.Position;
        if (holdsLists && table.Rows.FirstOrDefault(row => NamesOf(row).Skip(1).Any()) is { } list)
        {
            var cell = list.Required(Column);
            context.Notice($"{cell.Place}: reading {cell.Quoted} as the groups {Names.List(NamesOf(list))}.");
        }

        var members = table.Rows.SelectMany(row => NamesOf(row).SelectMany(_ => linksOf(row), (name, link) => (name, link)));
        return Grouped(table, members, context);

        IEnumerable<string> NamesOf(Table.Row row) => listsLinks && row.Cell(Column).IsEmpty ? []
            : row.Required(Column).Text is var name && holdsLists ? NamesIn(row.Cell(Column), lists)
            : [name];
    }

    private static IEnumerable<string> NamesIn(Cell cell, NameLists lists) =>
        cell.IsDash || NoGroup.Contains(cell.Text, StringComparer.OrdinalIgnoreCase) ? [] : lists.NamesIn(cell);

    private static List<Failure> Grouped(Table table, IEnumerable<(string Name, int Link)> members, TableContext context)
    {
        var failures = members.GroupBy(each => each.Name, each => each.Link)
            .Select(links => new Failure(links.Key, [.. links.Distinct()])).ToList();
        var names = failures.Select(failure => failure.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var byName = failures.ToLookup(failure => failure.Name, StringComparer.OrdinalIgnoreCase);
        var doubts = failures.Select(failure => (Failure: failure, Part: NameLists.PartOf(failure.Name, names)))
            .Where(each => each.Part is not null && byName[each.Part].First().Links.Except(each.Failure.Links).Any());
        foreach (var (failure, part) in doubts.Take(MostWarnings))
        {
            context.Notice($"Warning: {table.Whole}: {Names.Quote(failure.Name)} looks like a list that includes {Names.Quote(part!)}, but "
                + "counts as one name. If it is a list, put semicolons between the names and head the column 'risk_groups'.");
        }

        return failures;
    }
}
