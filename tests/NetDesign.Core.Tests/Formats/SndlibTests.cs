using NetDesign.Formats.Sndlib;
using NetDesign.Formats.Text;
using NetDesign.Mip;
using static NetDesign.Tests.Formats.Samples;

namespace NetDesign.Tests.Formats;

public class SndlibTests
{
    [Theory]
    [InlineData(Native)]
    [InlineData(Xml)]
    public void Without_a_model_one_is_chosen_and_announced(string text)
    {
        var notices = new List<string>();
        Assert.Equal(
            [
                "node Köln 6.9 50.9", "node Bonn -7.1 50.7", "node Trier", "node Alone",
                "link L1 0>1 Bidirected [40 90 10 35] unit 0.5 existing 10", "link L2 1>2 Bidirected [] existing 25",
                "commodity D1 0>2 22.5", "commodity D2 0>2 0", "constant 37",
            ],
            Parse(text, new() { OnNotice = notices.Add }).Lines());
        Assert.Collection(
            notices,
            notice => Assert.Matches("D-B-M-Y-C-A-N-N.*without the file's hop limits", notice),
            notice => Assert.Contains("both directions", notice),
            notice => Assert.Contains("pays 30 for the setup", notice));
    }

    [Theory]
    [InlineData(Native, "1 22.50", "4 22.50")]
    [InlineData(Xml, "<demandValue>22.5", "<routingUnit>4</routingUnit><demandValue>22.5")]
    public void An_amount_is_the_routing_unit_times_the_value(string text, string part, string replacement) =>
        Assert.Equal(90, Parse(text.Edit(part, replacement)).Commodities[0].Amount);

    [Theory]
    [InlineData(Native, "40.00", "UNLIMITED")]
    [InlineData(Xml, ">40<", ">UNLIMITED<")]
    public void An_unlimited_module_carries_any_demand(string text, string part, string replacement) =>
        Assert.Equal(new ModuleType(1e15, 90), Parse(text.Edit(part, replacement)).Links[0].Modules[0]);

    [Fact]
    public void Setup_stays_with_a_link_that_has_no_capacity_yet_and_counts_only_under_its_model()
    {
        var network = Parse(Native.Edit("10.00 7.00", "0 0"));
        Assert.Equal((30, 0), (network.Links[0].SetupCost, network.ConstantCost));
        Assert.Equal(7, Parse(Native, new() { Model = "D-B-M-N-C-A-N-N" }).ConstantCost);
    }

    [Theory]
    [InlineData("50.9 )", "50.9 ) ( ) ()")]
    [InlineData("Alone", "Alone () () ()")]
    [InlineData("35.00 )", "35.00 ) ()")]
    [InlineData("0.00 ( )", "0.00 () ()")]
    [InlineData("UNLIMITED", "UNLIMITED ( )")]
    [InlineData("UNLIMITED", "UNLIMITED# a remark")]
    [InlineData("35.00 )", "35.00 )# a remark (with parentheses)")]
    [InlineData("?SNDlib", "SNDlib")]
    public void Empty_options_comments_and_a_bare_header_change_nothing(string part, string replacement) =>
        Assert.Equal(Parse(Native).Lines(), Parse(Native.Edit(part, replacement)).Lines());

    [Theory]
    [InlineData("?SNDlib native format; type: network; version: 1.0\nNODES (\n Far\n)\nLINKS (\n)\nDEMANDS (\n a ( Trier Bonn ) 2 4 UNLIMITED\n)")]
    [InlineData("<network><networkStructure><nodes/><links/></networkStructure><demands><demand id='a'><source>Trier</source>"
        + "<target>Bonn</target><demandValue> 8 </demandValue></demand></demands></network>")]
    [InlineData("id,from,to,amount\na,Trier,Bonn,8")]
    public void A_file_of_demands_replaces_those_of_any_network(string demands)
    {
        using var folder = new ScratchFolder();
        var options = new ReadOptions { DemandsPath = folder.Write("demands", demands) };
        foreach (var network in new[] { Native, Native[..Native.IndexOf("DEMANDS", StringComparison.Ordinal)], Xml, Links })
            Assert.Equal(new Commodity("a", 2, 1, 8), Assert.Single(Parse(network, options).Commodities));
        AssertRefused("unknown node 'Trir'", () =>
            Parse(Native, new() { DemandsPath = folder.Write("other", demands.Edit("Trier", "Trir")) }));
    }

    [Fact]
    public void Unrestricted_reconfiguration_means_that_any_link_may_fail()
    {
        var model = Samples.Model.Edit("NO_SURVIVABILITY", "UNRESTRICTED_FLOW_RECONFIGURATION").Edit("?", "");
        var options = new ReadOptions { Model = SndlibModelReader.Parse(new InputText("in", model)).Name };
        Assert.Equal("D-U-E-Y-C-A-N-U", options.Model);
        Assert.Equal(Survivability.Links, Parse(Native, options).Requirements.Survive);
        Assert.Equal(Survivability.Links | Survivability.Sites, Parse(
            Native, options with { Survive = Survivability.Sites }).Requirements.Survive);
    }

    [Fact]
    public void Links_that_are_all_listed_in_both_directions_are_taken_as_directed() =>
        Assert.All(
            Parse(Native.Edit("Bonn Trier", "Bonn Köln")).Links, link => Assert.Equal(LinkDirection.Directed, link.Direction));

    [Theory]
    [InlineData("D-D-M-N-C-A-N-N", "Directed [40 90 10 35] unit 0.5 existing 10")]
    [InlineData("d-b-s-y-c-a-n-n", "Bidirected [10 35] unit 0.5 existing 10")]
    [InlineData("U-U-E-N-C-A-N-N", "Undirected [40 90 10 35] unit 0.5 existing 10 most 1")]
    public void A_model_decides_direction_modules_and_setup_cost(string model, string link) =>
        Assert.Equal("link L1 0>1 " + link, Parse(Native, new() { Model = model }).Lines()[4]);

    [Theory]
    [InlineData("D-B-L-N-C-A-N-N", "does not solve linear link capacities")]
    [InlineData("D-B-M-N-I-A-N-N", "22.5, which is no whole multiple of its routing_unit 1")]
    [InlineData("D-B-M-N-O-A-N-N", "does not solve routing by link weights")]
    [InlineData("D-B-M-N-C-A-N-S", "does not solve shared path protection")]
    [InlineData("U-B-M-N-C-A-N-N", "does not solve undirected demands")]
    [InlineData("D-X-M-N-C-A-N-N", "LINK_MODEL is 'X', and must be D or B or U")]
    [InlineData("D-B-M", "neither a name")]
    public void A_model_that_is_not_solved_is_refused_by_its_feature(string model, string message) =>
        AssertRefused(message, () => Parse(Native, new() { Model = model }));

    [Fact]
    public void A_model_file_means_the_same_as_its_name()
    {
        using var folder = new ScratchFolder();
        Assert.Equal("D-U-E-Y-C-A-N-N", SndlibModelReader.Read(folder.Write("model.txt", Samples.Model)).Name);
    }

    [Theory]
    [InlineData("NO_SURVIVABILITY", "SHARED_PATH_PROTECTION", "in, line 9: netdesign does not solve shared path protection")]
    [InlineData("NO_NODE_HARDWARE", "NODE_HARDWARE", "in, line 3: netdesign does not solve node hardware")]
    [InlineData("TOTAL_COST", "LOAD", "in, line 11: netdesign does not solve objectives")]
    [InlineData("FIXED_CHARGE_MODEL = YES", "", "does not set FIXED_CHARGE_MODEL")]
    [InlineData("DEMAND_MODEL", "LINK_MODEL", "in, line 4: LINK_MODEL is set twice")]
    [InlineData("NODE_MODEL", "DELAY_MODEL", "in, line 3: unknown model setting 'DELAY_MODEL'")]
    public void A_bad_model_file_is_refused_with_line_and_cause(string part, string replacement, string message) =>
        AssertRefused(message, () => SndlibModelReader.Parse(new InputText("in", Samples.Model.Edit(part, replacement))));

    [Theory]
    [InlineData("L2 ( Bonn Trier", "L2 ( Bonn Treir", "in, line 14: unknown node 'Treir'; did you mean 'Trier'?")]
    [InlineData("L2 (", "L1 (", "in, line 14: link 'L1' is defined twice")]
    [InlineData("10.00 35.00", "10.00", "in, line 13: expected a link")]
    [InlineData("22.50", "-22.50", "in, line 17: the demand value '-22.50' is negative")]
    [InlineData("L2 )\n  )\n)", "L2 )\n  )", "in, line 23: the file ends inside the ADMISSIBLE_PATHS section")]
    [InlineData("50.9 )", "50.9 ) ( big )", "in, line 7: 'Köln' ends in '( big )', but only empty lists")]
    [InlineData("1 22.50", "0 22.50", "in, line 17: the routing unit must be above 0")]
    [InlineData("DEMANDS", "DEMAND", "in, line 16: unknown section 'DEMAND'")]
    [InlineData("type: network", "type: model", "in, line 1: this SNDlib file is not a network")]
    public void A_bad_native_file_is_refused_with_line_and_cause(string part, string replacement, string message) =>
        AssertRefused(message, () => Parse(Native.Edit(part, replacement)));

    [Theory]
    [InlineData("<network ", "<!DOCTYPE network [<!ENTITY a 'b'>]>\n<network ", "in, line 2: XML with a DTD is not read")]
    [InlineData("</network>", "", "the XML is not well formed")]
    [InlineData("</network>", "</network><network/>", "in, line 31: the XML is not well formed")]
    [InlineData("<setupCost>30</setupCost>", "<setupcost>30</setupcost>", "in, line 14: the element 'setupcost' is unknown here")]
    [InlineData("<demandValue>0</demandValue>", "", "in, line 29: this element has no <demandValue>")]
    [InlineData(">22.5<", ">INF<", "in, line 26: the demand value 'INF' is not a number")]
    [InlineData(" Trier ", "Trie", "in, line 20: unknown node 'Trie'")]
    [InlineData(" id=\"Alone\"", "", "in, line 9: <node> has no id")]
    public void A_bad_xml_file_is_refused_with_line_and_cause(string part, string replacement, string message) =>
        AssertRefused(message, () => Parse(Xml.Edit(part, replacement)));

    [Fact]
    public void Deeply_nested_xml_is_refused() =>
        AssertRefused("nested more than", () => Parse(Xml.Edit("<origin>", string.Concat(Enumerable.Repeat("<a>", 100_000)))));

    [Theory]
    [InlineData("abilene")]
    [InlineData("atlanta")]
    [InlineData("dfn-gwin")]
    [InlineData("germany50")]
    [InlineData("polska")]
    public void Native_and_xml_files_of_a_public_network_give_the_same_model(string name)
    {
        var stem = Repository.PublicData($"sndlib/{name}/{name}");
        Assert.Equal(NetworkReader.Read(stem + ".txt").Lines(), NetworkReader.Read(stem + ".xml").Lines());
    }

    [Fact]
    public void Every_public_model_file_agrees_with_its_name()
    {
        var files = Directory.GetFiles(Repository.PublicData("sndlib"), "?-?-?-?-?-?-?-?.*", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        foreach (var (path, name) in files.Select(path => (path, Path.GetFileNameWithoutExtension(path))))
        {
            if (name[4] != 'L' && name[^1] != 'S')
                Assert.Equal(name, SndlibModelReader.Read(path).Name);
            else
                AssertRefused("does not solve", () => SndlibModelReader.Read(path));
        }
    }

    [Theory]
    [InlineData("D-B-M-N-C-A-N-N", 114606)]
    [InlineData("U-U-M-N-C-A-N-N", 194020)]
    public void HiGHS_finds_the_reference_optimum_of_abilene_as_it_is_read(string model, double optimum)
    {
        var network = NetworkReader.Read(Repository.PublicData("sndlib/abilene/abilene.txt"), new() { Model = model });
        Assert.Equal(optimum, HighsSolver.Solve(
            PlainModel.Build(network, PlainVariant.Aggregated), new(), default).Objective.Value, 1e-2);
    }
}
