using NetDesign.Evaluation;

namespace NetDesign.Tests.Evaluation;

public sealed class CostGridTests
{
    [Fact]
    public void No_design_is_lifted_past_its_cost_or_lost_to_a_lowered_cutoff() => Assert.All(Enumerable.Range(0, 180), seed =>
    {
        var (drawn, random) = (RandomNetworks.Create(seed), new Random(seed));
        var network = new Network(
            drawn.Nodes, drawn.Links.Select(link => link with { UnitCost = 0, CommodityCosts = null }), drawn.Commodities, drawn.ConstantCost);
        var grid = new CostGrid(Problem.Of(network));
        for (var design = 0; design < 10; design++)
        {
            var cost = network.ConstantCost + network.Staircases.Sum(stairs => stairs.Cost(random.Next(stairs.Top + 1)));
            foreach (var share in new[] { 1e-15, 1e-12, 1e-9, 1e-6, 1e-3 })
            {
                Assert.InRange(grid.Lift(cost * (1 - share)), cost * (1 - share), cost);
                var cutoff = cost * (1 + share);
                Assert.True(cost == 0 || grid.Lower(cutoff) > cost, $"{cutoff} is lowered to {grid.Lower(cutoff)}, past {cost}");
            }
        }
    });

    [Fact]
    public void Bounds_move_to_the_constant_plus_a_multiple_of_the_common_divisor()
    {
        var grid = GridOf(new Link("l", 0, 1, [new(1, 0.3), new(2, 0.9)]) { SetupCost = 0.45 });
        Assert.All(Enumerable.Range(1, 200), steps =>
        {
            var cost = (double)(7.01m + 0.15m * steps);
            Assert.Equal(cost, grid.Lift(cost - 0.149), 1e-8);
            Assert.Equal(cost, grid.Lift(Math.BitIncrement(cost)), 1e-8);
            Assert.Equal(cost - 0.15, grid.Lower(cost - 0.001), 1e-8);
        });
        Assert.Equal(double.PositiveInfinity, grid.Lift(double.PositiveInfinity));
        Assert.Equal(double.PositiveInfinity, grid.Lower(double.PositiveInfinity));
    }

    [Fact]
    public void There_is_no_grid_with_flow_costs_or_parts_of_cents()
    {
        var link = new Link("l", 0, 1, [new(1, 10)]);
        Link[] others =
            [link with { UnitCost = 1 }, link with { CommodityCosts = [1] }, link with { SetupCost = 0.005 }, link with { Modules = [] }];
        Assert.All(others.Select(GridOf), grid => Assert.Equal((12.345, 12.345), (grid.Lift(12.345), grid.Lower(12.345))));
    }

    private static CostGrid GridOf(Link link) => new(Problem.Of(new Network([new("a"), new("b")], [link], [new("k", 0, 1, 5)], constantCost: 7.01)));
}
