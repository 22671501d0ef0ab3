using static NetDesign.Tests.Formats.Samples;
using static NetDesign.Tests.Formats.TableFiles;

namespace NetDesign.Tests.Formats;

/// <summary>A workbook is read as it is shown, or the difference is named.</summary>
public sealed class ShownWorkbookTests : IDisposable
{
    private const string Uncalculated = "<calcPr fullCalcOnLoad='1'/>";

    private readonly TableFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(Uncalculated, "A,C,{><f>3*5</f><v>0</v>}", "C2 has a formula that was never calculated")]
    [InlineData(Uncalculated, "{t='str'><f>X1</f><v></v>},C,15", "A2 has a formula")]
    [InlineData(Uncalculated, "A,C,{><f t='array' ref='C2:C3'>X1:X2</f><v>15</v>}|A,B,0", "C3 has a formula")]
    [InlineData("<calcPr calcMode='manual' calcOnSave='0'/>", "A,C,{><f>3*5</f><v>0</v>}", "C2 has a formula")]
    [InlineData("", "A,C,15|{><f>X1</f>}", "A3 has a formula")]
    [InlineData("", "A,C,15|A,#N/A,1", "B3 holds the error '#N/A'")]
    [InlineData("", ",,{t='e'><v>#SPILL!</v>}|A,C,15", "C2 holds the error '#SPILL!'")]
    public void A_cell_without_a_real_value_is_refused(string settings, string rows, string message) =>
        AssertRefused(message, () => ReadDemands(new() { Settings = settings }, rows));

    [Theory]
    [InlineData(Uncalculated, "A,C,{><f>3*5</f><v>15</v>}|A,B,0")]
    [InlineData("", "A,C,15|A,B,{><f>1-1</f><v>0</v>}")]
    [InlineData(Uncalculated, "A,C,15,{t='e'><v>#N/A</v>}|Total,,{><f>SUM(C2)</f><v>0</v>}")]
    public void Real_values_and_faults_that_are_not_read_pass(string settings, string rows)
    {
        Assert.Equal(15, ReadDemands(new() { Settings = settings }, rows).Commodities.Sum(demand => demand.Amount));
        Assert.Empty(files.Warnings);
    }

    [Theory]
    [InlineData("A,C,{s='1'><v>15</v>}", "", "", "row 2 (C2 is struck through)")]
    [InlineData("A,C,{s='1' t='inlineStr'><is><r><t>12</t></r><r><rPr/><t>15</t></r></is>}", "", "", "left out: C2 ('12', leaving '15')")]
    [InlineData("A,C,{t='inlineStr'><is><r><rPr><strike/></rPr><t>15</t></r></is>}", "", "", "C2 is struck through")]
    [InlineData("[ht='0.75' customHeight='1']A,C,15", "", "", "row 2 (hidden)")]
    [InlineData("A,C,15", "<cols><col min='3' max='9' width='0'/></cols>", "", "column C ('amount') is hidden")]
    [InlineData("A,C,15", "", "<conditionalFormatting sqref='A2:C9'><cfRule type='expression' dxfId='1'/></conditionalFormatting>", "conditional format")]
    [InlineData("A,C,{s='2'><v>15</v>}", "", "", "its number format hides it: C2")]
    [InlineData("A,C,{s='3'><v>15</v>}", "", "", "shows '15' with 'k' beside it, but it counts as 15")]
    [InlineData("A,C,{s='4'><v>15</v>}", "", "", "scaled down and with 'Gbps'")]
    public void What_is_not_shown_as_it_counts_draws_a_warning(string rows, string before, string after, string warning)
    {
        var workbook = new WorkbookFile { Formats = [";;;", "0\"k\"", "0.000,\" Gbps\""] };
        Assert.Equal(15, Assert.Single(ReadDemands(workbook, rows, before, after).Commodities).Amount);
        Assert.Contains(warning, Assert.Single(files.Warnings));
    }

    [Theory]
    [InlineData("hidden")]
    [InlineData("veryHidden")]
    public void A_hidden_sheet_draws_a_warning(string state)
    {
        files.Read(new WorkbookFile().With("Links", PlainLinks).With("Demands", PlainDemands, attributes: $"state='{state}'"));
        Assert.Contains("sheet 'Demands': the sheet is hidden", Assert.Single(files.Warnings));
    }

    [Theory]
    [InlineData("capacity", "0 \"Gbps\"", "0\\ \\M\\b\\p\\s", "is in Mbps, but the column is in Gbps")]
    [InlineData("capacity", "0 \"Gbps\"", "0.00", "'7' has no unit")]
    [InlineData("capacity", "0 \"pallets\"", "0 \"boxes\"", "shown in 'boxes', but that on row 2 in 'pallets'")]
    [InlineData("module_cost", "[$€-407] #,##0", "[$$-409]#,##0", "is in $, but the column is in €")]
    [InlineData("module_cost", "#,##0 \"k€\"", "#,##0 €", "is in €, but the column is in k€")]
    [InlineData("module_cost (EUR)", "0", "[$GBP] 0", "is in GBP, but the column is in EUR")]
    [InlineData("module_cost", "_-* #,##0.00\\ \"€\"_-;\\-* #,##0.00\\ \"€\"_-;_-* \"-\"??\\ \"€\"_-;_-@_-", "[Red][$-407]0.0", null)]
    [InlineData("module_cost", "€#,##0,\"k\"", "0 \"EUR\"", null)]
    [InlineData("capacity", "[=0]\"\";General", "[=0]\"none\";0", null)]
    [InlineData("capacity", "[>=1000]0.0,\" Gbps\";0\" Mbps\"", "0 \"Mbit/s\"", null)]
    public void Units_in_number_formats_count_as_typed(string heading, string first, string second, string message)
    {
        var other = heading == "capacity" ? "module_cost" : "capacity";
        var workbook = new WorkbookFile { Formats = [first, second] }
            .With("Links", $"from,to,{other},{heading}|A,B,1,{{s='2'><v>5</v>}}|B,C,1,{{s='3'><v>7</v>}}").With("Demands", PlainDemands);
        if (message is not null)
        {
            AssertRefused(message, () => files.Read(workbook));
            return;
        }

        Assert.Equal([5, 7], files.Read(workbook).Links.Select(link => link.Modules[0].Capacity * link.Modules[0].Cost));
        Assert.Empty(files.Warnings);
    }

    [Theory]
    [InlineData("Plan|from,to,Cost 10G,Cost 40G|# north|A,C,5,99", "A1:D1 A3:D3 C4:D4", "[10 5 40 5]", 1)]
    [InlineData("from,to,capacity,,cost|A,C,10,,5|Total,,,,5", "C1:D1 C2:D2 A3:D3", "[10 5]", 0)]
    [InlineData("from,to,Module|,,capacity,cost|A,C,10,5|,,40,9", "A1:A2 B1:B2 C1:D1 A3:A4 B3:B4", "[10 5]", 0)]
    public void Merged_cells_count_where_they_are_shown(string rows, string ranges, string modules, int warnings)
    {
        var merges = $"<mergeCells>{string.Concat(ranges.Split(' ').Select(range => $"<mergeCell ref='{range}'/>"))}</mergeCells>";
        var network = files.Read(new WorkbookFile().With("Links", rows, after: merges).With("Demands", PlainDemands));
        Assert.Equal($"link 1 0>1 Directed {modules}", network.Lines()[2]);
        Assert.Equal(warnings, files.Warnings.Count());
    }

    private Network ReadDemands(WorkbookFile workbook, string rows, string before = "", string after = "") =>
        files.Read(workbook.With("Links", PlainLinks).With("Demands", "from,to,amount|" + rows, before, after));
}
