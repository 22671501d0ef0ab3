using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Csv;

/// <summary>One record of a CSV file: its trimmed cells and the line on which it starts.</summary>
/// <param name="Line">Counted from 1.</param>
/// <param name="Cells">Without their quotes and padding, and with single plain spaces inside.</param>
/// <param name="BadlyQuoted">A quote does not close at the end of its cell, and may have swallowed the rows below.</param>
internal sealed record CsvRecord(int Line, string[] Cells, bool BadlyQuoted)
{
    /// <summary>The records that hold something.</summary>
    public static IEnumerable<CsvRecord> All(string content, string delimiter)
    {
        var badlyQuoted = false;
        using var parser = new CsvParser(new StringReader(content), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = delimiter == "\t" ? [' '] : [' ', '\t'],

            // A quote inside a cell, as in 12" pipe, is just text.
            BadDataFound = bad => badlyQuoted |= bad.Field.TrimStart().StartsWith('"'),
        });
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            badlyQuoted = false;
            var cells = Array.ConvertAll(parser.Record ?? [], Tidy);
            if (cells.Any(cell => cell.Length > 0))
                yield return new CsvRecord(line, cells, badlyQuoted);
        }
    }

    public void RequireClosedQuotes(InputText file)
    {
        if (BadlyQuoted)
            throw new Place(file.Path, Line).Error("a quoted cell is not closed, or has text after its closing quote");
    }

    /// <summary>A doubled or no-break space cannot be seen in a spreadsheet, and must not make two sites of one.</summary>
    private static string Tidy(string cell) => string.Join(' ', cell.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
