using NetDesign.Formats.Sheets;

namespace NetDesign.Formats.Workbooks;

/// <summary>What all sheets of a workbook share, as far as it changes what a cell shows: styles, and texts with fonts.</summary>
internal sealed class WorkbookLooks
{
    private readonly List<CellLook?> styles = [];
    private readonly HashSet<int> strikingRules = [];
    private readonly Dictionary<int, RichText> richTexts = [];

    public WorkbookLooks(WorkbookPackage package)
    {
        if (package.PartOfType("styles") is { } stylesPart)
            ReadStyles(package, stylesPart);
        if (package.PartOfType("sharedStrings") is { } textsPart)
            ReadTexts(package, textsPart);
        foreach (var xml in package.Elements(package.Index).Where(xml => xml.LocalName == "calcPr"))
        {
            AwaitsCalculation = xml.IsOn("fullCalcOnLoad")
                || !xml.IsOn("calcOnSave", byDefault: true) || !xml.IsOn("calcCompleted", byDefault: true);
        }
    }

    /// <summary>
    /// The program that wrote the workbook left its formulas for a spreadsheet to calculate. Such programs store 0 for each.
    /// </summary>
    public bool AwaitsCalculation { get; }

    /// <summary>Null for a style that shows the value as it is.</summary>
    public CellLook? OfStyle(int index) => styles.ElementAtOrDefault(index);

    /// <summary>Whether the style of a conditional format strikes text through.</summary>
    public bool Strikes(int ruleStyle) => strikingRules.Contains(ruleStyle);

    /// <summary>Null for a shared text that is all in its cell's font.</summary>
    public RichText? SharedText(int index) => richTexts.GetValueOrDefault(index);

    // Only formats that the workbook spells out count. The built-in ones show the currency of whoever opens the file.
    private void ReadStyles(WorkbookPackage package, string part)
    {
        var (formats, struckFonts) = (new Dictionary<int, NumberFormat?>(), new HashSet<int>());
        var (list, item) = ("", -1);
        foreach (var xml in package.Elements(part))
        {
            if (xml.Depth == 1)
                (list, item) = (xml.LocalName, -1);
            switch (list, xml.LocalName)
            {
                case ("numFmts", "numFmt"):
                    formats[xml.Integer("numFmtId") ?? 0] = NumberFormat.Of(xml.GetAttribute("formatCode") ?? "");
                    break;
                case ("fonts", "font") or ("dxfs", "dxf"):
                    item++;
                    break;
                case ("fonts" or "dxfs", "strike") when xml.IsOn("val", byDefault: true):
                    (list == "fonts" ? struckFonts : strikingRules).Add(item);
                    break;
                case ("cellXfs", "xf"):
                    var look = new CellLook
                    {
                        Format = formats.GetValueOrDefault(xml.Integer("numFmtId") ?? 0),
                        IsStruck = struckFonts.Contains(xml.Integer("fontId") ?? 0),
                    };
                    styles.Add(look == CellLook.Plain ? null : look);
                    break;
            }
        }
    }

    private void ReadTexts(WorkbookPackage package, string part)
    {
        var (index, text) = (-1, new RichText());
        foreach (var xml in package.Elements(part))
        {
            if (xml.LocalName == "si")
                (index, text) = (index + 1, new RichText());
            else if (xml.LocalName == "rPr")
                richTexts[index] = text;
            text.Take(xml);
        }
    }
}
