using NetDesign.Formats.Sheets;
using NetDesign.Formats.Tables;

namespace NetDesign.Formats.Planner;

/// <summary>
/// Reads the links' length and latency, each in a pass of its own. Where no limit counts them they are only remarks, so a column
/// that cannot be read must neither stop the run nor change how the table's other numbers are understood.
/// </summary>
/// <param name="sheet">The table of links.</param>
/// <param name="table">The same, as it has been read without these columns.</param>
/// <param name="groups">The rows of each link.</param>
/// <param name="context">Takes the notices.</param>
internal sealed class LinkMeasures(Sheet sheet, Table table, List<List<Table.Row>> groups, TableContext context)
{
    public List<Link> AddTo(IEnumerable<Link> links, IReadOnlyList<Commodity> demands)
    {
        var lengths = Read("length", demands.Any(demand => demand.MaxLength is not null));
        var latencies = Read("latency", demands.Any(demand => demand.MaxLatency is not null));
        return [.. links.Select((link, index) => link with { Length = lengths?[index] ?? link.Length, Latency = latencies?[index] })];
    }

    private double?[]? Read(string column, bool isNeeded)
    {
        if (!table.Has(column) && !table.HasIdle(column))
            return null;
        try
        {
            var measured = table.Has(column) ? table : ReadAgainWith(column);
            if (isNeeded)
                measured.CompareUnits(column, context);
            var byLine = measured.Rows.ToLookup(row => row.Place.Line);
            return
            [
                .. groups.Select(rows => RowGroups.Shared(
                    [.. rows.SelectMany(row => byLine[row.Place.Line])], column, row => row.QuantityOrNull(column), LinkTable.Rule)),
            ];
        }
        catch (InputException fault) when (!isNeeded)
        {
            context.Notice($"Ignoring the links' {column}: {fault.Message}.");
            return null;
        }
    }

    private Table ReadAgainWith(string name)
    {
        var kind = table.Kind with
        {
            Columns = Array.ConvertAll(table.Kind.Columns, column => column.Name == name ? column with { IsIdle = false } : column),
        };
        return new Table(sheet, kind, new TableContext(context.Options with { OnNotice = null }));
    }
}
