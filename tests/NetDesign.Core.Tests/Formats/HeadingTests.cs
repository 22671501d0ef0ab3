using static NetDesign.Tests.Formats.Samples;
using static NetDesign.Tests.Formats.TableFiles;

namespace NetDesign.Tests.Formats;

public sealed class HeadingTests : IDisposable
{
    private readonly TableFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("link_id,source,target,direction,capacity,cost", "origin,destination,demand", "'link_id' as id, 'source' as from")]
    [InlineData("Route,A end,Z end,Direction,Size (Gbps),Price (€)", "Src,Dst,Traffic in Gbit/s", "'Traffic in Gbit/s' as amount")]
    [InlineData("Link,Site A,Site B,direction,capacity_gbps,moduleCostEUR", "from,to,Volume", "'Link' as id")]
    public void Usual_headings_are_understood_and_announced(string links, string demands, string notice)
    {
        var expected = files.Read().Lines();
        Assert.Empty(files.Notices);
        var network = files.Read(
            PlainLinks.Edit("id,from,to,direction,capacity,module_cost", links), PlainDemands.Edit("from,to,amount", demands));
        Assert.Equal(expected, network.Lines());
        files.AssertNotice(notice);
        Assert.Empty(files.Warnings);
    }

    [Theory]
    [InlineData("installed_capacity", "existing 3")]
    [InlineData("Capacity (existing)", "existing 3")]
    [InlineData("Pre-installed capacity [Gbps]", "existing 3")]
    [InlineData("fixed_cost", "setup 3")]
    [InlineData("Installation cost", "setup 3")]
    [InlineData("Cost (EUR/Gbps)", "unit 3")]
    [InlineData("unit_cost_eur", "unit 3")]
    public void A_column_that_changes_the_answer_is_read_under_its_other_names(string heading, string effect) => Assert.Equal(
        "link 1 0>1 Directed [10 5] " + effect, files.Read($"from,to,capacity,module_cost,{heading}|A,C,10,5,3").Lines()[2]);

    [Theory]
    [InlineData("hops", "column 4 ('hops'): netdesign does not solve hop limits")]
    [InlineData("Max RTT (ms)", "does not solve limits on delay")]
    [InlineData("single_path", "does not solve limits on how a demand is split")]
    [InlineData("wieght", "did you mean 'weight'?")]
    public void A_column_that_cannot_be_honoured_is_refused_unless_it_is_left_out(string heading, string message)
    {
        var demands = $"from,to,amount,{heading}|A,C,15,2";
        AssertRefused(message, () => files.Read(demands: demands));
        Assert.Equal(
            new("1", 0, 2, 15), files.Read(demands: demands, options: new() { IgnoredColumns = [heading] }).Commodities[0]);
    }

    [Fact]
    public void Competing_headings_are_listed_and_the_user_chooses()
    {
        const string Competing = "from,to,Demand,Traffic (peak)|A,C,15,40";
        AssertRefused(
            "'Demand', 'Traffic (peak)' all fit. Choose one with --column amount=", () => files.Read(demands: Competing));
        Assert.Equal(40, files.Read(demands: Competing, options: Choosing("amount=traffic")).Commodities[0].Amount);
        Assert.Equal(15, files.Read(demands: Competing.Edit("Demand", "amount")).Commodities[0].Amount);
        files.AssertNotice("amount comes from 'amount', not from 'Traffic (peak)'");
    }

    [Fact]
    public void Headings_that_do_not_fit_are_listed_and_can_be_named_for_each_table()
    {
        var (links, demands) = ("Von;Nach;Grösse;Preis|A;C;10;5", "Quelle;Nach;Menge|A;C;15");
        AssertRefused("This row has 'Von', 'Nach', 'Grösse', 'Preis'", () => files.Read(links, demands));
        var options =
            Choosing("from=Von", "demands.from=Quelle", "to=Nach", "capacity=Grösse", "module_cost=Preis", "amount=Menge");
        Assert.Equal(["link 1 0>1 Directed [10 5]", "commodity 1 0>1 15"], files.Read(links, demands, options).Lines()[2..4]);
        AssertRefused("'setup_cost=Bau' fits no table", () => files.Read(options: Choosing("setup_cost=Bau")));
    }

    [Fact]
    public void A_column_without_a_heading_is_announced_unless_it_numbers_the_rows()
    {
        files.Read(demands: ",from,to,amount,|0,A,C,15,4");
        Assert.EndsWith("ignoring column 5, which has no heading.", Assert.Single(files.Notices));
    }

    [Fact]
    public void A_route_that_spans_several_links_is_no_id()
    {
        Assert.Equal(
            ["1", "2"], files.Read("route,from,to,capacity,cost|ring,A,B,1,1|ring,B,C,1,1").Links.Select(link => link.Id));
        files.AssertNotice("'route' holds no ids after all");
    }

    [Fact]
    public void A_yes_or_no_can_give_the_direction() => Assert.Equal(
        [LinkDirection.Bidirected, LinkDirection.Directed],
        files.Read("from,to,capacity,cost,Bidirectional|A,B,1,1,yes|B,C,1,1,FALSE").Links.Select(link => link.Direction));

    private static ReadOptions Choosing(params string[] choices) =>
        new() { Columns = choices.Select(choice => choice.Split('=')).ToDictionary(choice => choice[0], choice => choice[1]) };
}
