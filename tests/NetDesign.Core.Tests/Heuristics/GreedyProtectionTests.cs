using NetDesign.Heuristics;
using NetDesign.Tests.General;

namespace NetDesign.Tests.Heuristics;

public sealed class GreedyProtectionTests
{
    [Fact]
    public void A_ring_gets_room_for_the_whole_demand_either_way() => Assert.Equal(600, BestCost(Ring.Survivable()));

    [Fact]
    public void It_averages_within_a_fifth_of_the_optimum_and_finds_no_design_where_there_is_none()
    {
        var ratios = new List<double>();

        // A minimum capacity that no level reaches ends a run before any heuristic starts.
        var networks = Enumerable.Range(0, 60).Select(seed => new GeneralNetworks(seed).Create())
            .Where(network => network.Staircases.All(stairs => stairs.Lowest <= stairs.Top));
        foreach (var network in networks.Where(network => network.Scenarios.Length > 1 && network.Requirements.Budget is null))
        {
            var (optimum, cost) = (DefinitionMip.Solve(network), BestCost(network));
            Assert.Equal(double.IsFinite(optimum), double.IsFinite(cost));
            if (optimum is > 0 and < double.PositiveInfinity)
                ratios.Add(cost / optimum);
        }

        Assert.InRange(ratios.Count, 5, 60);
        Assert.InRange(ratios.Average(), 1 - 1e-7, 1.2);
    }

    private static double BestCost(Network network)
    {
        using var bench = new HeuristicBench(network);
        new GreedyProtection(bench.Designer, bench.Meter).Run([], new Random(1), workLimit: 1e4);
        return bench.Designs.Select(design => design.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
    }
}
