using NetDesign.Branching;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Tests.Branching;

public sealed class BranchingTests
{
    /// <summary>Three parallel links with modules of 10 at 100. The last has a setup cost of 1,000.</summary>
    private static readonly Staircase[] Stairs = new Network(
        [new("a"), new("b")],
        Enumerable.Range(0, 3).Select(link => new Link($"l{link}", 0, 1, [new(10, 100)]) { SetupCost = link == 2 ? 1000 : 0 }),
        [new("k", 0, 1, 95)]).Staircases;

    [Fact]
    public void A_split_lies_between_the_levels_around_the_capacity_and_its_sides_part_the_domain()
    {
        var domain = new Domain(Stairs);
        var split = Assert.Single(Split.Candidates(domain, new Estimate(0, [34, 20, 0], [340, 200, 0], Tolerances.Whole, null)));
        Assert.Equal((0, 3, 0.4), (split.Link, split.Level, Math.Round(split.Fraction, 9)));
        var (down, up) = (domain.Without(split.Excluded(domain, up: false)), domain.Without(split.Excluded(domain, up: true)));
        Assert.Equal((0, 3, 4, 10), (down.Lowest(0), down.Highest(0), up.Lowest(0), up.Highest(0)));
    }

    [Fact]
    public void A_link_that_shares_out_its_setup_cost_is_split_on_whether_it_opens()
    {
        var estimate = new Estimate(0, [0, 0, 45], [0, 0, 950], 0.03, null) { Openings = [0, 0, 0.5f] };
        Assert.Equal(new Split(2, 0, 0.5), Assert.Single(Split.Candidates(new Domain(Stairs), estimate)));
    }

    [Fact]
    public void An_ascent_s_small_fractions_count_only_once_it_is_refined()
    {
        var estimate = new Estimate(0, [30.1, 0, 0], [301, 0, 0], 0.03, null);
        Assert.Empty(Split.Candidates(new Domain(Stairs), estimate));
        Assert.Single(Split.Candidates(new Domain(Stairs), estimate with { Blur = 0.003 }));
    }

    [Fact]
    public void Unknown_links_are_probed_once_and_the_one_that_gains_on_both_sides_wins()
    {
        // Link 0 gains 90 down and 1 up. Link 1 gains 20 either way.
        var bounder = new Scripted(domain => domain.Highest(0) < 10 ? 90 : domain.Lowest(0) > 0 ? 1 : 20);
        var (branching, observed, domain) =
            (new ReliabilityBranching(bounder, Stairs, new WorkMeter()), new List<BranchObservation>(), new Domain(Stairs));
        var estimate = new Estimate(0, [35, 25, 0], [350, 250, 0], Tolerances.Whole, null);
        branching.Begin(Pseudocosts.Empty(3), observed);
        for (var choice = 0; choice < 2; choice++)
            Assert.Equal(1, branching.Choose(domain, estimate, Split.Candidates(domain, estimate), 1000).Split.Link);

        // Each link was moved half a step, and gains are kept for a whole one.
        Assert.Equal([(0, false, 90), (0, true, 1), (1, false, 20), (1, true, 20)], observed.Select(
            each => (each.Link, each.Up, (int)Math.Round(each.Gain * Math.Pow(0.5, 1.3)))).Order());
    }

    private sealed class Scripted(Func<Domain, double> value) : IBounder
    {
        public Relaxed Relax(Domain domain, WarmStart start, Effort effort, double cutoff) =>
            new(double.NegativeInfinity, new Estimate(value(domain), [], [], Tolerances.Whole, start));

        public RootGuide Describe(RootGuide guide) => throw new NotSupportedException();

        public void Dispose()
        {
        }
    }
}
