using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;

namespace NetDesign.Formats.Tables;

/// <summary>
/// Reads the numbers of one column, or of a whole matrix. A unit may stand beside them if all have the same one.
/// </summary>
internal sealed class NumberColumn(Measure measure, NumberStyle style)
{
    private const int LongestUnit = 12;
    private readonly List<Unit> units = [];
    private readonly FormatUnits formats = new(measure);
    private Field? firstBare;
    private Field? firstWithUnit;

    /// <summary>Those of the heading, and that of the cells.</summary>
    public IReadOnlyList<Unit> Units => units;

    /// <summary>A warning that a number format shows the numbers in another size than they have; null if none does.</summary>
    public string? Doubt => formats.Doubt;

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
            shown = cell.Look.Format is { } format && field.Text != "0" ? formats.Of(format, field) : [];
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
