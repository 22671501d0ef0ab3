using NetDesign.Heuristics;
using NetDesign.Relaxation;
using NetDesign.Tests.General;

namespace NetDesign.Tests.Heuristics;

public sealed class DiveTests
{
    [Fact]
    public void It_ends_near_the_optimum_that_scip_finds()
    {
        var ratios = new List<double>();
        foreach (var known in Enumerable.Range(0, 6).Select(seed => KnownOptimum.Of(TwoWayNetworks.Create(seed))))
        {
            using var bench = new HeuristicBench(known.Network);
            if (known.Levels is not null && Run(bench, bench.AllLevels(), bench.Ceiling) is { } design)
                ratios.Add(design.Cost / known.Cost);
        }

        Assert.InRange(ratios.Count, 4, 6);
        Assert.InRange(ratios.Average(), 1 - 1e-7, 1.1);
    }

    [Fact]
    public void It_keeps_to_its_domain()
    {
        using var bench = new HeuristicBench(Ring.With(new()));
        var domain = bench.AllLevels();
        domain.Exclude(domain.Above(0, 0));
        Assert.Equal([0, 2, 2], Run(bench, domain, bench.Ceiling).Design.Levels);
    }

    [Fact]
    public void It_gives_up_at_the_cutoff_and_builds_no_design_twice()
    {
        using var bench = new HeuristicBench(Ring.Survivable());
        Assert.Null(Run(bench, bench.AllLevels(), cutoff: 300));
        Assert.Empty(bench.Designs);
        Assert.Equal(600, Run(bench, bench.AllLevels(), cutoff: 601).Cost);
        Assert.Null(Run(bench, bench.AllLevels(), cutoff: 601));
    }

    private static CheckedDesign Run(HeuristicBench bench, Domain domain, double cutoff) =>
        new Dive(bench.Bounder, bench.Designer, bench.Meter).Run(domain, null, cutoff, noise: 0, new Random(1));
}
