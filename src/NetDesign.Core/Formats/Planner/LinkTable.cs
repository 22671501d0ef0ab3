using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Formats.Planner;

/// <summary>
/// Reads the links: a row for each module type, a row for each link with a column for each size, or bare links.
/// </summary>
internal sealed class LinkTable
{
    public const string Rule = "which has the same id; rows that share an id are the module types of one link";

    private readonly Table table;
    private readonly TableContext context;
    private readonly SiteIndex sites;
    private readonly ModuleCatalogue? catalogue;
    private readonly List<Link> links = [];

    public LinkTable(Table table, SiteIndex sites, ModuleCatalogue? catalogue, TableContext context)
    {
        (this.table, this.sites, this.catalogue, this.context) = (table, sites, catalogue, context);
        if (table.Rows.Count == 0)
            throw table.Whole.Error("the table has a header but no links");
        if (table.Has("capacity") != table.Has("module_cost"))
        {
            var (present, absent) = table.Has("capacity") ? ("capacity", "module_cost") : ("module_cost", "capacity");
            throw table.Whole.Error(
                $"there is no column '{absent}' to go with {table.Find(present)!.Heading.Quoted}. If that is no module's, say what it is "
                + "with an option such as --column existing_capacity=HEADING, or leave it out with --ignore-column");
        }

        var idColumn = IdColumn();
        var groups = Rows = RowGroups.By(table, idColumn);
        if (NetworkValidator.SizeProblem(0, groups.Count, 0) is { } problem)
            throw groups[Limits.Links][0].Place.Error(problem);
        links.AddRange(groups.Zip(RowGroups.Ids(groups, idColumn), Read));
        NumberedLinks =
            [.. links.Where((_, index) => idColumn is null || groups[index][0].Cell(idColumn).IsEmpty).Select(link => link.Id)];
        RiskGroups = table.Has("risk_groups") ? Planner.RiskGroups.OfLinks(table, groups, context) : [];
        WarnOfSplitLinks(groups, idColumn);
        WarnOfFreeSizes();
        WarnOfEmptyLinks(groups);
        HasAliasedIds = table.Find("id")?.Fit is Fit.Usual or Fit.Vague && groups.Count == table.Rows.Count;
    }

    public IReadOnlyList<Link> Links => links;

    /// <summary>The rows of each link.</summary>
    public List<List<Table.Row>> Rows { get; }

    /// <summary>The ids that no cell gave, and that are only their link's position.</summary>
    public HashSet<string> NumberedLinks { get; }

    /// <summary>The failures that the links' own column of risk groups names.</summary>
    public List<Failure> RiskGroups { get; }

    /// <summary>Whether some link is one-way only because that is the default.</summary>
    public bool AssumesDirection { get; private set; }

    /// <summary>Whether the ids come from a heading other than "id", and join no rows.</summary>
    public bool HasAliasedIds { get; }

    /// <summary>
    /// A heading such as "route" holds ids only if rows that share a value share their ends. It may name a whole ring.
    /// </summary>
    private string? IdColumn()
    {
        if (table.Find("id") is not { Fit: Fit.Vague } vague)
            return "id";
        var mixed = RowGroups.By(table, "id")
            .Find(rows => rows.Exists(row => !SameEnds(row, rows[0], DirectionOf(rows[0]) ?? Default)));
        if (mixed is null)
            return "id";
        context.Notice($"{table.Whole}: {vague.Heading.Quoted} holds no ids after all, because the rows of {mixed[0].Required("id").Quoted} "
            + "have different ends. Each row is a link of its own.");
        return null;
    }

    private LinkDirection Default => context.Options.Direction ?? LinkDirection.Directed;

    private Link Read(List<Table.Row> rows, string id)
    {
        var first = rows[0];
        var stated = RowGroups.Shared(rows, "direction", DirectionOf, Rule);
        AssumesDirection |= stated is null && context.Options.Direction is null;
        if (rows.Find(row => !SameEnds(row, first, stated ?? Default)) is { } other)
            throw RowGroups.Disagreement(
                other, other.Cell("from").Text != first.Cell("from").Text ? "from" : "to", first, Rule);
        var (from, to) = (Site("from"), Site("to"));
        var modules = rows.SelectMany(Offers).Take(Limits.ModuleTypes + 1).ToList();
        if (modules.Count > Limits.ModuleTypes)
            throw rows[^1].Place.Error($"link {Names.Quote(id)} has more than the limit of {Limits.ModuleTypes} module types");
        double? length = null;
        if (modules.Count == 0 && catalogue is not null)
        {
            if (catalogue.IsByLength)
                length = Quantity("length") ?? catalogue.Measure(first.Cell("from").Text, first.Cell("to").Text, first.Place);
            modules = catalogue.For(length ?? 0, first.Place);
        }

        return new Link(id, from, to, modules)
        {
            Direction = stated ?? Default,
            Length = length,
            UnitCost = Quantity("unit_cost") ?? 0,
            ExistingCapacity = Quantity("existing_capacity") ?? 0,
            SetupCost = Quantity("setup_cost") ?? 0,
            MinCapacity = Quantity("min_capacity") ?? 0,
            MaxModules = RowGroups.Shared(rows, "max_modules", row => row.Limit("max_modules"), Rule),
        };

        int Site(string column) => sites.Add(first.Cell(column), first.Required(column).Place);

        double? Quantity(string column) => RowGroups.Shared(rows, column, row => row.QuantityOrNull(column), Rule);
    }

    private IEnumerable<ModuleType> Offers(Table.Row row)
    {
        var most = row.Limit("max_count");
        foreach (var size in table.Sizes.Where(size => Heading.Key(row.Cell(size.Name).Text) != "na"))
        {
            if (row.QuantityOrNull(size.Name) is { } cost)
                yield return new ModuleType(size.Capacity, cost) { MaxCount = most };
        }

        if (table.Sizes.Count > 0)
            yield break;
        if (catalogue is not null && row.Cell("capacity").IsEmpty && row.Cell("module_cost").IsEmpty)
        {
            if (most is not null)
                throw row.Required(
                    "max_count").Place.Error("the row has no module type to limit; the table of modules may have max_count");
        }
        else if (new ModuleType(row.Quantity("capacity"), row.Quantity("module_cost")) is { Capacity: > 0 } module)
        {
            // A row of capacity 0 offers nothing; it is how to list a link that has only existing capacity.
            yield return module with { MaxCount = most };
        }
    }

    private LinkDirection? DirectionOf(Table.Row row) =>
        row.Optional("direction") is { } cell ? Directions.Read(cell, table.Find("direction")!.Heading) : null;

    private static bool SameEnds(Table.Row row, Table.Row other, LinkDirection direction)
    {
        var (from, to) = (other.Required("from").Text, other.Required("to").Text);
        var ends = (row.Required("from").Text, row.Required("to").Text);
        return ends == (from, to) || (direction != LinkDirection.Directed && ends == (to, from));
    }

    /// <summary>Rows without an id that repeat what belongs to a whole link would each get it, and change the answer.</summary>
    private void WarnOfSplitLinks(List<List<Table.Row>> groups, string? idColumn)
    {
        var twins = links.Zip(groups, (link, rows) => (Link: link, Row: rows[0]))
            .Where(each => (idColumn is null || each.Row.Cell(idColumn).IsEmpty)
                && (each.Link.ExistingCapacity > 0 || each.Link.SetupCost > 0 || each.Link.MinCapacity > 0))
            .GroupBy(
                each => (Ends(each.Link), each.Link.ExistingCapacity, each.Link.ExistingCapacity > 0 ? 0 : each.Link.SetupCost))
            .Select(group => group.ToList()).Where(group => group.Count > 1).ToList();
        if (twins is not [[var (link, row), var (_, second), ..], ..])
            return;
        var what = link.ExistingCapacity > 0 ? "existing capacity" : link.SetupCost > 0 ? "setup cost" : "minimum capacity";
        context.Notice(
            $"Warning: {row.Place} and {second.Place.LineName} both join {row.Required("from").Quoted} and {row.Required("to").Quoted} "
            + $"with the same {what} but no id, so they count as separate links that each have it. If they are one link, give them the "
            + $"same value in a column 'id'.{(twins.Count > 1 ? $" The same holds for {twins.Count - 1} more." : "")}");

        static (int, int) Ends(Link link) => link.IsTwoWay && link.To < link.From ? (link.To, link.From) : (link.From, link.To);
    }

    /// <summary>A wide table needs only two names in a row, so a subheading or a broken line would pass for a link.</summary>
    private void WarnOfEmptyLinks(List<List<Table.Row>> groups)
    {
        var empty = links.Index().Where(link => link.Item is { Modules.Count: 0, ExistingCapacity: 0 }).ToList();
        if (table.Sizes.Count == 0 || empty.Count == 0)
            return;
        context.Notice($"Warning: {groups[empty[0].Index][0].Place}: the link has no price and no existing capacity, so it can carry nothing."
            + (empty.Count > 1 ? $" The same holds for {empty.Count - 1} more." : ""));
    }

    /// <summary>People write 0 for "not offered", and a free module would make every other one pointless.</summary>
    private void WarnOfFreeSizes()
    {
        foreach (var size in table.Sizes)
        {
            var free = table.Rows.FirstOrDefault(
                row => Heading.Key(row.Cell(size.Name).Text) != "na" && row.QuantityOrNull(size.Name) == 0);
            if (free is null)
                continue;
            context.Notice(Invariant(
                $"Warning: {free.Required(size.Name).Place}: a cost of 0 makes modules of {size.Capacity} free. ")
                + "Leave the cell empty if they are not on offer.");
        }
    }
}
