using static NetDesign.Tests.Formats.Samples;

namespace NetDesign.Tests.Formats;

public class NetworkBuilderTests
{
    private static NetworkBuilder TwoTowns() => new NetworkBuilder()
        .AddNode("Bonn", 7.1, 50.7)
        .AddLink("road", "Köln", "Bonn", [new(10, 35)], unitCost: 2, LinkDirection.Undirected, maxModules: 4)
        .AddCommodity("post", "Bonn", "Köln", 12);

    [Fact]
    public void Names_become_indices_and_later_commodities_get_the_links_own_terms() => Assert.Equal(
        [
            "node Bonn 7.1 50.7", "node Köln", "link road 1>0 Undirected [10 35] unit 2 most 4 costs 5 2 limits 8 Infinity",
            "commodity post 0>1 12", "commodity milk 1>0 3", "constant 0",
        ],
        TwoTowns().SetCommodityCost("road", "post", 5).SetCommodityLimit("road", "post", 8).AddCommodity("milk", "Köln", "Bonn", 3).Build().Lines());

    [Fact]
    public void A_refused_step_changes_nothing()
    {
        var builder = TwoTowns();
        AssertRefused("link 'road' is defined twice", () => builder.AddLink("road", "Bonn", "Trier", []));
        AssertRefused("a node has no name", () => builder.AddLink("rail", "Trier", "", []));
        AssertRefused("unknown node 'bonn'; did you mean 'Bonn'?", () => builder.AddCommodity("milk", "bonn", "Köln", 1));
        AssertRefused("unknown commodity 'milk'", () => builder.SetCommodityLimit("road", "milk", 1));
        Assert.Equal(TwoTowns().Build().Lines(), builder.Build().Lines());
    }

    [Fact]
    public void Numbers_are_checked_when_the_network_is_built() =>
        AssertRefused("commodity 'milk' has amount NaN", () => TwoTowns().AddCommodity("milk", "Köln", "Bonn", double.NaN).Build());
}
