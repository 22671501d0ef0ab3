using System.Text.RegularExpressions;
using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>The units that a workbook's number formats show beside the numbers of one column.</summary>
internal sealed partial class FormatUnits(Measure measure)
{
    private readonly Dictionary<NumberFormat, Unit[]> known = [];
    private Field? firstLabel;

    /// <summary>A warning that a format shows the numbers in another size than they have; null if none does.</summary>
    public string? Doubt { get; private set; }

    public Unit[] Of(NumberFormat format, Field number) =>
        known.TryGetValue(format, out var units) ? units : known[format] = Read(format, number);

    private Unit[] Read(NumberFormat format, Field number)
    {
        Unit[] units = [.. Units.In($"({format.Text})", measure)];
        if (format.IsScaled ? units.Length > 0 && measure != Measure.Money : units.Length == 0 && Multiplier().IsMatch(format.Text))
        {
            Doubt ??= $"Warning: {number.Place}: the number format shows {number.Quoted} {(format.IsScaled ? "scaled down and " : "")}"
                + $"with {Names.Quote(format.Text)} beside it, but it counts as {number.Text}.";
        }

        // The "k" of a format that shows thousands is no part of the stored number's unit.
        if (format.IsScaled)
            return [.. Units.In(Multiplier().Replace(format.Text, " "), measure).Where(unit => unit.Dimension == Units.OfMoney)];
        if (units.Length == 0 && format.Text.Any(char.IsLetter))
            RequireOneLabel(number with { Text = format.Text });
        return units;
    }

    /// <summary>Words that are no known unit, such as "pallets" and "boxes", must still agree within the column.</summary>
    private void RequireOneLabel(Field label)
    {
        var first = firstLabel ??= label;
        if (Heading.Key(first.Text).TrimEnd('s') != Heading.Key(label.Text).TrimEnd('s'))
        {
            throw label.Place.Error(
                $"the number is shown in {label.Quoted}, but that on {first.Place.LineName} in {first.Quoted}; units are not converted");
        }
    }

    [GeneratedRegex(@"(?<![a-z])(k|m|mn|mio|bn|tsd|thousands?|millions?)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Multiplier();
}
