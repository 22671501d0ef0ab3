using NetDesign.Formats.Results;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace NetDesign.Formats.Workbooks;

/// <summary>
/// Writes tables as the sheets of an .xlsx file. Text goes into cells of type text, which no spreadsheet runs.
/// </summary>
internal static class WorkbookWriter
{
    // What a sheet and a cell hold in Excel.
    private const int MostRows = (1 << 20) - 1;
    private const int LongestText = 32_767;

    private const int WidestColumn = 60;

    public static void Write(IEnumerable<PlanTable> tables, Stream stream) =>
        WriteAsync(tables, stream).GetAwaiter().GetResult();

    private static async Task WriteAsync(IEnumerable<PlanTable> tables, Stream stream)
    {
        await using var workbook = await Spreadsheet.CreateNewAsync(stream);
        var bold = workbook.AddStyle(new Style { Font = { Bold = true } });
        foreach (var table in tables)
        {
            foreach (var (index, rows) in table.Rows.Chunk(MostRows).DefaultIfEmpty([]).Index())
            {
                await workbook.StartWorksheetAsync(
                    index == 0 ? table.Name : $"{table.Name} {index + 1}", Layout(table.Header, rows));
                await workbook.AddHeaderRowAsync(Array.ConvertAll(table.Header, RichText.Escape), bold);
                foreach (var row in rows)
                    await workbook.AddRowAsync(Array.ConvertAll(row, CellOf));
            }
        }

        await workbook.FinishAsync();
    }

    private static WorksheetOptions Layout(string[] header, object?[][] rows)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (position, heading) in header.Index())
        {
            var longest = rows.Select(row => row[position] is string text ? text.Length : 12).Append(heading.Length).Max();
            options.Column(position + 1).Width = Math.Min(WidestColumn, longest + 2);
        }

        return options;
    }

    private static string Shortened(string text) => text.Length > LongestText ? text[..(LongestText - 3)] + "..." : text;

    private static DataCell CellOf(object? value) => value switch
    {
        string text => new DataCell(Shortened(RichText.Escape(text))),
        double number => new DataCell(number),
        _ => new DataCell((string?)null),
    };
}
