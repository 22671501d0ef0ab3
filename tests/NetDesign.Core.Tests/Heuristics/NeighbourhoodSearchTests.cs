using NetDesign.Heuristics;

namespace NetDesign.Tests.Heuristics;

public sealed class NeighbourhoodSearchTests
{
    [Fact]
    public void It_walks_to_the_optimum_that_scip_finds()
    {
        var ratios = new List<double>();
        foreach (var known in Enumerable.Range(0, 5).Select(seed => KnownOptimum.Of(TwoWayNetworks.Create(seed))))
        {
            if (known.Levels is not null)
                ratios.Add(Walk(known.Network, work: 4e4).Min() / known.Cost);
        }

        Assert.InRange(ratios.Average(), 1 - 1e-7, 1.01);
    }

    [Fact]
    public void The_same_seed_gives_the_same_walk()
    {
        var costs = Walk(TwoWayNetworks.Create(2, nodes: 10), work: 3e4);
        Assert.True(costs.Length > 1);
        Assert.Equal(costs, Walk(TwoWayNetworks.Create(2, nodes: 10), work: 3e4));
    }

    private static double[] Walk(Network network, double work)
    {
        using var bench = new HeuristicBench(network);
        var search = new NeighbourhoodSearch(bench.Bounder, bench.Designer, bench.Ceiling, bench.Meter);
        search.Run([], new Random(1), bench.Meter.Spent + work);
        return [.. bench.Designs.Select(design => design.Cost)];
    }
}
