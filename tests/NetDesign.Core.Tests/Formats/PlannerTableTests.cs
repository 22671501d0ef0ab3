using static NetDesign.Tests.Formats.Samples;
using static NetDesign.Tests.Formats.TableFiles;

namespace NetDesign.Tests.Formats;

public sealed class PlannerTableTests : IDisposable
{
    private readonly TableFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(",A,B,C|A,,1,2.5|B,-,,0|C,4,,")]
    [InlineData("From \\ To;A;B;C|A;x;1;2,5|C;4")]
    [InlineData("Traffic 2030|,,,|from,A,B,C,Total|A,0,1,2.5,3.5|B,0,0,0,0|C,4,0,0,4|Total,4,1,2.5,7.5")]
    [InlineData(",,A,B,C,Remarks|,A,,1,2.5,checked|,C,4,,,")]
    [InlineData("C,B,A,|2.5,1,,A|,,,B|,,4,C")]
    [InlineData("B,C,A,|1,2.5,,A|,,4,C")]
    [InlineData(",a,b,c|,Gbps,Gbps,Gbps|A,,1,2.5|C,4")]
    [InlineData("A,B,C|A,0,1,2.5|B,0,0,0|C,4,0,0")]
    [InlineData("A,B,C,|A,0,1,2.5|B,0,0,0|C,4,0,0")]
    [InlineData("Origin,A,B,C|A,,1,2.5|C,4,,")]
    [InlineData("To \u2192,A,B,C|A,,1,2.5|C,4,,")]
    [InlineData("To \u2192 From \u2193,A,B,C|A,,1,2.5|C,4,,")]
    [InlineData(",A,B,C,Protection|A,,1,2.5,yes", "netdesign does not solve protection")]
    [InlineData(",A,B,C|A,,#N/A,2.5", "line 2, column 3 ('B'): the cell holds the error '#N/A'")]
    [InlineData("Service,From,To,Menge|D1,A,B,1|D2,A,C,2", "there is no column 'amount'")]
    [InlineData("Dienst,Von,Nach,Menge|D1,A,B,1|D2,A,C,2", "This row has 'Dienst', 'Von'")]
    [InlineData(",A,B,Cc|A,,1,2.5", "line 1, column 4: unknown node 'Cc'; did you mean 'C'?")]
    [InlineData(",A,B,C|A,,1,2.5|D,1", "line 3, column 1: unknown node 'D'")]
    [InlineData(",A,B,C,|A,,1,2.5,3.5", "line 2, column 5: the column has no site above it")]
    [InlineData(",A,B,C|A,,1,2.5|A,,1", "there is already a row for 'A'")]
    [InlineData(",A,B,B|A,,1,2.5", "there is already a column for 'B'")]
    [InlineData(",A,B,C|A,,n/a,2.5", "line 2, column 3 ('B'): the amount 'n/a' is not a number")]
    [InlineData("A,B,1|A,C,2.5", "found no header")]
    public void A_matrix_gives_the_demands_of_its_rows_or_a_refusal(string matrix, string message = null)
    {
        if (message is null)
            Assert.Equal(
                files.Read(demands: "from,to,amount|A,B,1|A,C,2.5|C,A,4").Lines(), files.Read(demands: matrix).Lines());
        else
            AssertRefused(message, () => files.Read(demands: matrix));
    }

    [Fact]
    public void A_row_of_totals_may_count_the_rows() =>
        Assert.Equal(files.Read().Lines(), files.Read(PlainLinks + "|Total,2,2,,20,12").Lines());

    [Fact]
    public void A_matrix_may_have_numbered_sites_or_say_that_it_is_transposed()
    {
        const string Numbered = "from,to,capacity,cost|1,2,5,5|2,3,5,5";
        Assert.Equal(new("1", 0, 2, 2), Assert.Single(files.Read(Numbered, ",1,2,3|1,0,0,2").Commodities));
        Assert.Equal(new("1", 2, 0, 2), Assert.Single(files.Read(Numbered, "to/from,1,2,3|1,0,0,2").Commodities));
        AssertRefused("found no header", () => files.Read(Numbered, "1,2,3|2,3,1"));
    }

    [Theory]
    [InlineData("dst,A,C", 0)]
    [InlineData("Destination \\ Origin,A,C", 0)]
    [InlineData("target_site,A,C", 0)]
    [InlineData(",Origin,|,A,C", 0)]
    [InlineData("to,A,C", 1)]
    public void A_matrix_that_names_its_rows_destinations_is_transposed(string header, int warnings)
    {
        Assert.Equal(new("1", 0, 2, 15), Assert.Single(files.Read(demands: header + "|C,15,0").Commodities));
        Assert.Equal(warnings, files.Warnings.Count());
    }

    [Theory]
    [InlineData("A,0,5,5|B,0,15,|C,0,,", 1)]
    [InlineData("A,5,5|B,15", 1)]
    [InlineData("A,0|B,5,0|C,5,15,0", 0)]
    [InlineData("A,,5,5|B,,,15|C,,,", 0)]
    public void A_triangle_that_is_pushed_to_the_left_draws_a_warning(string rows, int warnings)
    {
        files.Read(demands: ",A,B,C|" + rows);
        Assert.Equal(warnings, files.Warnings.Count(warning => warning.Contains("shorter than the header")));
    }

    [Theory]
    [InlineData("33.85 S", "W 70.5")]
    [InlineData("33,85° s", "-70,5°")]
    [InlineData("33°51'S", "70° 30′ 0″ W")]
    [InlineData("-33:51:00", "70 30 W")]
    [InlineData("-33.85 S", "70.5 W", "write south and west with a minus sign")]
    [InlineData("70.5 W", "33.85 S", "the longitude '33.85 S' is not a number of degrees")]
    [InlineData("33°61'S", "70.5 W", "is not a number of degrees")]
    public void Degrees_may_have_minutes_and_a_hemisphere(string latitude, string longitude, string message = null)
    {
        var options = new ReadOptions { SitesPath = files.Write("sites.csv", $"name;lat;lon|A;{latitude};{longitude}") };
        if (message is not null)
        {
            AssertRefused(message, () => files.Read(options: options));
            return;
        }

        var site = files.Read(options: options).Nodes[0];
        Assert.Equal(-70.5, site.X.Value, 1e-12);
        Assert.Equal(-33.85, site.Y.Value, 1e-12);
    }

    [Theory]
    [InlineData("Cost 10G,100G cost", "10 5 100 30")]
    [InlineData("cost_10,cost_100", "10 5 100 30")]
    [InlineData("Price (10 Gbit/s),100GE price (EUR)", "10 5 100 30")]
    [InlineData("Cost per 2.5G module,Cost 1.6T", "2.5 5 1600 30")]
    public void A_wide_table_has_a_cost_column_for_each_size(string headings, string modules)
    {
        var network = files.Read($"Route,A end,B end,{headings}|a,A,B,5,30|b,B,C,-,|c,A,C,n/a,9");
        Assert.Equal($"link a 0>1 Directed [{modules}]", network.Lines()[3]);
        Assert.Equal([2, 0, 1], network.Links.Select(link => link.Modules.Count));
        files.AssertNotice("as cost of a module of");
        Assert.Contains("line 3: the link has no price", Assert.Single(files.Warnings));
    }

    [Theory]
    [InlineData("capacity,Cost 10G", "gives a module's size and cost already")]
    [InlineData("10G cost,Cost 10G", "there is already a column for the cost of a module of 10")]
    [InlineData("Cost 2030,Cost 2035", "there is no column 'capacity'")]
    [InlineData("10G cost per km,owner", "there is no column 'capacity'")]
    public void A_doubtful_wide_table_is_refused(string headings, string message) =>
        AssertRefused(message, () => files.Read($"from,to,{headings}|A,C,1,2"));

    [Fact]
    public void A_catalogue_serves_the_links_without_modules_at_their_length()
    {
        var options = new ReadOptions
        {
            ModulesPath =
                files.Write("modules.csv", "name,capacity,cost,Cost (EUR/km),max_count|small,10,100,2,|large,40,300,,1"),
            SitesPath = files.Write("sites.csv", "name,x,y|A,0,0|B,-3,4|C,9,9"),
        };
        const string Mixed = "from,to,capacity,module_cost,length_km|A,B,,,|B,C,,,50|A,C,7,8,";
        var network = files.Read(Mixed, options: options);
        Assert.Equal(
            ["node B -3 4", "node C 9 9", "link 1 0>1 Directed [10 110 40 300]", "link 2 1>2 Directed [10 200 40 300]", "link 3 0>2 Directed [7 8]"],
            network.Lines()[1..6]);
        Assert.Equal([null, 1], network.Links[0].Modules.Select(module => module.MaxCount));
        AssertRefused("line 2: the modules of", () => files.Read(Mixed, options: options with { SitesPath = null }));
        AssertRefused(
            "no column 'module_cost' to go with 'capacity'", () => files.Read("from,to,capacity|A,C,5", options: options));
    }

    [Fact]
    public void Latitude_and_longitude_give_kilometres_along_a_great_circle()
    {
        var options = new ReadOptions
        {
            ModulesPath = files.Write("modules.csv", "capacity,cost,cost_per_length|10,0,1"),
            SitesPath = files.Write("sites.csv", "Town;Lat;Lng|A;36,120;-86,670|C;33,940;-118,400"),
        };

        // Nashville to Los Angeles, the usual example of the haversine formula.
        var network = files.Read("from,to|A,C", options: options);
        Assert.Equal(2886.45, network.Links[0].Modules[0].Cost, 0.01);
        Assert.Equal(new Site("A", -86.67, 36.12), network.Nodes[0]);
        files.Write("sites.csv", "name,longitude,latitude|A,36,-118");
        AssertRefused("the latitude '-118' is not from -90 to 90", () => files.Read("from,to|A,C", options: options));
    }

    [Fact]
    public void The_columns_of_the_general_model_reach_the_network()
    {
        var network = files.Read(
            "id,from,to,capacity,module_cost,min_capacity,max_count|a,A,C,10,5,25,2|a,A,C,40,9,,",
            "from,to,amount,weight,unmet_cost|A,C,3,2.5,0|A,C,4,,");
        Assert.Equal(25, network.Links[0].MinCapacity);
        Assert.Equal([2, null], network.Links[0].Modules.Select(module => module.MaxCount));
        Assert.Equal([(2.5, 0), (1, null)], network.Commodities.Select(demand => (demand.Weight, demand.UnmetCost)));
    }

    [Fact]
    public void Supplies_give_commodities_with_several_ends()
    {
        var network = files.Read(demands: "commodity,site,supply,weight|oil,A,5,2|gas,C,1,|oil,B,3,|oil,C,\u22128,2|gas,A,-1,");
        Assert.Equal([new(0, 5), new(1, 3), new(2, -8)], network.Commodities[0].Supplies);
        Assert.Equal(2, network.Commodities[0].Weight);
        Assert.Equal(new("gas", 2, 0, 1), network.Commodities[1]);
    }

    [Theory]
    [InlineData("from,to,amount,weight|A,C,3,-1", "line 2, column 4 ('weight'): the weight '-1' is negative")]
    [InlineData("from,to,amount,weight|A,C,3,0", "line 2, column 4 ('weight'): a weight must be above 0")]
    [InlineData("commodity,site,supply|oil,A,5|oil,C,-4", "demands.csv, line 2: the supplies of commodity 'oil' do not sum to zero")]
    [InlineData("commodity,site,supply,weight|oil,A,5,1|oil,C,-5,2", "line 3, column 4 ('weight'): '2' differs from '1' on line 2")]
    [InlineData("commodity,site,supply|oil,Z,5", "line 2, column 2 ('site'): unknown node 'Z'")]
    [InlineData("commodity,site,supply,unmet_cost|oil,A,0,1", "does not solve an unmet_cost in a table of supplies")]
    public void Bad_demands_are_refused_with_place_and_cause(string demands, string message) =>
        AssertRefused(message, () => files.Read(demands: demands));

    [Fact]
    public void Failures_and_further_demands_become_requirements()
    {
        var options = new ReadOptions
        {
            FailuresPath = files.Write("failures.csv", "failure,link|bridge,b|duct,a|bridge,a"),
            MoreDemandsPaths = [files.Write("night.csv", ",A,B|C,2,")],
        };
        var requirements = files.Read(options: options).Requirements;
        Assert.Equal(["bridge 1 0", "duct 0"], requirements.Failures.Select(
            failure => $"{failure.Name} {string.Join(' ', failure.Links)}"));
        Assert.Equal(("night.csv", new("1", 2, 0, 2)), (requirements.MoreDemands[0].Name, requirements.MoreDemands[0].Commodities.Single()));
        files.Write("failures.csv", "failure,link|bridge,bb");
        AssertRefused("failures.csv, line 2, column 2 ('link'): unknown link 'bb'; did you mean 'b'?", () =>
            files.Read(options: options));
    }

    [Fact]
    public void Options_for_tables_are_refused_on_other_formats() =>
        AssertRefused(
            "--direction applies only to a table of links", () => Parse(Dow, new() { Direction = LinkDirection.Bidirected }));

    [Fact]
    public void A_link_keeps_a_direction_of_its_own() => Assert.Equal(
        [LinkDirection.Undirected, LinkDirection.Bidirected],
        files.Read(PlainLinks.Edit(
            "bidirected", ""), options: new() { Direction = LinkDirection.Undirected }).Links.Select(link => link.Direction));
}
