using System.Xml;
using NetDesign.Formats.Sheets;
using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Formats.Workbooks;

/// <summary>
/// What ExcelDataReader does not tell about a sheet: what is hidden or struck through, and which cells have no real value.
/// The survey also holds the sheet to its limits, since the library spends time on every empty cell of the used range.
/// </summary>
internal sealed class SheetSurvey
{
    /// <summary>The rows of the used range times its columns.</summary>
    private const long MostCells = 50_000_000;

    /// <summary>Where spreadsheets end.</summary>
    private const int MostRows = 1 << 20;

    // Nothing can be read in a row of fewer points, or in a column of fewer characters.
    private const double LeastHeight = 3;
    private const double LeastWidth = 0.5;

    private const string NotCalculated =
        "has a formula that was never calculated; open the workbook in a spreadsheet program, recalculate it and save it";

    private readonly WorkbookLooks shared;
    private readonly Dictionary<(int, int), (CellLook Look, string? Text)> cells = [];

    /// <summary>For each position, the last line of an array formula there. Only its first cell has the formula.</summary>
    private readonly int[] arrayEnds = new int[Sheet.MostColumns];

    private StoredCell? cell;

    public SheetSurvey(IEnumerable<XmlReader> elements, WorkbookLooks shared, Place place)
    {
        this.shared = shared;
        var (line, position, width) = (0, -1, 1);
        foreach (var xml in elements)
        {
            if (xml.Depth <= 3)
                FinishCell();
            switch (xml.LocalName, xml.Depth)
            {
                case ("col", 2) when xml.IsOn("hidden") || SheetXml.Number(xml.GetAttribute("width")) < LeastWidth:
                    HiddenColumns.Add(((xml.Integer("min") ?? 1) - 1, (xml.Integer("max") ?? 1) - 1));
                    break;
                case ("row", 2):
                    (line, position) = (xml.Integer("r") ?? line + 1, -1);
                    if (xml.IsOn("hidden") || SheetXml.Number(xml.GetAttribute("ht")) < LeastHeight)
                        HiddenRows.Add(line);
                    break;
                case ("c", 3):
                    position = xml.GetAttribute("r") is { } address ? SheetXml.PositionOf(address) : position + 1;
                    width = Math.Max(width, position + 1);
                    cell = new StoredCell(line, position, xml.GetAttribute("t"), shared.OfStyle(xml.Integer("s") ?? 0));
                    break;
                case ("cfRule", _) when xml.Integer("dxfId") is { } style:
                    StrikesByRule |= shared.Strikes(style);
                    break;
                default:
                    cell?.Take(xml);
                    break;
            }

            if (line > MostRows || width > Sheet.MostColumns || (long)line * width > MostCells || HiddenColumns.Count > Sheet.MostColumns)
            {
                throw place.Error(Invariant(
                    $"the used range of {line:N0} rows and {width:N0} columns is past the limit of {MostRows:N0} rows or {MostCells:N0} cells"));
            }
        }

        FinishCell();
    }

    public HashSet<int> HiddenRows { get; } = [];

    public List<(int First, int Last)> HiddenColumns { get; } = [];

    /// <summary>Whether a conditional format can strike text through. Which cells it strikes is not stored.</summary>
    public bool StrikesByRule { get; private set; }

    /// <summary>How far the cells without a value reach. The library may take them for empty, and stop before them.</summary>
    public (int Lines, int Width) FaultsExtent { get; private set; }

    /// <summary>The cell as it is shown, from the value that the library found there.</summary>
    public Cell Shown(int line, int position, Cell value)
    {
        if (!cells.TryGetValue((line, position), out var found))
            return value;
        var shown = found.Text is null ? value : Cell.Of(Accents.Compose(found.Text));
        return shown.IsEmpty ? shown : shown with { Look = shown.Look.Lines is { } lines ? found.Look with { Lines = lines } : found.Look };
    }

    private void FinishCell()
    {
        if (cell is not { } stored)
            return;
        cell = null;
        if (stored.Array is { } area)
            arrayEnds.AsSpan(area.FirstPosition..(area.LastPosition + 1)).Fill(area.LastLine);
        var (place, look) = ((stored.Line, stored.Position), stored.Style ?? CellLook.Plain);
        if (FaultOf(stored) is var (fault, text))
        {
            cells[place] = (new CellLook { Fault = fault }, text);
            FaultsExtent = (Math.Max(FaultsExtent.Lines, stored.Line), Math.Max(FaultsExtent.Width, stored.Position + 1));
        }
        else if (RichTextOf(stored)?.Split(look.IsStruck) is var (standing, struck))
        {
            var (stands, strikes) = (!string.IsNullOrWhiteSpace(standing), !string.IsNullOrWhiteSpace(struck));
            if (strikes)
                cells[place] = stands ? (new CellLook { StruckPart = struck.Trim() }, standing) : (new CellLook { IsStruck = true }, null);
        }
        else if (stored.Style is not null && stored.Value is not null)
        {
            cells[place] = (look, null);
        }
    }

    private RichText? RichTextOf(StoredCell stored) =>
        stored.Type == "s" && SheetXml.Number(stored.Value) is { } index ? shared.SharedText((int)index) : stored.Inline;

    /// <summary>Why a cell has no real value, and the text that stands in for one; null for a cell that has one.</summary>
    private (string Fault, string Text)? FaultOf(StoredCell stored)
    {
        if (stored.Type == "e")
        {
            var error = string.IsNullOrWhiteSpace(stored.Value) ? "#ERROR!" : stored.Value;
            return (ErrorValues.Fault(error), error);
        }

        if (stored.Inline is not null || !(stored.HasFormula || arrayEnds[stored.Position] >= stored.Line))
            return null;

        // A formula that gives the empty text has an empty value too, but says that it is text.
        var isMissing = stored.Value is null || (stored.Value.Length == 0 && (stored.Type != "str" || shared.AwaitsCalculation));
        var isDummy = shared.AwaitsCalculation && stored.Type is null or "n" or "str" && SheetXml.Number(stored.Value) == 0;
        return isMissing || isDummy ? (NotCalculated, "=FORMULA") : null;
    }

    /// <summary>A cell as the XML has it.</summary>
    private sealed record StoredCell(int Line, int Position, string? Type, CellLook? Style)
    {
        public bool HasFormula { get; private set; }

        public CellArea? Array { get; private set; }

        public string? Value { get; private set; }

        public RichText? Inline { get; private set; }

        public void Take(XmlReader xml)
        {
            switch (xml.LocalName, xml.Depth)
            {
                case ("f", 4):
                    HasFormula = true;
                    Array = xml.GetAttribute("t") == "array" && xml.GetAttribute("ref") is { } range ? SheetXml.Area(range) : null;
                    break;
                case ("v", 4):
                    Value = xml.Text();
                    break;
                case ("is", 4):
                    Inline = new RichText();
                    break;
                default:
                    Inline?.Take(xml);
                    break;
            }
        }
    }
}
