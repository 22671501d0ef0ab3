using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using NetDesign.Formats.Results;

namespace NetDesign.Formats.Csv;

/// <summary>Writes a verified result as tables for a spreadsheet.</summary>
internal static class CsvResultWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void WriteLinks(Network network, SolveResult result, Stream stream) =>
        Write(PlanTables.Links(network, result), stream);

    public static void WriteRoutes(Network network, SolveResult result, Stream stream) =>
        Write(PlanTables.Routes(network, result), stream);

    public static void WriteScenarioRoutes(Network network, SolveResult result, Stream stream) =>
        Write(PlanTables.ScenarioRoutes(network, result), stream);

    private static void Write(PlanTable plan, Stream stream)
    {
        var table = plan.Rows.Select(row => Array.ConvertAll(row, Cell)).Prepend(plan.Header).ToList();

        // Spreadsheets need a byte-order mark to show accents. Scripts are better off without one, so it is written only then.
        var encoding =
            new UTF8Encoding(encoderShouldEmitUTF8Identifier: !table.All(row => row.All(cell => Ascii.IsValid(cell))));
        using var csv = new CsvWriter(
            new StreamWriter(stream, encoding, leaveOpen: true), new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                NewLine = "\n",
                ShouldQuote = cell => cell.Field.AsSpan().ContainsAny(NeedQuotes),
            });
        foreach (var row in table)
        {
            foreach (var cell in row)
                csv.WriteField(cell);
            csv.NextRecord();
        }
    }

    /// <summary>An apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    private static string Cell(object? value) => value switch
    {
        string text when text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] => "'" + text,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
