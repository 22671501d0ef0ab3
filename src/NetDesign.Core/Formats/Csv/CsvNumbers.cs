using System.Text.RegularExpressions;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Csv;

/// <summary>
/// Reads numbers as spreadsheets write them, whatever the machine's locale. Only the shape 1,234 or 1.234 can mean
/// two things. It is a fraction if its mark is the file's decimal mark, and is refused otherwise.
/// </summary>
internal sealed partial class CsvNumbers
{
    private readonly char? decimalMark;

    /// <summary>The decimal mark is the one that the file's clear numbers agree on. Without any, semicolons imply a comma.</summary>
    public CsvNumbers(IEnumerable<string> cells, string delimiter)
    {
        var marks = cells.Select(EvidentMark).OfType<char>().Distinct().ToList();
        IsAssumed = marks.Count == 0;
        decimalMark = marks switch { [] => delimiter == ";" ? ',' : '.', [var mark] => mark, _ => null };
    }

    /// <summary>Whether only the delimiter speaks for the decimal mark.</summary>
    public bool IsAssumed { get; }

    public static bool IsAmbiguous(string text) => Ambiguous().IsMatch(text);

    /// <summary>The cell with a decimal point and no grouping. Text that is no number is returned as it is.</summary>
    public Field Plain(Field cell)
    {
        var text = cell.Text;
        if (IsAmbiguous(text) && text[^4] != decimalMark)
        {
            throw cell.Place.Error(
                $"{cell.Quoted} is ambiguous: write {text.Remove(text.Length - 4, 1)} if it is in thousands, or {text}0 if it is a fraction");
        }

        if (!IsAmbiguous(text) && Grouped().Match(text) is { Success: true } grouped)
            text = text.Replace(grouped.Groups["group"].Value, "");
        var plain = cell with { Text = text.Replace(',', '.') };
        return plain.IsNumber ? plain : cell;
    }

    private static char? EvidentMark(string text)
    {
        if (text.AsSpan().LastIndexOfAny('.', ',') is not (>= 0 and var last) || IsAmbiguous(text))
            return null;
        var groups = Grouped().Match(text).Groups["group"].Value == text[last].ToString();
        return groups ? (text[last] == '.' ? ',' : '.') : text[last];
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<group>[., '\u2019])[0-9]{3}(\k<group>[0-9]{3}){0,6}((?!\k<group>)[.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
