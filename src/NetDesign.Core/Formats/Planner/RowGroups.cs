using NetDesign.Formats.Tables;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Rows that describe one thing together, such as the module types of a link.</summary>
internal static class RowGroups
{
    /// <summary>The rows by their cell in a column, in the order of first appearance. A row without one stands alone.</summary>
    public static List<List<Table.Row>> By(Table table, string? column) =>
        [.. table.Rows.GroupBy(row => (column is null ? null : row.Optional(column)?.Text) ?? (object)row).Select(rows => rows.ToList())];

    /// <summary>Each group's id, and for those without one their position, made distinct from the ids that are given.</summary>
    public static string[] Ids(List<List<Table.Row>> groups, string? column)
    {
        var given = groups.ConvertAll(rows => column is null || rows[0].Cell(column) is not { IsEmpty: false } id ? null
            : rows.TrueForAll(row => row.Cell(column).Written == id.Written) ? id.Written : id.Text);
        var taken = given.ToHashSet();
        return [.. given.Select((id, index) => id ?? Unused(Names.OfPosition(index)))];

        string Unused(string id)
        {
            while (taken.Contains(id))
                id += "_";
            return id;
        }
    }

    /// <summary>A value of the group as a whole. Its rows may repeat it or leave it empty, but not differ.</summary>
    /// <param name="rows">The group.</param>
    /// <param name="column">Where the value stands.</param>
    /// <param name="read">Gives a row's value, or null if it has none.</param>
    /// <param name="rule">Ends the refusal, and says why the rows belong together.</param>
    public static T? Shared<T>(List<Table.Row> rows, string column, Func<Table.Row, T?> read, string rule)
        where T : struct
    {
        (T Value, Table.Row Row)? first = null;
        foreach (var row in rows)
        {
            if (read(row) is not { } value)
                continue;
            first ??= (value, row);
            if (!value.Equals(first.Value.Value))
                throw Disagreement(row, column, first.Value.Row, rule);
        }

        return first?.Value;
    }

    public static InputException Disagreement(Table.Row row, string column, Table.Row first, string rule) =>
        row.Required(column).Place.Error(
            $"{row.Required(column).Quoted} differs from {first.Required(column).Quoted} on {first.Place.LineName}, {rule}");
}
