using System.IO.Compression;
using System.Security;

namespace NetDesign.Tests.Formats;

/// <summary>Writes a small workbook as plain XML, so that a test can state any cell as a spreadsheet would store it.</summary>
internal sealed class WorkbookFile
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, string Attributes, string Xml)> sheets = [];

    /// <summary>What follows the list of sheets in the workbook's own part.</summary>
    public string Settings { get; init; } = "";

    /// <summary>The number formats of the styles from 2 on. Style 1 is struck through.</summary>
    public string[] Formats { get; init; } = [];

    /// <summary>
    /// Adds a sheet, with | between rows and commas between cells. A cell in braces is the rest of its own tag and its
    /// content, and a row may start with its attributes in square brackets.
    /// </summary>
    public WorkbookFile With(string name, string rows, string before = "", string after = "", string attributes = "")
    {
        var data = string.Concat(rows.Split('|').Select((row, index) => Row(row, index + 1)));
        sheets.Add((name, attributes, $"<worksheet {Main}>{before}<sheetData>{data}</sheetData>{after}</worksheet>"));
        return this;
    }

    public string Save(string path)
    {
        using var archive = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        Add("_rels/.rels", Relations([("book", "officeDocument", "xl/workbook.xml")]));
        Add("xl/_rels/workbook.xml.rels", Relations(
            [("styles", "styles", "styles.xml"), .. sheets.Select((_, index) => ($"s{index}", "worksheet", $"worksheets/{index}.xml"))]));
        var list = sheets.Select((sheet, index) => $"<sheet name='{sheet.Name}' sheetId='{index + 1}' {sheet.Attributes} r:id='s{index}'/>");
        Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relation}'><sheets>{string.Concat(list)}</sheets>{Settings}</workbook>");
        var formats = Formats.Select((code, index) => $"<numFmt numFmtId='{164 + index}' formatCode='{SecurityElement.Escape(code)}'/>");
        var styles = Formats.Select((_, index) => $"<xf numFmtId='{164 + index}' fontId='0' applyNumberFormat='1'/>");
        Add("xl/styles.xml", $"<styleSheet {Main}><numFmts>{string.Concat(formats)}</numFmts>"
            + "<fonts><font><strike val='0'/></font><font><strike/></font></fonts>"
            + $"<cellXfs><xf numFmtId='0' fontId='0'/><xf numFmtId='0' fontId='1'/>{string.Concat(styles)}</cellXfs>"
            + "<dxfs><dxf><font><b/></font></dxf><dxf><font><strike/></font></dxf></dxfs></styleSheet>");
        foreach (var (index, sheet) in sheets.Index())
            Add($"xl/worksheets/{index}.xml", sheet.Xml);
        return path;

        void Add(string part, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry(part).Open());
            writer.Write(xml);
        }
    }

    private static string Relations((string Id, string Type, string Target)[] relations) =>
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
        + string.Concat(relations.Select(each => $"<Relationship Id='{each.Id}' Type='{Relation}/{each.Type}' Target='{each.Target}'/>"))
        + "</Relationships>";

    private static string Row(string row, int line)
    {
        var (attributes, cells) = row.StartsWith('[') && row[1..].Split(']', 2) is [var own, var rest] ? (own, rest) : ("", row);
        return $"<row r='{line}' {attributes}>{string.Concat(cells.Split(',').Select((cell, index) => Cell(cell, $"{(char)('A' + index)}{line}")))}</row>";
    }

    private static string Cell(string cell, string address) => cell switch
    {
        "" => "",
        ['{', .. var xml, '}'] => $"<c r='{address}' {xml}</c>",
        _ when cell.All(char.IsAsciiDigit) => $"<c r='{address}'><v>{cell}</v></c>",
        _ => $"<c r='{address}' t='inlineStr'><is><t>{cell}</t></is></c>",
    };
}
