using NetDesign.Formats;
using NetDesign.Formats.Results;
using NetDesign.Search.Checkpoints;
using NetDesign.Tests.Formats;
using static NetDesign.Tests.Formats.Samples;

namespace NetDesign.Tests.Routes;

public sealed class RouteRuleReadingTests : IDisposable
{
    private const string Measured = "id,from,to,direction,capacity,module_cost,km,Latency (ms)|a,A,B,bidirected,10,5,80,0.4|b,B,C,bidirected,10,7,120,0.6";

    private readonly TableFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_cell_wins_over_an_option_and_an_empty_one_takes_it()
    {
        var network = files.Read(
            Measured,
            "from,to,amount,Routing,routing_unit,Max hops,max_km,Max latency (ms),Protection|A,C,8,split,2,3,unlimited,1.5,Reroute|A,C,8,,,-,,,",
            new() { Routing = RoutingMode.SinglePath, MaxHops = 2, MaxLength = 500, MaxLatency = 9, Protection = Protection.None });
        Assert.Equal(new("1", 0, 2, 8) { RoutingUnit = 2, MaxHops = 3, MaxLatency = 1.5 }, network.Commodities[0]);
        Assert.Equal(
            new("2", 0, 2, 8) { Routing = RoutingMode.SinglePath, MaxHops = 2, MaxLength = 500, MaxLatency = 9, Protection = Protection.None },
            network.Commodities[1]);
        Assert.Equal([(80, 0.4), (120, 0.6)], network.Links.Select(link => (link.Length.Value, link.Latency.Value)));
    }

    [Theory]
    [InlineData(",A,C|A,,15|C,3,")]
    [InlineData("commodity,site,supply|oil,A,4|oil,B,-1|oil,C,-3")]
    public void An_option_reaches_demands_in_every_form(string demands) =>
        Assert.All(files.Read(demands: demands, options: new() { MaxHops = 2 }).Commodities, each => Assert.Equal(2, each.MaxHops));

    [Fact]
    public void A_transfer_is_one_hop_more() =>
        Assert.Equal(1, files.Read(demands: "from,to,amount,max_transfers|A,C,1,0").Commodities[0].MaxHops);

    [Theory]
    [InlineData("max_hops", "0", "max_hops must be at least 1")]
    [InlineData("max_transfers", "none", "no transfer or no limit")]
    [InlineData("max_length", "9", "has a max_length, but the links have no length")]
    [InlineData("max_latency", "9", "has a max_latency, but the links have no latency")]
    [InlineData("routing", "ecmp", "must be split or single")]
    [InlineData("protection", "yes", "must be reroute, none or dedicated")]
    [InlineData("routing_unit", "4", "no whole multiple of its routing_unit 4")]
    [InlineData("protecton", "none", "did you mean 'protection'")]
    public void A_bad_rule_is_refused_with_its_cause(string heading, string cell, string message) =>
        AssertRefused(message, () => files.Read(demands: $"from,to,amount,{heading}|A,C,15,{cell}"));

    [Fact]
    public void Lengths_change_neither_the_fingerprint_nor_presolve_until_a_limit_counts_them()
    {
        var (bare, measured) = (files.Read(), files.Read(Measured));
        Assert.True(measured.IsPlain);
        Assert.Equal(Fingerprint.OfModel(bare), Fingerprint.OfModel(measured));
        Assert.NotEqual(Limited(Measured), Limited(Measured.Edit("120", "121")));

        byte[] Limited(string links) => Fingerprint.OfModel(files.Read(links, options: new() { MaxLength = 500 }));
    }

    [Fact]
    public void Lengths_that_cannot_be_read_stop_only_a_run_that_needs_them()
    {
        var links = Measured.Edit("120", "about 120");
        Assert.Null(files.Read(links).Links[0].Length);
        files.AssertNotice("Ignoring the links' length");
        AssertRefused("'about 120' is not a number", () => files.Read(links, options: new() { MaxLength = 500 }));
    }

    [Theory]
    [InlineData("Max length (miles)")]
    [InlineData("Max latency (us)")]
    public void A_limit_in_another_unit_gets_a_warning(string heading)
    {
        files.Read(Measured, $"from,to,amount,{heading}|A,C,15,900");
        Assert.Contains("the units differ", Assert.Single(files.Warnings));
    }

    [Fact]
    public void Sites_need_no_coordinates_for_their_rules()
    {
        Assert.Equal([new("A"), new("B") { Transit = false }, new Site("C") { TransitCost = 2.5 }], Read("name,hub,handling_cost|B,No,|C,yes,2.5").Nodes);
        Assert.Empty(files.Warnings);
        AssertRefused("write yes or no in each", () => Read("name,hub|B,|C,yes"));
        Read("name,transit|Bb,no");
        Assert.Contains("ignoring 'Bb'", Assert.Single(files.Warnings));

        Network Read(string sites) => files.Read(options: new() { SitesPath = files.Write("sites.csv", sites) });
    }

    [Fact]
    public void Terms_by_link_and_demand_come_from_a_file_or_a_sheet_and_hold_for_the_way_back()
    {
        const string Demands = "id,from,to,amount,weight|k,A,C,15,3|l,A,B,2,", Terms = "link,demand,unit_cost,weight,limit|b,l,4,,0|b,k,,2,";
        var workbook = new WorkbookFile().With("Links", TableFiles.PlainLinks).With("Demands", Demands).With("LinkDemands", Terms);
        foreach (var network in new[] { Read(Terms), files.Read(workbook, new() { BothWays = true }) })
        {
            Assert.Equal(new("k (back)", 2, 0, 15) { Weight = 3 }, network.Commodities[2]);
            Assert.Null(network.Links[0].CommodityWeights);
            Assert.Equal([0, 4, 0, 4], network.Links[1].CommodityCosts);
            Assert.Equal([2, 1, 2, 1], network.Links[1].CommodityWeights);
            Assert.Equal([double.PositiveInfinity, 0, double.PositiveInfinity, 0], network.Links[1].CommodityLimits);
        }

        AssertRefused("line 2, column 2 ('demand'): unknown demand 'm'", () => Read("link,demand,limit|b,m,1"));
        AssertRefused("an earlier row gives this demand another limit", () => Read("link,demand,limit|b,k,1|b,k,2"));
        AssertRefused("needs one of the columns", () => Read("link,demand|b,k"));

        Network Read(string terms) => files.Read(demands: Demands, options: new() { LinkDemandsPath = files.Write("terms.csv", terms), BothWays = true });
    }

    [Fact]
    public void A_result_records_the_options()
    {
        var routes = new RouteSettings(RoutingMode.SinglePath, 3, 700.5, 4, Protection.None, BothWays: true);
        var path = files.Write("result.json", "");
        using (var stream = File.Create(path))
            ResultWriter.Write(new SolveResult { Status = SolveStatus.TimeLimit, Bound = 0 }, new() { Routes = routes }, stream);
        Assert.Equal(routes, ResultFile.Load(path).Settings.Routes);
    }

    [Fact]
    public void An_sndlib_model_puts_its_own_rules_in_force_and_no_others()
    {
        var text = Native.Edit("1 22.50 UNLIMITED", "2 11 3");
        var plain = new Commodity("D1", 0, 2, 22);
        Assert.Equal(plain, First("C-A-N-N"));
        Assert.Equal(plain with { RoutingUnit = 2 }, First("I-A-N-N"));
        Assert.Equal(plain with { MaxHops = 3 }, First("C-A-Y-N"));
        Assert.Equal(plain with { Routing = RoutingMode.SinglePath, Protection = Protection.Dedicated }, First("S-A-N-P"));

        Commodity First(string rules) => Parse(text, new() { Model = $"U-U-M-N-{rules}" }).Commodities[0];
    }

    [Fact]
    public void Sndlib_paths_may_be_listed_from_either_end_and_must_lead_to_the_other()
    {
        var options = new ReadOptions { Model = "U-U-M-N-C-E-N-N" };
        string[] texts = [Native, Native.Edit("L1 L2 )", "L2\nL1 )"), Xml.Edit("L1</linkId>", "L1</linkId><linkId>L2</linkId>")];
        Assert.All(texts, text => Assert.Equal([0, 1], Assert.Single(Parse(text, options).Commodities[0].Paths)));
        Assert.Null(Parse(Native, options).Commodities[1].Paths);
        AssertRefused("listed path 1 of commodity 'D1' ends at node 'Bonn'", () => Parse(Xml, options));
        AssertRefused("line 22: unknown link 'L3'", () => Parse(Native.Edit("L1 L2 )", "L1 L3 )"), options));
        AssertRefused("expected admissible paths", () => Parse(Native.Edit("P1 (", "P1 P2 ("), options));
    }
}
