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
                ratios.Add(Walk(known.Network, work: 4e4).Costs.Min() / known.Cost);
        }

        Assert.InRange(ratios.Average(), 1 - 1e-7, 1.01);
    }

    [Fact]
    public void The_same_seed_gives_the_same_walk()
    {
        var walks = Enumerable.Range(0, 2).Select(_ => Walk(TwoWayNetworks.Create(2, nodes: 10), work: 2e4)).ToList();
        Assert.NotEmpty(walks[0].Costs);
        Assert.Equal(walks[0].Costs, walks[1].Costs);
        Assert.Equal(walks[0].Work, walks[1].Work);
    }

    private static (double[] Costs, double Work) Walk(Network network, double work)
    {
        using var bench = new HeuristicBench(network);
        var search = new NeighbourhoodSearch(bench.Bounder, bench.Designer, bench.Ceiling, bench.Meter);
        search.Run([], new Random(1), bench.Meter.Spent + work);
        return ([.. bench.Designs.Select(design => design.Cost)], bench.Meter.Spent);
    }
}
