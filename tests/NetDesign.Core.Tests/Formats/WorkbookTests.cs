using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using NetDesign.Formats.Results;
using NetDesign.Formats.Workbooks;
using static NetDesign.Tests.Formats.Samples;

namespace NetDesign.Tests.Formats;

/// <summary>Both workbooks that these tests start from were saved by LibreOffice.</summary>
public sealed class WorkbookTests : IDisposable
{
    private const string LinksPart = "xl/worksheets/sheet2.xml";
    private static readonly string Quirks = Repository.PathOf("tests/NetDesign.Core.Tests/Formats/libreoffice-quirks.xlsx");

    private readonly ScratchFolder folder = new();
    private readonly List<string> notices = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_island_is_the_same_network_in_every_layout()
    {
        var tables =
            new ReadOptions { DemandsPath = Island("demands.csv"), SitesPath = Island("sites.csv"), OnNotice = notices.Add };
        var expected = NetworkReader.Read(Island("links.csv"), tables);
        Assert.Equal((20, 40, 284), (expected.Nodes.Count, expected.Links.Count, expected.Commodities.Count));
        Assert.Empty(notices);

        var setups = expected.Links.Select(link => $"{link.SetupCost}").Prepend("Setup cost");
        var wide = folder.Write(
            "wide.csv", string.Join('\n', File.ReadLines(Island("wide.csv")).Zip(setups, (row, setup) => $"{row},{setup}")));
        Assert.Equal(expected.Lines(), NetworkReader.Read(wide, tables with { Direction = LinkDirection.Bidirected }).Lines());
        Assert.Equal(expected.Lines(), NetworkReader.Read(
            Island("links.csv"), tables with { DemandsPath = Island("matrix.csv") }).Lines());
        Assert.Equal(expected.Lines(), NetworkReader.Read(
            Island("links.csv"), tables with { DemandsPath = Island("island.xlsx") }).Lines());
        Assert.Equal(expected.Lines(), NetworkReader.Read(Island("island.xlsx"), new() { OnNotice = notices.Add }).Lines());
        Assert.DoesNotContain(notices, notice => notice.Contains("Warning") || notice.Contains("ignoring"));
    }

    [Fact]
    public void Formulas_merged_cells_and_optional_sheets_are_read()
    {
        var network = NetworkReader.Read(Quirks, new() { OnNotice = notices.Add });
        Assert.Equal(
            [
                "node =A", "node <b>B</b>", "node 7", "link a 0>1 Bidirected [10 1.125 40 4.5]", "link b 1>2 Bidirected [10 11]",
                "link c 0>2 Bidirected [10 900]", "commodity 1 0>2 15", "constant 0",
            ],
            network.Lines());
        Assert.Equal([0, 1], Assert.Single(network.Requirements.Failures).Links);
        Assert.Contains("sheet 'LINKS': row 6 (hidden) may be meant as switched off", Assert.Single(
            notices, notice => notice.Contains("Warning")));
        Assert.Contains("ignoring the sheets 'Read me'", notices[^1]);
    }

    [Theory]
    [InlineData("t='e'><f>1/0</f><v>#DIV/0!</v>", "the cell H3 holds the error '#DIV/0!'")]
    [InlineData("><f>2*3</f>", "the cell H3 has a formula that was never calculated")]
    [InlineData("><f>2*3</f><v/>", "the cell H3 has a formula that was never calculated")]
    [InlineData("><f>2*3</f><v></v>", "the cell H3 has a formula that was never calculated")]
    [InlineData("t='b'><v>1</v>", "the existing_capacity 'True' is not a number")]
    public void A_cell_without_a_number_is_never_taken_for_empty(string cell, string message) => AssertRefused(
        "sheet 'LINKS', row 3, column H ('existing'): " + message,
        () => ReadEdited(LinksPart, xml => Regex.Replace(xml, "<c r=\"H3\".*?</c>", $"<c r='H3' {cell}</c>")));

    [Theory]
    [InlineData(LinksPart, "</sheetData>", "<row r='1000000'><c r='XFD1000000'/></row></sheetData>", "past the limit")]
    [InlineData(LinksPart, "</sheetData>", "<row r='2000000000'/></sheetData>", "past the limit")]
    [InlineData(LinksPart, "</sheetData>", "", "truncated or damaged")]
    [InlineData("xl/sharedStrings.xml", "<sst ", "<!DOCTYPE sst [<!ENTITY a 'b'>]><sst ", "truncated or damaged")]
    [InlineData("xl/workbook.xml", "\"LINKS\"", "\"Cables\"", "there is no sheet called 'Links'; the sheets are 'Read me', 'Cables'")]
    [InlineData("xl/workbook.xml", "\"Demands\"", "\"Wishes\"", "add a sheet called 'Demands', or name it with --demands")]
    public void A_bad_workbook_is_refused_with_the_cause(string part, string text, string replacement, string message) =>
        AssertRefused(message, () => ReadEdited(part, xml => xml.Edit(text, replacement)));

    [Fact]
    public void A_workbook_that_expands_past_the_limit_is_refused_without_being_held()
    {
        var path = Edited(archive =>
        {
            using var stream = archive.CreateEntry("xl/media/large.bin", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1 << 20];
            for (var count = 0; count <= Limits.FileBytes >> 20; count++)
                stream.Write(megabyte);
        });
        var before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused("the workbook expands past the limit of 256 MB", () => NetworkReader.Read(path));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
    }

    [Fact]
    public void A_workbook_that_is_damaged_anywhere_is_read_or_refused()
    {
        var (whole, refused) = (File.ReadAllBytes(Quirks), 0);
        for (var seed = 0; seed < 150; seed++)
        {
            var (random, bytes) = (new Random(seed), whole.ToArray());
            bytes[random.Next(4, bytes.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(folder.PathOf("damaged"), seed % 10 == 0 ? bytes[..random.Next(4, bytes.Length)] : bytes);
            var failure = Record.Exception(() => NetworkReader.Read(folder.PathOf("damaged")));
            Assert.True(failure is null or InputException, $"Seed {seed} gave {failure}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 30, 149);
    }

    [Theory]
    [InlineData("content.xml", "this is an OpenDocument file (.ods)")]
    [InlineData("xl/workbook.bin", "this is a binary Excel workbook (.xlsb)")]
    [InlineData("links.csv", "this is a zip archive")]
    public void Another_kind_of_archive_is_named(string part, string message)
    {
        using (var archive = ZipFile.Open(folder.PathOf("other"), ZipArchiveMode.Create))
            archive.CreateEntry(part);
        AssertRefused(message, () => NetworkReader.Read(folder.PathOf("other")));
    }

    [Fact]
    public void An_old_excel_file_is_named() => AssertRefused("(.xls)", () => Parse([0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1]));

    [Fact]
    public void A_plan_keeps_names_as_text_and_its_purchases_add_up()
    {
        var network = new NetworkBuilder().AddLink("@id", "=1+1", "<b>&\u0001", [new(10, 7)], setupCost: 100)
            .AddCommodity("-d", "=1+1", "<b>&\u0001", 15).Build();
        var design = DesignChecker.Fit(network, [new Route(0, 15, [0])], out _);
        var result = new SolveResult { Status = SolveStatus.Optimal, Bound = 114 }.WithDesign(network, design);
        using var stream = new MemoryStream();
        WorkbookWriter.Write(PlanTables.All(network, result), stream);

        // Read as plain XML, with neither library.
        using var archive = new ZipArchive(stream);
        var sheets = archive.Entries.Where(part => part.FullName.Contains("worksheets/"))
            .Select(part => XDocument.Load(part.Open())).ToList();
        Assert.Equal(4, sheets.Count);
        Assert.DoesNotContain(sheets.SelectMany(sheet => sheet.Descendants()), element => element.Name.LocalName == "f");
        var rows = sheets[1].Descendants().Where(element => element.Name.LocalName == "row").Skip(1)
            .Select(row => string.Join('|', row.Elements().Select(cell => cell.Attribute("t")?.Value == "inlineStr" ? $"'{cell.Value}'" : cell.Value)));
        Assert.Equal(["'@id'|'=1+1'|'<b>&'|'module'|10|2|14", "'@id'|'=1+1'|'<b>&'|'setup'|||100"], rows);
    }

    [Fact]
    public void A_name_that_looks_like_an_escape_survives_export()
    {
        string[] names = ["_x0041_", "a_x005F_x0042_b"];
        using (var stream = File.Create(folder.PathOf("plan.xlsx")))
            WorkbookWriter.Write([new PlanTable("Names", ["one", "two"], [[names[0], names[1]]])], stream);
        using var workbook = new Workbook("plan.xlsx", File.ReadAllBytes(folder.PathOf("plan.xlsx")));
        Assert.Equal(names, workbook.Read("Names").Rows.Last().Cells.Select(cell => cell.Text));
    }

    private static string Island(string name) => Repository.PathOf("instances/island/" + name);

    private Network ReadEdited(string part, Func<string, string> edit) => NetworkReader.Read(Edited(archive =>
    {
        string xml;
        using (var reader = new StreamReader(archive.GetEntry(part).Open()))
            xml = reader.ReadToEnd();
        archive.GetEntry(part).Delete();
        using var stream = archive.CreateEntry(part).Open();
        stream.Write(Encoding.UTF8.GetBytes(edit(xml)));
    }));

    private string Edited(Action<ZipArchive> edit)
    {
        File.WriteAllBytes(folder.PathOf("edited.xlsx"), File.ReadAllBytes(Quirks));
        using var archive = ZipFile.Open(folder.PathOf("edited.xlsx"), ZipArchiveMode.Update);
        edit(archive);
        return folder.PathOf("edited.xlsx");
    }
}
