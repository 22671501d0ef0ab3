using NetDesign.Formats.Tables;

namespace NetDesign.Formats.Planner;

/// <summary>Reads commodities from a table with a row for each demand, or with a row for each supply.</summary>
internal static class DemandRows
{
    private const string Rule = "which is of the same commodity";

    private static readonly string[] Masses = ["t", "kg", "kgs", "kt", "mt", "ton", "tons", "tonne", "tonnes", "lb", "lbs"];
    private static readonly string[] Bulks = ["volume", "m3", "m³", "cbm", "pallets", "tonnes", "tons"];

    /// <param name="table">Of the kind <see cref="TableKinds.Demands"/>.</param>
    /// <param name="sites">Those that the demands may name.</param>
    /// <param name="context">Takes the notices.</param>
    /// <param name="withRules">Gives a demand the rules that hold where its cells are empty.</param>
    /// <param name="hasAliasedIds">Whether the ids come from a heading other than "id".</param>
    public static List<Commodity> ReadDemands(
        Table table, SiteIndex sites, TableContext context, Func<Commodity, Commodity> withRules, out bool hasAliasedIds)
    {
        RefuseWeightOfGoods(table);
        var (rows, idColumn) = (RowGroups.By(table, null), "id");
        if (RowGroups.By(table, "id").Select(FirstRepeat).FirstOrDefault(row => row is not null) is { } repeat)
        {
            if (table.Find("id") is not { Fit: not Fit.Exact } alias)
                throw repeat.Place.Error($"commodity {repeat.Required("id").Quoted} is defined twice");
            context.Notice(
                $"{table.Whole}: {alias.Heading.Quoted} holds no ids after all, because {repeat.Required("id").Quoted} "
                + "repeats. The demands are numbered instead.");
            idColumn = null;
        }

        hasAliasedIds = table.Find("id")?.Fit is Fit.Usual or Fit.Vague;
        return [.. table.Rows.Zip(RowGroups.Ids(rows, idColumn), (row, id) => RouteColumns.Read(
            row, withRules(new Commodity(id, Site(row, "from", sites), Site(row, "to", sites), row.Quantity("amount"))
            {
                Weight = Weight(row) ?? 1,
                Period = PeriodTable.NameIn(row),
                UnmetCost = row.Cell("unmet_cost").IsEmpty ? null : row.Quantity("unmet_cost"),
            })))];
    }

    public static List<Commodity> ReadSupplies(Table table, SiteIndex sites) => RowGroups.By(table, "commodity")
        .SelectMany(rows => rows.GroupBy(PeriodTable.NameIn, (_, own) => own.ToList())).ToList().ConvertAll(rows =>
    {
        var id = rows[0].Required("commodity").Text;
        var supplies = rows.ConvertAll(row => new Supply(Site(row, "site", sites), row.Number("supply").Number("supply")));
        return rows[0].Place.Blame(
            () => Commodity.FromSupplies(id, supplies)) with
        { Weight = RowGroups.Shared(rows, "weight", Weight, Rule) ?? 1, Period = PeriodTable.NameIn(rows[0]) };
    });

    /// <summary>Of rows with one id, the first that counts in the same period as an earlier one.</summary>
    private static Table.Row? FirstRepeat(List<Table.Row> rows)
    {
        var periods = new HashSet<string?>();
        return rows.Count == 1 ? null : rows.Find(row => !periods.Add(PeriodTable.NameIn(row)) || (periods.Count > 1 && periods.Contains(null)));
    }

    /// <summary>
    /// A weight multiplies the amount. In a list of shipments, a weight in tonnes or beside a volume is an amount itself.
    /// </summary>
    private static void RefuseWeightOfGoods(Table table)
    {
        if (table.Find("weight") is not { IsChosen: false } weight || table.Rows.All(row => row.Cell("weight").IsEmpty))
            return;
        var amount = table.Find("amount")!.Heading;
        var words = weight.Heading.PlainWords.Split(' ');
        if (words.Contains("per") || !(words.Intersect(Masses).Any() || amount.PlainWords.Split(' ').Intersect(Bulks).Any()))
            return;
        throw table.At(weight.Heading).Error(
            $"which is the amount, {weight.Heading.Quoted} or {amount.Quoted}? Add --column amount={weight.Heading.Argument} for the one, "
            + $"or --ignore-column {weight.Heading.Argument} for the other. If the weight is the capacity that each unit of the amount "
            + $"takes, so that the two are multiplied, add --column weight={weight.Heading.Argument}");
    }

    private static int Site(Table.Row row, string column, SiteIndex sites) =>
        sites.Find(row.Cell(column), row.Required(column).Place);

    public static double? Weight(Table.Row row) => row.Cell("weight").IsEmpty ? null
        : row.Quantity("weight") is > 0 and var weight ? weight
        : throw row.Required("weight").Place.Error("a weight must be above 0; an empty cell means 1");
}
