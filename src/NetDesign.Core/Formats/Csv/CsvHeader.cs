using NetDesign.Formats.Text;

namespace NetDesign.Formats.Csv;

/// <summary>The header row of a table, and the delimiter that made it one.</summary>
internal sealed record CsvHeader(CsvRecord Record, string Delimiter)
{
    private const int MostTitleRows = 50;
    private const int MostColumns = 16_384;
    private static readonly string[] Delimiters = [",", ";", "\t", "|"];

    /// <summary>Of the first rows under every delimiter, the one that names the most columns; null if none names two.</summary>
    public static CsvHeader? Find(InputText file, CsvColumns columns)
    {
        file.RequireShortLines();
        var beginning = file.Content[..Math.Min(file.Content.Length, InputText.LongestLine)];
        return Delimiters
            .SelectMany(delimiter => CsvRecord.All(beginning, delimiter).Take(MostTitleRows + 1).Select(record => new CsvHeader(record, delimiter)))
            .Where(header => header.Record.Cells.Length <= MostColumns)
            .Select(header => (Header: header, Known: header.Record.Cells.Select(columns.Named).OfType<string>().Distinct().Count()))
            .Where(candidate => candidate.Known >= 2)
            .OrderByDescending(candidate => candidate.Known)
            .FirstOrDefault().Header;
    }

    /// <summary>The position of each column that is present. Refuses repeated, misspelt and missing ones.</summary>
    public Dictionary<string, int> Positions(InputText file, CsvColumns columns, Action<string>? notice)
    {
        var (positions, unknown) = (new Dictionary<string, int>(), new List<int>());
        foreach (var (position, heading) in Record.Cells.Index().Where(cell => cell.Item.Length > 0))
        {
            if (columns.Named(heading) is not { } column)
                unknown.Add(position);
            else if (!positions.TryAdd(column, position))
                throw new Place(file.Path, Record.Line, Label(position)).Error($"there is already a column '{column}'");
        }

        foreach (var position in unknown)
        {
            var place = new Place(file.Path, Record.Line, Label(position));
            if (columns.All.Except(positions.Keys).FirstOrDefault(column => Resembles(Record.Cells[position], column, columns)) is { } meant)
                throw place.Error($"did you mean '{meant}'? If not, give the column a name less like it");
        }

        if (columns.Required.FirstOrDefault(column => !positions.ContainsKey(column)) is { } missing)
        {
            throw new Place(file.Path, Record.Line).Error(
                $"there is no column '{missing}'; a table of {columns.Table} needs {string.Join(", ", columns.Required)}");
        }

        var ignored = unknown.Take(10).Select(position => Names.Quote(Record.Cells[position]));
        if (unknown.Count > 0)
            notice?.Invoke($"{file.Path}: ignoring the columns {string.Join(", ", ignored)}.");
        return positions;
    }

    /// <summary>How messages name a column: 3 ('capacity').</summary>
    public string Label(int position) =>
        Names.OfPosition(position) + (Record.Cells.ElementAtOrDefault(position) is { Length: > 0 } heading ? $" ({Names.Quote(heading)})" : "");

    /// <summary>A typing slip, a shortened name such as "setup", or a longer one such as "unit_cost_eur".</summary>
    private static bool Resembles(string heading, string column, CsvColumns columns)
    {
        var (found, expected) = (CsvColumns.Key(heading), CsvColumns.Key(column));

        // Too many honest words are one edit away from "id". A required column is refused either way.
        if (expected.Length <= 2 && !columns.Required.Contains(column))
            return found == "di";
        return Names.Distance(found, expected) <= (expected.Length <= 4 ? 1 : 2)
            || (Math.Min(found.Length, expected.Length) >= 5
                && (found.StartsWith(expected, StringComparison.Ordinal) || expected.StartsWith(found, StringComparison.Ordinal)));
    }
}
