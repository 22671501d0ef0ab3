using System.Text.RegularExpressions;
using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>
/// Reads the numbers of one column, or of a whole matrix. A unit may stand beside them if all have the same one.
/// </summary>
internal sealed partial class NumberColumn(Measure measure, NumberStyle style)
{
    private const int LongestUnit = 12;
    private readonly List<Unit> units = [];
    private Field? firstBare;
    private Field? firstWithUnit;
    private readonly Dictionary<NumberFormat, Unit[]> formats = [];
    private Field? firstWithLabel;

    /// <summary>Those of the heading, and that of the cells.</summary>
    public IReadOnlyList<Unit> Units => units;

    /// <summary>A warning that a number format shows the numbers in another size than they have; null if none does.</summary>
    public string? Doubt { get; private set; }

    /// <summary>Takes the units from a heading, or from a row of units below it.</summary>
    public void Describe(string heading) => units.AddRange(Tables.Units.In(heading, measure));

    /// <summary>Looks at a cell. All cells are shown before the first is read.</summary>
    public void Observe(Cell cell, Place place)
    {
        if (cell.IsEmpty || cell.IsDash || measure == Measure.Angle)
            return;
        var field = FieldOf(cell, place);
        Unit[] shown;
        if (cell.IsStoredNumber)
        {
            shown = cell.Look.Format is { } format && field.Text != "0" ? UnitsOf(format, field) : [];
            field = shown.Length > 0 ? field with { Text = $"{field.Text} {cell.Look.Format!.Text}" } : field;
        }
        else
        {
            var (number, unit) = Split(field);
            style.Observe(number);
            shown = unit is null ? [] : [unit];
        }

        if (shown.Length == 0)
            firstBare ??= char.IsAsciiDigit(field.Text[^1]) && field.Text != "0" ? field : null;
        foreach (var unit in shown)
            Take(unit, field);
    }

    /// <summary>Beside "500 Mbps", a bare 2 may well be in Gbps. A currency sign on only some prices is harmless.</summary>
    public void RequireOneUnit()
    {
        if (firstWithUnit is { } cell && measure != Measure.Money && firstBare is { } bare)
            throw bare.Place.Error(
                $"{bare.Quoted} has no unit, but {cell.Quoted} on {cell.Place.LineName} has; give all the same one");
    }

    /// <summary>The cell's number in plain form. Text that is no number is returned as it is.</summary>
    public Field Plain(Cell cell, Place place)
    {
        var field = FieldOf(cell, place);
        if (cell.IsStoredNumber)
            return field;
        if (measure == Measure.Angle)
            return field;
        var (number, unit) = Split(field);
        return style.Plain(number, isPrice: unit?.Dimension == Tables.Units.OfMoney);
    }

    private static Field FieldOf(Cell cell, Place place) => new(cell.Text.Replace('\u2212', '-'), place);

    private void Take(Unit unit, Field cell)
    {
        if (units.Find(unit.Contradicts) is { } other)
            throw cell.Place.Error($"{cell.Quoted} is in {unit.Written}, but the column is in {other.Written}; units are not converted");
        if (units.TrueForAll(known => known.Dimension != unit.Dimension))
        {
            units.Add(unit);
            firstWithUnit ??= cell;
        }
    }

    /// <summary>The units that a workbook's number format shows beside a number. They count as if they had been typed.</summary>
    private Unit[] UnitsOf(NumberFormat format, Field number)
    {
        if (formats.TryGetValue(format, out var known))
            return known;
        Unit[] found = [.. Tables.Units.In($"({format.Text})", measure)];
        if (format.IsScaled ? found.Length > 0 && measure != Measure.Money : found.Length == 0 && Multiplier().IsMatch(format.Text))
        {
            Doubt ??= $"Warning: {number.Place}: the number format shows {number.Quoted} {(format.IsScaled ? "scaled down and " : "")}"
                + $"with {Names.Quote(format.Text)} beside it, but it counts as {number.Text}.";
        }

        // The "k" of a format that shows thousands is no part of the stored number's unit.
        if (format.IsScaled)
            return formats[format] = [.. Tables.Units.In(Multiplier().Replace(format.Text, " "), measure).Where(unit => unit.Dimension == Tables.Units.OfMoney)];
        if (found.Length == 0 && format.Text.Any(char.IsLetter))
            RequireOneLabel(number with { Text = format.Text });
        return formats[format] = found;
    }

    /// <summary>Words that are no known unit, such as "pallets" and "boxes", must still agree within the column.</summary>
    private void RequireOneLabel(Field label)
    {
        firstWithLabel ??= label;
        if (firstWithLabel is { } first && Heading.Key(first.Text).TrimEnd('s') != Heading.Key(label.Text).TrimEnd('s'))
            throw label.Place.Error($"the number is shown in {label.Quoted}, but that on {first.Place.LineName} in {first.Quoted}; units are not converted");
    }

    [GeneratedRegex(@"(?<![a-z])(k|m|mn|mio|bn|tsd|thousands?|millions?)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Multiplier();

    private (Field Number, Unit? Unit) Split(Field cell)
    {
        var text = cell.Text;
        var (first, last) = (text.AsSpan().IndexOfAnyInRange('0', '9'), text.AsSpan().LastIndexOfAnyInRange('0', '9'));
        if (first < 0 || (first == 0 && last == text.Length - 1))
            return (cell, null);
        if (first > 0 && text[first - 1] is '.' or ',' && (first == 1 || !char.IsLetter(text[first - 2])))
            first--;
        if (first == 1 && text[0] == '-')
            first--;
        var (before, number, after) = (text[..first].Trim(), text[first..(last + 1)], text[(last + 1)..].Trim());

        // 14.000,- is a whole price, and shows its decimal mark.
        if (measure == Measure.Money && after is [',' or '.', '-' or '\u2013', .. var rest])
            (number, after) = (number + after[0] + "00", rest.Trim());
        var beside = before + after;
        if (beside.Length == 0)
            return (cell with { Text = number }, null);

        // A bare M or T may be a multiplier, as the k of "k€" is, and dropping a multiplier would change the number.
        var unit = beside.Length > LongestUnit || (before.Length > 0 && after.Length > 0)
            ? null
            : Tables.Units.Only(beside == "G" ? "(G)" : beside, measure);
        var fits = unit is not null && !beside.AsSpan().ContainsAny("()[]") && (measure == Measure.Money
            ? unit.Dimension == Tables.Units.OfMoney && unit.Meanings[0].Length <= 3
            : before.Length == 0);
        return fits ? (cell with { Text = number }, unit) : (cell, null);
    }
}
