namespace NetDesign.Tests.Model;

public class NetworkTests
{
    private static readonly Site[] Nodes = [new("a"), new("b")];
    private static readonly Link Link = new("l", 0, 1, [new(10, 5)]);
    private static readonly Commodity Commodity = new("k", 0, 1, 25);

    private static readonly Dictionary<string, Link> BadLinks = new()
    {
        ["joins node indices 0 and 2"] = Link with { To = 2 },
        ["has unit cost -1"] = Link with { UnitCost = -1 },
        ["has existing capacity NaN"] = Link with { ExistingCapacity = double.NaN },
        ["has setup cost Infinity"] = Link with { SetupCost = double.PositiveInfinity },
        ["has module limit -1"] = Link with { MaxModules = -1 },
        ["has module capacity -1"] = Link with { Modules = [new(-1, 1)] },
        ["has module cost 10000000000000000"] = Link with { Modules = [new(1, 1e16)] },
        ["has an unknown direction"] = Link with { Direction = (LinkDirection)7 },
        ["needs one cost or limit for each"] = Link with { CommodityCosts = [1, 2] },
        ["has commodity limit -1"] = Link with { CommodityLimits = [-1] },
        ["has no name"] = Link with { Id = "" },
    };

    public static TheoryData<string> Faults => new(BadLinks.Keys);

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_bad_link_is_refused_by_its_fault(string fault) =>
        Assert.Contains(fault, Assert.Throws<InputException>(() => new Network(Nodes, [BadLinks[fault]], [Commodity])).Message);

    [Fact]
    public void Repeated_ids_are_refused() =>
        Assert.Equal(
            "commodity 'k' is defined twice", Assert.Throws<InputException>(
                () => new Network(Nodes, [Link], [Commodity, Commodity])).Message);

    [Fact]
    public void Later_changes_to_the_callers_lists_do_not_reach_the_network()
    {
        var modules = new List<ModuleType>(Link.Modules);
        var network = new Network(Nodes, [Link with { Modules = modules }], [Commodity]);
        modules.Clear();
        Assert.Single(network.Links[0].Modules);
    }

    [Fact]
    public void A_module_limit_never_raises_a_links_own() => Assert.Equal(
        [1, 2],
        new Network(Nodes, [Link with { MaxModules = 1 }, Link with { Id = "m" }], [Commodity])
            .WithMaxModules(2).Staircases.Select(stairs => stairs.Top));
}
