namespace NetDesign.Tests.Model;

public class DesignCheckerTests
{
    [Fact]
    public void A_design_costs_what_was_worked_out_on_paper()
    {
        var design = DesignChecker.Check(Triangle.Network, Triangle.Design.Design, out var violation);
        Assert.Null(violation);
        Assert.Equal((94, 75, 172), (design.CapacityCost, design.FlowCost, design.Cost));
        Assert.Equal([13, 8, 4], design.Loads);
    }

    [Theory]
    [InlineData(3, 4, new[] { 2 }, "belongs to no commodity")]
    [InlineData(-1, 4, new[] { 2 }, "belongs to no commodity")]
    [InlineData(0, -4, new[] { 2 }, "has amount -4")]
    [InlineData(0, double.NaN, new[] { 2 }, "has amount NaN")]
    [InlineData(0, 4, new[] { 3 }, "uses an unknown link")]
    [InlineData(0, 4, new[] { 1 }, "cannot take link 'bc' from node 'a'")]
    [InlineData(1, 4, new[] { 2 }, "cannot take link 'ac' from node 'c'")]
    [InlineData(0, 4, new[] { 0 }, "ends at node 'b'")]
    [InlineData(0, 3.9999, new[] { 2 }, "carry 11.9999 of 12")]
    [InlineData(0, 5, new[] { 2 }, "carry 13 of 12")]
    [InlineData(0, 7, new[] { 2 }, "where its limit is 6")]
    [InlineData(0, 4, new[] { 0, 1 }, "link 'ab' carries 17 on a capacity of 14")]
    public void A_wrong_route_is_rejected(int commodity, double amount, int[] links, string message)
    {
        var routes = Triangle.Routes;
        routes[1] = new Route(commodity, amount, links);
        AssertRejected(Triangle.Design.Design with { Routes = routes }, message);
    }

    [Fact]
    public void A_commodity_limit_holds_for_the_sum_of_its_routes() =>
        AssertRejected(Triangle.Design.Design with { Routes = [new(0, 4, [2]), new(0, 4, [2]), new(0, 4, [0, 1])] }, "sends 8 over link 'ac'");

    [Fact]
    public void A_commodity_without_routes_is_rejected() =>
        AssertRejected(Triangle.Design.Design with { Routes = Triangle.Routes[..2] }, "carry 0 of 5");

    [Theory]
    [InlineData(0, "link 'bc' carries 8 on a capacity of 2")]
    [InlineData(-1, "link 'bc' has no level -1")]
    [InlineData(4, "link 'bc' has no level 4")]
    public void A_wrong_level_is_rejected(int level, string message)
    {
        var design = Triangle.Design.Design;
        design.Levels[1] = level;
        AssertRejected(design, message);
    }

    [Fact]
    public void A_design_for_another_network_is_rejected() => AssertRejected(new Design([1, 1], Triangle.Routes), "the design has 2 links");

    [Fact]
    public void Routes_that_no_level_carries_cannot_be_fitted()
    {
        Assert.Null(DesignChecker.Fit(Triangle.Network.WithMaxModules(1), Triangle.Routes, out var violation));
        Assert.Equal("link 'ab' carries 13 on a capacity of 10", violation);
    }

    private static void AssertRejected(Design design, string message)
    {
        Assert.Null(DesignChecker.Check(Triangle.Network, design, out var violation));
        Assert.Contains(message, violation);
    }
}
