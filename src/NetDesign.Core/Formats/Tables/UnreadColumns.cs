using NetDesign.Formats.Sheets;

namespace NetDesign.Formats.Tables;

/// <summary>Watches the columns that a table does not read for cells that would have changed the answer.</summary>
internal sealed class UnreadColumns(Header header, ColumnMap map, TableContext context)
{
    private readonly RequirementColumn[] requirements =
    [
        .. from heading in map.Unread
           let requirement = header.Kind.RequirementOf(heading)
           where requirement is not null && map.Find(requirement.RivalOf) is not { IsChosen: true }
           select new RequirementColumn(header, heading, requirement),
    ];

    private readonly Heading[] ofUnits =
        [.. map.Unread.Where(heading => heading.Keys[2] is "unit" or "units" or "uom" or "currency")];
    private readonly HashSet<string> unitsSeen = [];
    private bool sawUnheaded;

    public void Inspect(SheetRow row)
    {
        foreach (var column in requirements)
            column.Inspect(row, (Name("from") ?? Name("site") ?? "", Name("to") ?? Name("commodity") ?? ""));

        foreach (var text in ofUnits.Select(heading => row[heading.Position].Text).Where(unitsSeen.Add))
        {
            if ((Units.Only(text, Measure.Flow) ?? Units.Only(text, Measure.Money)) is { } unit)
                context.Compare(unit, header.Sheet.At(row).ToString());
        }

        // A first column without a heading is the row numbers that data frames write.
        for (var position = 1; position < row.Cells.Length && !sawUnheaded; position++)
        {
            sawUnheaded = header.Row[position].IsEmpty && !row[position].IsEmpty;
            if (sawUnheaded)
                context.Notice(
                    $"{header.Sheet.Whole}: ignoring column {header.Sheet.ColumnName(position)}, which has no heading.");
        }

        string? Name(string column) => map.Find(column) is { } found ? row[found.Heading.Position].Text : null;
    }
}
