using NetDesign.Formats.Sheets;

namespace NetDesign.Formats.Workbooks;

/// <summary>
/// Applies a sheet's merged ranges, row by row. A range's first cell fills its first column and knows its width. What the
/// range covers is empty, even where a value is still stored there.
/// </summary>
internal sealed class MergedCells(IEnumerable<CellArea> areas, int width)
{
    private readonly ILookup<int, CellArea> byFirstLine =
        areas.Where(area => area.FirstPosition >= 0 && area.FirstPosition < width).ToLookup(area => area.FirstLine);

    /// <summary>For each position, the latest range that starts there, and its cell.</summary>
    private readonly (CellArea Area, Cell Cell)[] open = new (CellArea, Cell)[width];

    /// <summary>Takes the rows in order. A row that has nothing of its own stays empty: it only makes the row above taller.</summary>
    public void Apply(int line, Cell[] cells)
    {
        foreach (var area in byFirstLine[line])
        {
            var cell = cells[area.FirstPosition];
            open[area.FirstPosition] = (area, cell with { Look = cell.Look with { Span = area.LastPosition - area.FirstPosition } });
        }

        var (hasOwnCell, coveredTo) = (false, -1);
        for (var position = 0; position < width; position++)
        {
            var (area, cell) = open[position];
            var isMerged = area.LastLine >= line;
            if (isMerged)
                cells[position] = area.FirstLine == line ? cell : cell with { Look = cell.Look with { MergedFromLine = area.FirstLine } };
            else if (position <= coveredTo)
                cells[position] = Cell.Empty;
            coveredTo = isMerged ? Math.Max(coveredTo, area.LastPosition) : coveredTo;
            hasOwnCell |= cells[position] is { IsEmpty: false, Look.MergedFromLine: 0 };
        }

        if (!hasOwnCell)
            Array.Fill(cells, Cell.Empty);
    }
}
