using static NetDesign.Tests.Formats.Samples;
using static NetDesign.Tests.Formats.TableFiles;

namespace NetDesign.Tests.Formats;

public sealed class TableWarningTests : IDisposable
{
    private readonly TableFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("Athlone", "Athlnoe")]
    [InlineData("Athlone", "Athlon")]
    [InlineData("Athlone", "Atthlone")]
    [InlineData("Athlone", "Arhlone")]
    [InlineData("Cork", "Crok")]
    [InlineData("Zürich", "Zurich")]
    [InlineData("St. Gallen", "St Gallen")]
    [InlineData("New York", "NewYork")]
    [InlineData("King's Lynn", "King\u2019s Lynn")]
    [InlineData("Site 10", "Stie 10")]
    [InlineData("hub", "HUB")]
    [InlineData("A1", "\uFF21\uFF11")]
    [InlineData("PoP", "P\u043EP")]
    [InlineData("Gießen", "Giessen")]
    [InlineData("2", "2.0")]
    [InlineData("007", "7")]
    public void Two_spellings_of_a_site_draw_a_warning(string name, string slip)
    {
        ReadThrough(name, slip);
        Assert.Contains($"'{name}' and '{slip}' count as two sites", Assert.Single(files.Warnings));
    }

    [Theory]
    [InlineData("n1", "n2")]
    [InlineData("Site 10", "Site 11")]
    [InlineData("Site 12", "Site 21")]
    [InlineData("Site A", "Site B")]
    [InlineData("NodeA", "NodeB")]
    [InlineData("DC-East", "DC-West")]
    [InlineData("PoP NE", "PoP NW")]
    [InlineData("AMS", "AMX")]
    [InlineData("rack1-11", "rack11-1")]
    [InlineData("1.1", "1.10")]
    [InlineData("東京", "京都")]
    public void Names_of_a_series_draw_none(string name, string other)
    {
        ReadThrough(name, other);
        Assert.Empty(files.Notices);
    }

    [Fact]
    public void Towns_a_letter_apart_that_both_have_traffic_draw_none()
    {
        ReadThrough("Cavan", "Navan", "|Cavan,Navan,1");
        Assert.Empty(files.Notices);
    }

    [Theory]
    [InlineData("Ol\u200Bten")]
    [InlineData("\u200EOlten \u200F")]
    [InlineData("Ol\u00ADten\u2060")]
    [InlineData("Olten\uFE0F")]
    public void Invisible_characters_do_not_count(string name) =>
        Assert.Equal(["A", "Olten", "C"], ReadThrough(name, "Olten").Nodes.Select(node => node.Name));

    [Fact]
    public void A_name_that_always_has_its_joiner_keeps_it() =>
        Assert.Equal("می\u200Cبد", ReadThrough("می\u200Cبد", "می\u200Cبد").Nodes[1].Name);

    [Fact]
    public void A_demand_may_write_a_whole_number_with_a_point()
    {
        Assert.Equal(new("1", 0, 1, 3), files.Read("from,to,capacity,cost|1,2,5,5", "from,to,amount|1.0,2.0,3").Commodities[0]);
        files.AssertNotice("reading '1.0' as the site '1'");
    }

    [Theory]
    [InlineData("|b,", "|#b,", "line 3 ('#b') may be meant as switched off")]
    [InlineData("|b,", "|// b,", "line 3 ('// b')")]
    [InlineData("cost|a,A,B,bidirected,10,5", "cost,enabled|a,A,B,bidirected,10,5,No", "line 2 ('enabled' is 'No')")]
    [InlineData("cost|a,A,B,bidirected,10,5", "cost,Status|a,A,B,bidirected,10,5,retired", "line 2 ('Status' is 'retired')")]
    [InlineData(",5|", ",1.500|", "reading '1.500' as 1.500, a fraction")]
    [InlineData("10,5|", "2.5,\"1,50\"|", "has another decimal mark")]
    [InlineData("capacity,module_cost", "capacity,module_cost (EUR/km)", "is not multiplied by a length")]
    public void What_may_not_be_meant_draws_a_warning(string part, string replacement, string warning)
    {
        Assert.Equal(2, files.Read(PlainLinks.Edit(part, replacement)).Links.Count);
        Assert.Contains(warning, Assert.Single(files.Warnings));
    }

    [Fact]
    public void Ids_that_all_start_with_a_hash_are_just_ids()
    {
        Assert.Equal("#12", files.Read(PlainLinks.Edit("|a,", "|#12,").Edit("|b,", "|#13,")).Links[0].Id);
        Assert.Empty(files.Notices);
    }

    [Theory]
    [InlineData("capacity (Gbps),module_cost,setup_cost", "amount (Mbps)|A,C,1", "Gbps", "Mbps")]
    [InlineData("capacity_gbps,module_cost,setup_cost", "amount|A,C,1 Mbit/s", "gbps", "Mbit/s")]
    [InlineData("capacity (G),module_cost,setup_cost", "amount|,,Tb/s|A,C,1", "G", "Tb/s")]
    [InlineData("capacity (Gb/s),module_cost,setup_cost", "amount (GB/s)|A,C,1", "Gb/s", "GB/s")]
    [InlineData("capacity (Gbps),module_cost,setup_cost", "amount,unit|A,C,1,Gbps|A,C,1,Mbps", "Gbps", "Mbps")]
    [InlineData("capacity (t),module_cost,setup_cost", "amount (kg)|A,C,1", "t", "kg")]
    [InlineData("capacity,module_cost (EUR),setup_cost (k€)", "amount|A,C,1", "EUR", "k€")]
    [InlineData("capacity,module_cost ($),setup_cost (GBP)", "amount|A,C,1", "$", "GBP")]
    [InlineData("capacity,module_cost (€/month),setup_cost (€ per year)", "amount|A,C,1", "/month", "per year")]
    [InlineData("capacity (Gbps),module_cost (€),setup_cost (EUR)", "amount (Gbit/s)|A,C,1", null, null)]
    [InlineData("capacity (Gbps),module_cost ($),setup_cost (CAD)", "amount (2030)|A,C,1", null, null)]
    public void Units_that_disagree_are_both_named(string links, string demands, string first, string second)
    {
        files.Read($"from,to,{links}|A,C,10,5,1", "from,to," + demands);
        if (first is null)
            Assert.Empty(files.Warnings);
        else
            Assert.Matches($"is in {System.Text.RegularExpressions.Regex.Escape(first)}, but .* is in {second}\\.", Assert.Single(files.Warnings));
    }

    [Theory]
    [InlineData("10G,5", "500 Mbps,7", "'500 Mbps' is in Mbps, but the column is in G")]
    [InlineData("10,5", "500 Mbps,7", "'10' has no unit")]
    [InlineData("10,€5", "10,$7", "'$7' is in $, but the column is in €")]
    [InlineData("10M,5", "10M,7", "the capacity '10M' is not a number")]
    public void Units_that_differ_within_a_column_are_refused(string first, string second, string message) =>
        AssertRefused(message, () => files.Read(PlainLinks.Edit("10,5", first).Edit("10,7", second)));

    [Fact]
    public void The_user_can_give_the_decimal_mark()
    {
        Assert.Equal(
            1500, files.Read(PlainLinks.Edit(",5|", ",1.500|"), options: new() { DecimalMark = ',' }).Links[0].Modules[0].Cost);
        Assert.Empty(files.Notices);
    }

    [Theory]
    [InlineData("A,C,bidirected,10,5,60|C,A,bidirected,40,9,60", 1)]
    [InlineData("A,C,directed,10,5,60|C,A,directed,40,9,60", 0)]
    [InlineData("A,C,directed,10,5,60|A,C,directed,40,9,20", 0)]
    [InlineData("A,C,directed,10,5,0|A,C,directed,40,9,0", 0)]
    public void Rows_that_repeat_existing_capacity_without_an_id_are_probably_one_link(string rows, int warnings)
    {
        files.Read("from,to,direction,capacity,module_cost,existing_capacity|" + rows);
        Assert.Equal(warnings, files.Warnings.Count(
            warning => warning.Contains("line 2 and line 3 both join", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("from,to,amount")]
    [InlineData("from,to,amount|A,C,0")]
    [InlineData(",A,C|A,,-|C,0,")]
    public void No_demand_draws_a_warning(string demands)
    {
        files.Read(demands: demands);
        Assert.Contains("has no demands", Assert.Single(files.Warnings));
    }

    [Theory]
    [InlineData("C,A,1,1", "no path leads from 'A' to 'C'. If links work both ways, add --direction bidirected")]
    [InlineData("A,C,1,1", "there is no way back from 'C' to 'A'")]
    [InlineData("A,C,1,1|C,A,1,1", "one way only. If")]
    public void The_default_direction_is_explained_until_the_user_gives_one(string rows, string advice)
    {
        files.Read("from,to,capacity,module_cost|" + rows);
        Assert.Contains(advice, Assert.Single(files.Notices));
        var network =
            files.Read("from,to,capacity,module_cost|" + rows, options: new() { Direction = LinkDirection.Undirected });
        Assert.Equal(LinkDirection.Undirected, network.Links[0].Direction);
        Assert.Empty(files.Notices);
    }

    [Fact]
    public void No_public_table_draws_a_notice()
    {
        var tables = Directory.GetFiles(Repository.PublicData("."), "links.csv", SearchOption.AllDirectories)
            .Where(links => File.Exists(links.Replace("links.csv", "demands.csv"))).ToList();
        Assert.NotEmpty(tables);
        foreach (var links in tables)
            NetworkReader.Read(
                links, new() { DemandsPath = links.Replace("links.csv", "demands.csv"), OnNotice = files.Notices.Add });
        Assert.Empty(files.Notices);
    }

    /// <summary>A path from A to C whose two links name the site in the middle each in its own way.</summary>
    private Network ReadThrough(string first, string second, string moreDemands = "") =>
        files.Read(PlainLinks.Edit("A,B", $"A,{first}").Edit(",B,C", $",{second},C"), PlainDemands + moreDemands);
}
