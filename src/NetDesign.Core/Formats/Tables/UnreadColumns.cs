using NetDesign.Formats.Sheets;

namespace NetDesign.Formats.Tables;

/// <summary>Watches the columns that a table does not read for cells that would have changed the answer.</summary>
internal sealed class UnreadColumns(Header header, ColumnMap map, TableContext context)
{
    private readonly RequirementColumns requirements = new(
        header.Sheet, header.Row,
        map.Unread.Where(heading => map.Find(header.Kind.RequirementOf(heading)?.RivalOf) is not { IsChosen: true }), header.Kind);

    private readonly Heading[] ofUnits =
        [.. map.Unread.Where(heading => heading.Keys[2] is "unit" or "units" or "uom" or "currency")];
    private readonly HashSet<string> unitsSeen = [];
    private bool sawUnheaded;

    /// <summary>To be called after the last row.</summary>
    public void RefuseRequirements() => requirements.RefuseAsked();

    public void Inspect(SheetRow row)
    {
        requirements.Inspect(row, (Name("from") ?? Name("site") ?? "", Name("to") ?? Name("commodity") ?? ""));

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
