using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Reads the costs, weights and limits that single demands of the first table have on single links.</summary>
internal static class LinkDemandTable
{
    public static NetworkParts AddTo(NetworkParts parts, Sheet sheet, TableContext context)
    {
        var (table, terms, links) = (new Table(sheet, TableKinds.LinkDemands, context), new LinkTerms(), parts.Links.ToList());
        (string Column, LinkTerms.Values Values)[] columns = [("unit_cost", terms.Costs), ("weight", terms.Weights), ("limit", terms.Limits)];
        if (!columns.Any(each => table.Has(each.Column)))
            throw table.Whole.Error($"the table needs one of the columns unit_cost, weight and limit. The headings are {table.Headings}");
        if (NetworkValidator.SizeProblem(parts.Nodes.Count, links.Count, parts.Commodities.Count) is { } problem)
            throw table.Whole.Error(problem);
        var linkIds = new NameIndex("link", links.Select(link => link.Id));

        // With periods, an id names a demand in each of them.
        var rowsOf = parts.Commodities.Index().GroupBy(each => each.Item.Id, each => each.Index).ToList();
        var demandIds = new NameIndex("demand", rowsOf.Select(rows => rows.Key));
        foreach (var row in table.Rows)
        {
            var (link, demands) = (IndexOf(row, "link", linkIds), rowsOf[IndexOf(row, "demand", demandIds)]);
            foreach (var (column, values) in columns.Where(each => !row.Cell(each.Column).IsEmpty))
            {
                // A dash as a limit could mean none or no limit, so it is refused like any other text.
                var value = column == "limit" && row.Cell(column).Text.Equals("unlimited", StringComparison.OrdinalIgnoreCase)
                    ? double.PositiveInfinity
                    : column == "weight" ? DemandRows.Weight(row)!.Value : row.Quantity(column);
                if (values.Of(link, demands.First()) is { } earlier && earlier != value)
                    throw row.Required(column).Place.Error($"an earlier row gives this demand another {column} on this link");
                foreach (var demand in demands)
                    values.Set(link, demand, value);
            }
        }

        return parts with { Links = [.. terms.AddTo(links, parts.Commodities)] };
    }

    private static int IndexOf(Table.Row row, string column, NameIndex ids) =>
        row.Required(column) is var id && ids.Contains(row.Cell(column).Written) ? ids[row.Cell(column).Written] : id.Place.Blame(() => ids[id.Text]);
}
