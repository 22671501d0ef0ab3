using System.Text.RegularExpressions;
using NetDesign.Formats.Sheets;

namespace NetDesign.Formats.Planner;

/// <summary>
/// Splits the cells of a column that lists names. Commas, semicolons, bars and line breaks always part two names. A space, a
/// slash or a plus does so in "101 202" but not in "Duct 7", and the column's other cells help to tell which it is.
/// </summary>
internal sealed partial class NameLists(IEnumerable<Cell> column)
{
    /// <summary>A cell with more words is a sentence or a plain list, and is not searched for known names.</summary>
    private const int MostWords = 40;

    private readonly HashSet<string> known = new(column.SelectMany(Items), StringComparer.OrdinalIgnoreCase);

    /// <summary>The parts of a cell between the separators that cannot belong to a name. Scripts write lists as ['a', 'b'].</summary>
    public static IEnumerable<string> Items(Cell cell) => (cell.Look.Lines ?? [cell.Text])
        .SelectMany(line => (line is ['[', .., ']'] or ['{', .., '}'] ? line[1..^1] : line).Split([',', ';', '|', '，', '；', '、']))
        .Select(item => item.Trim().Trim('\'', '"'))
        .Where(item => item.Length > 0);

    public IEnumerable<string> NamesIn(Cell cell) => Items(cell).SelectMany(Split);

    /// <summary>Another name of the column that is a part of this one, so that this may be a list after all; or null.</summary>
    public static string? PartOf(string name, IReadOnlySet<string> names)
    {
        var words = AnyWord().Matches(name).Take(MostWords).ToList();
        return words.SelectMany((first, index) => words.Skip(index).Select(last => name[first.Index..(last.Index + last.Length)]))
            .FirstOrDefault(part => part != name && names.Contains(part));
    }

    private IEnumerable<string> Split(string item)
    {
        var words = Word().Matches(item).Where(word => word.Value != "and").ToList();
        if (words.Count < 2)
            return [item];
        if (words.TrueForAll(word => word.Value.Any(char.IsAsciiDigit)))
            return words.Select(word => word.Value);

        // "Duct 7 Duct 9" repeats its first word.
        var starts = Enumerable.Range(0, words.Count).Where(index => words[index].Value == words[0].Value).Append(words.Count).ToList();
        if (starts.Count > 2 && starts.Zip(starts.Skip(1)).All(pair => pair.Second - pair.First > 1))
            return starts.Zip(starts.Skip(1), Run);
        if (words.Count > MostWords)
            return [item];

        // For each count of words, a way to make them of names that stand alone elsewhere.
        var ways = new List<string>?[words.Count + 1];
        ways[0] = [];
        for (var end = 1; end <= words.Count; end++)
        {
            for (var start = end == words.Count ? 1 : 0; start < end && ways[end] is null; start++)
                ways[end] = ways[start] is { } before && known.Contains(Run(start, end)) ? [.. before, Run(start, end)] : null;
        }

        return ways[^1] ?? [item];

        string Run(int start, int end) => item[words[start].Index..(words[end - 1].Index + words[end - 1].Length)];
    }

    [GeneratedRegex("[^ /+&]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex AnyWord();
}
