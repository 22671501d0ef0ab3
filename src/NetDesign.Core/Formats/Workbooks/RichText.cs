using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace NetDesign.Formats.Workbooks;

/// <summary>The text of a cell as runs, each of which may have a font of its own.</summary>
internal sealed partial class RichText
{
    /// <summary>A run without a font has null here, and is struck through if its cell is.</summary>
    private readonly List<(string Text, bool? IsStruck)> runs = [];

    private bool? isStruck;
    private bool inPhonetics;

    /// <summary>Spreadsheets read _x0041_ as A, so the underscore of such a text has to be written as one too.</summary>
    public static string Escape(string text) => EscapeStart().Replace(text, "_x005F_");

    /// <summary>Takes the next element inside the text.</summary>
    public void Take(XmlReader xml)
    {
        switch (xml.LocalName)
        {
            case "r" or "rPh":
                (isStruck, inPhonetics) = (null, xml.LocalName == "rPh");
                break;
            case "rPr":
                isStruck = false;
                break;
            case "strike":
                isStruck = xml.IsOn("val", byDefault: true);
                break;
            case "t" when !inPhonetics:
                runs.Add((xml.Text(), isStruck));
                break;
        }
    }

    /// <summary>The text that stands, and the text that is struck through.</summary>
    public (string Standing, string Struck) Split(bool cellIsStruck)
    {
        return (Joined(struck: false), Joined(struck: true));

        string Joined(bool struck) => Escaped().Replace(
            string.Concat(runs.Where(run => (run.IsStruck ?? cellIsStruck) == struck).Select(run => run.Text)),
            code => ((char)int.Parse(code.ValueSpan[2..^1], NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString());
    }

    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex EscapeStart();

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escaped();
}
