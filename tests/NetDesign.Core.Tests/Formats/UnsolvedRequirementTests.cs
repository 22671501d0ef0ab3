using static NetDesign.Tests.Formats.Samples;
using static NetDesign.Tests.Formats.TableFiles;

namespace NetDesign.Tests.Formats;

public sealed class UnsolvedRequirementTests : IDisposable
{
    private readonly TableFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("demands", "max_rtt_ms", "limits on delay")]
    [InlineData("demands", "Latency SLA (ms)", "limits on delay")]
    [InlineData("demands", "maxTransitTime", "limits on delay")]
    [InlineData("demands", "Stops allowed", "hop limits")]
    [InlineData("demands", "Detour limit [km]", "limits on a path's length")]
    [InlineData("demands", "splittable", "limits on how a demand is split")]
    [InlineData("demands", "Diversity", "protection in this form")]
    [InlineData("demands", "Launch year", "periods under this heading")]
    [InlineData("demands", "Month", "several times")]
    [InlineData("demands", "Traffic scenario", "several scenarios")]
    [InlineData("demands", "Demand 2030", "growth or a column for each year")]
    [InlineData("demands", "Volume (m3)", "amounts in two measures")]
    [InlineData("links", "Year", "an offer, a site or a failure that changes")]
    [InlineData("links", "SRLG 2", "risk groups")]
    [InlineData("modules", "Range (km)", "limits on a module's reach")]
    [InlineData("links", "max_length", "limits on a path's length")]
    [InlineData("sites", "Opening cost (EUR)", "costs at sites")]
    [InlineData("sites", "Switch capacity", "limits at sites")]
    [InlineData("sites", "Pass through", "rules on transit")]
    public void A_column_that_looks_like_a_requirement_is_refused_by_name_until_it_is_left_out(string table, string heading, string feature)
    {
        AssertRefused($"('{heading}'): netdesign does not solve {feature}", () => Read(table, heading, "2", "3"));
        Assert.Equal(Read(table, "Remark", "2", "3").Lines(), Read(table, heading, "2", "3", new() { IgnoredColumns = [heading] }).Lines());
    }

    [Theory]
    [InlineData("demands", "Launch year", "2030", "2030")]
    [InlineData("demands", "hops", "none", "-")]
    [InlineData("demands", "Production", "2", "3")]
    [InlineData("demands", "Rating", "2", "3")]
    [InlineData("demands", "Revenue/year", "2", "3")]
    [InlineData("demands", "Customer", "2", "3")]
    [InlineData("links", "Year built", "1998", "2004")]
    [InlineData("sites", "port_cost", "0", "")]
    [InlineData("sites", "transfer", "yes", "yes")]
    [InlineData("sites", "Population", "2", "3")]
    public void A_column_that_asks_for_nothing_is_only_named(string table, string heading, string first, string second)
    {
        Read(table, heading, first, second);
        files.AssertNotice($"ignoring the columns '{heading}'");
    }

    [Fact]
    public void Dates_are_remarks_unless_a_pair_has_several() =>
        Assert.Equal(2, files.Read(demands: "from,to,amount,Date|A,C,1,2030-01-01|A,B,1,2030-01-02").Commodities.Count);

    [Fact]
    public void Choosing_one_year_settles_the_others() =>
        Assert.Equal(7, files.Read(demands: "from,to,2030,2031|A,C,5,7", options: Choosing("amount", "2031")).Commodities[0].Amount);

    [Theory]
    [InlineData("Volume (m3)", "Weight (t)")]
    [InlineData("Volume", "Weight")]
    [InlineData("Quantity", "weight_kg")]
    public void A_weight_of_goods_multiplies_the_amount_only_at_the_users_word(string amount, string weight)
    {
        var demands = $"from,to,{amount},{weight}|A,C,30,8";
        AssertRefused($"which is the amount, '{weight}' or '{amount}'?", () => files.Read(demands: demands));
        Assert.Equal(new("1", 0, 2, 8), files.Read(demands: demands, options: Choosing("amount", weight)).Commodities[0]);
        Assert.Equal(8, files.Read(demands: demands, options: Choosing("weight", weight)).Commodities[0].Weight);
    }

    [Theory]
    [InlineData("Allowed paths")]
    [InlineData("Site costs")]
    [InlineData("Latency limits")]
    [InlineData("Scenarios")]
    public void A_sheet_that_looks_like_a_requirement_is_refused_unless_it_is_blank_or_left_out(string name)
    {
        var workbook = Plain().With(name, "name,value|a,1");
        AssertRefused($"sheet '{name}': netdesign does not solve", () => files.Read(workbook));
        Assert.Equal(files.Read(Plain().With(name, "name,value")).Lines(), files.Read(workbook, new() { IgnoredSheets = [name] }).Lines());
    }

    [Fact]
    public void The_user_chooses_among_sheets_of_demands()
    {
        var workbook = Plain().With("Demands 2030", "from,to,amount|A,C,40");
        Assert.Equal(15, files.Read(workbook).Commodities[0].Amount);
        Assert.Contains("'Demands 2030' may hold demands, but is not read", Assert.Single(files.Warnings));
        Assert.Equal(40, files.Read(workbook, Sheet("demands", "demands 2030")).Commodities[0].Amount);
        Assert.Empty(files.Warnings);
        AssertRefused("no sheet called '2031'; the sheets are 'Links'", () => files.Read(workbook, Sheet("demands", "2031")));
        AssertRefused("but the tables are links, demands", () => files.Read(workbook, Sheet("wishes", "Demands 2030")));
        AssertRefused("do not come from a workbook", () => files.Read(options: Sheet("demands", "Demands")));
    }

    private static WorkbookFile Plain() => new WorkbookFile().With("Links", PlainLinks).With("Demands", PlainDemands);

    private static ReadOptions Sheet(string table, string name) => new() { Sheets = new Dictionary<string, string> { [table] = name } };

    private static ReadOptions Choosing(string column, string heading) =>
        new() { Columns = new Dictionary<string, string> { [column] = heading } };

    /// <summary>Reads four tables of two rows, of which one has a further column.</summary>
    private Network Read(string table, string heading, string first, string second, ReadOptions options = null)
    {
        return files.Read(Table("links", "from,to|A,B|B,C"), Table("demands", "from,to,amount|A,C,1|A,C,2"), (options ?? new()) with
        {
            ModulesPath = files.Write("modules.csv", Table("modules", "capacity,cost|10,5|40,9")),
            SitesPath = files.Write("sites.csv", Table("sites", "name,x,y|A,0,0|B,1,1")),
        });

        string Table(string kind, string rows) =>
            kind == table ? string.Join('|', rows.Split('|').Zip([heading, first, second], (row, cell) => $"{row},{cell}")) : rows;
    }
}
