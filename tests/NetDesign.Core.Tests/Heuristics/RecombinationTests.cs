using NetDesign.Heuristics;
using NetDesign.Jobs;

namespace NetDesign.Tests.Heuristics;

public sealed class RecombinationTests
{
    [Fact]
    public void From_a_poor_design_it_comes_near_the_optimum_that_scip_finds_job_by_job()
    {
        var ratios = new List<(double Before, double After)>();
        foreach (var known in Enumerable.Range(0, 5).Select(seed => KnownOptimum.Of(TwoWayNetworks.Create(seed))))
        {
            if (known.Levels is null)
                continue;
            using var bench = new HeuristicBench(known.Network);
            var search = new Recombination(bench.Bounder, bench.Designer, bench.Meter);
            var first = bench.Designer.Build([.. known.Network.Staircases.Select(stairs => stairs.Top)]);
            for (var job = 0; job < 10; job++)
            {
                var best = bench.Designs.MinBy(design => design.Cost);
                search.Run([new Elite(best.Cost, best.Design.Levels)], new Random(job), bench.Meter.Spent + 1e4);
            }

            ratios.Add((first.Cost / known.Cost, bench.Designs.Min(design => design.Cost) / known.Cost));
        }

        Assert.InRange(ratios.Average(ratio => ratio.Before), 1.1, double.MaxValue);
        Assert.InRange(ratios.Average(ratio => ratio.After), 1 - 1e-7, 1.02);
    }
}
