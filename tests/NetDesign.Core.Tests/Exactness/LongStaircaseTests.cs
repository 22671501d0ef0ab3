using NetDesign.Evaluation;
using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;
using NetDesign.Tests.Relaxation;

namespace NetDesign.Tests.Exactness;

/// <summary>Cuts on links with more levels than an ascent keeps tables for.</summary>
public sealed class LongStaircaseTests
{
    private const double NoCutoff = double.PositiveInfinity;

    [Fact]
    public void A_cutset_s_table_ends_at_the_level_that_meets_it_alone()
    {
        // 43 units leave node a, which takes five modules of 10.
        Link[] links = [new("ab", 0, 1, [new(10, 1)]), new("bc", 1, 2, [new(10, 1)])];
        var network = new Network([new("a"), new("b"), new("c")], links, [new("small", 0, 1, 43), new("huge", 1, 2, 1e6)]);
        var cut = CutFamilies.Build(FlowModel.ByCommodity(Problem.Of(network)), new FlowCutsetDefinition([true, false, false], [1, 0], 10, []))[0];
        var term = Assert.Single(cut.Terms);
        Assert.Equal([0, 1, 2, 3, 4, 5], term.LevelTable.Select(coefficient => Math.Round(coefficient, 6)));
        Assert.Equal(cut.RightSide, term.LevelCoefficient(network.Staircases[0].Top));
    }

    [Fact]
    public void An_ascent_s_cuts_raise_its_bound_and_keep_the_optimum_that_scip_finds()
    {
        var raised = Enumerable.Range(0, 12).Count(seed =>
        {
            var known = KnownOptimum.Of(LongStaircases.Create(seed));
            Assert.All(known.Network.Staircases, stairs => Assert.True(stairs.Top > CutTerm.ShortStaircase));
            var model = seed % 2 == 0 ? FlowModel.Oriented(Problem.Of(known.Network)) : FlowModel.ByCommodity(Problem.Of(known.Network));
            var (meter, domain) = (new WorkMeter(), new Domain(model.Stairs));
            var ascent = new AscentBounder(model, meter);
            var plain = ascent.BoundRoot(domain, NoCutoff, _ => { });
            var climbed = AscentCutRounds.Strengthen(ascent, domain, plain, CutKinds.Cutsets, NoCutoff, meter, _ => { });
            Assert.True(KnownOptimum.AtMost(climbed.Bound, known.Cost), $"seed {seed}");
            Assert.All(ascent.Cuts, cut =>
                Assert.True(cut.Terms.Sum(term => term.LevelCoefficient(known.Levels[term.Link])) >= cut.RightSide - 1e-9));
            return ascent.Cuts.Length > 0 && climbed.Bound > 1.02 * plain.Bound;
        });
        Assert.InRange(raised, 6, 12);
    }

    [Fact]
    public void The_search_proves_the_optimum_that_scip_finds()
    {
        foreach (var seed in Enumerable.Range(0, 12))
        {
            var known = KnownOptimum.Of(LongStaircases.Create(seed));
            known.AssertProvedBy(SerialSolver.Solve(
                known.Network,
                new SolveOptions { Workers = 1 + seed % 2, TimeLimit = TimeSpan.FromMinutes(5) },
                settings => new WatchedEvaluator(new Evaluator(Problem.Of(known.Network), settings, new WarmStartCache(1 << 20)), known)));
        }
    }

    /// <summary>Links have from thousands to millions of levels. Failures call for the capacity master, and a budget for its cut.</summary>
    [Theory]
    [InlineData(3, false, false)]
    [InlineData(1000, false, false)]
    [InlineData(1000, false, true)]
    [InlineData(5, true, false)]
    [InlineData(1000, true, false)]
    [InlineData(1000, true, true)]
    public void With_many_modules_on_every_link_it_does_too(double scale, bool survives, bool hasBudget)
    {
        foreach (var seed in new[] { 4, 5, 8 })
        {
            var requirements = new Requirements { Survive = survives ? Survivability.Links : Survivability.None };
            var known = KnownOptimum.Of(ManyModules.Create(seed, scale).WithRequirements(requirements));
            if (hasBudget)
                known = known with { Network = known.Network.WithRequirements(requirements with { Budget = known.Cost + 1 }) };
            known.AssertProvedBy(SerialSolver.Solve(
                known.Network,
                new SolveOptions { Workers = 1, NodeLimit = 20_000 },
                settings => new WatchedEvaluator(new Evaluator(Problem.Of(known.Network), settings, new WarmStartCache(1 << 20)), known)));
        }
    }
}
