using System.Globalization;
using System.Text.RegularExpressions;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Planner;

/// <summary>Reads a latitude or longitude: as -33.85, as 33.85 S, or as 33° 51' 0" S.</summary>
internal static partial class Degrees
{
    private const int LongestAngle = 60;

    /// <summary>Reads a cell of the column "latitude" or "longitude".</summary>
    public static double Read(Field cell, string column)
    {
        var (most, sides) = column == "latitude" ? (90, "NS") : (180, "EW");
        var plain = cell with { Text = cell.Text.Replace(',', '.') };
        var value = plain.IsNumber ? plain.Number(column) : Spelt(plain.Text, sides) ?? throw cell.Place.Error(
            $"the {column} {cell.Quoted} is not a number of degrees; write south and west with a minus sign, as in -33.85, "
            + $"or add {sides[0]} or {sides[1]}");
        return Math.Abs(value) <= most ? value : throw cell.Place.Error($"the {column} {cell.Quoted} is not from -{most} to {most}");
    }

    private static double? Spelt(string text, string sides)
    {
        if (text.Length > LongestAngle || Angle().Match(text) is not { Success: true } angle)
            return null;

        // A sign and a letter together could cancel or agree, and a letter of the other axis means that columns are swapped.
        var signs = angle.Groups["sign"].Captures.Select(sign => char.ToUpperInvariant(sign.Value[0])).ToList();
        var parts = angle.Groups["part"].Captures.Select(part => double.Parse(part.Value, CultureInfo.InvariantCulture)).ToList();
        if (signs.Count > 1 || !signs.TrueForAll((sides + "+-").Contains) || parts.Skip(1).Any(part => part >= 60)
            || !parts.SkipLast(1).All(double.IsInteger))
        {
            return null;
        }

        var value = parts.Select((part, index) => part / Math.Pow(60, index)).Sum();
        return signs is ['S' or 'W' or '-'] ? 0 - value : value;
    }

    [GeneratedRegex(
        """
        ^(?<sign>[NSEW+-])?\ ?(?<part>[0-9]+(\.[0-9]+)?)
        (\ ?[°º˚]|([°º˚:\ ]+(?<part>[0-9]+(\.[0-9]+)?)(\ ?['′’]|(['′’:\ ]+(?<part>[0-9]+(\.[0-9]+)?)\ ?(["″”]|''|′′)?))?))?
        \ ?(?<sign>[NSEW])?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Angle();
}
