using System.Globalization;
using System.Xml;

namespace NetDesign.Formats.Workbooks;

/// <summary>Reads the kinds of value that a workbook's XML has.</summary>
internal static class SheetXml
{
    public static bool IsOn(this XmlReader xml, string attribute, bool byDefault = false) =>
        xml.GetAttribute(attribute) is { } value ? value is "1" or "true" : byDefault;

    public static int? Integer(this XmlReader xml, string attribute) =>
        xml.GetAttribute(attribute) is { } value ? int.Parse(value, CultureInfo.InvariantCulture) : null;

    public static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>The text of an element that has no children. It moves the reader into the element.</summary>
    public static string Text(this XmlReader xml) => !xml.IsEmptyElement && xml.Read() && xml.HasValue ? xml.Value : "";

    /// <summary>The position, from 0, of the column in an address such as C2.</summary>
    public static int PositionOf(string address) => address.TakeWhile(char.IsAsciiLetter).Take(4)
        .Aggregate(0, (column, letter) => 26 * column + char.ToUpperInvariant(letter) - 'A' + 1) - 1;

    /// <summary>A range such as A1:C4, or a single address.</summary>
    public static CellArea Area(string range)
    {
        var corners = range.Replace("$", "").Split(':');
        return new(LineOf(corners[0]), LineOf(corners[^1]), PositionOf(corners[0]), PositionOf(corners[^1]));

        static int LineOf(string address) => int.Parse(string.Concat(address.SkipWhile(char.IsAsciiLetter)), CultureInfo.InvariantCulture);
    }
}

/// <summary>A rectangle of cells, with lines from 1 and positions from 0. Both ends belong to it.</summary>
internal readonly record struct CellArea(int FirstLine, int LastLine, int FirstPosition, int LastPosition);
