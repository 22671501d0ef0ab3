using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Tests.Heuristics;

public sealed class AnnealingTests
{
    [Fact]
    public void After_any_moves_a_plan_costs_what_the_checker_says_and_an_undone_move_leaves_no_trace() =>
        Assert.All(Enumerable.Range(0, 60), seed =>
        {
            var (network, random) = (Draw(seed), new Random(seed));
            if (FirstDesign(network) is not { CapacityCost: > 0 } first)
                return;
            var plan = new PathPlan(Problem.Of(network));
            var inserter = new Inserter(Problem.Of(network), plan, new WorkMeter());
            var rebuilder = new Rebuilder(Problem.Of(network), plan, inserter);
            inserter.Allow(_ => true);
            plan.Load(first.Design.Routes);
            for (var move = 0; move < 40; move++)
            {
                var (cost, levels, hash, tolerance) = (plan.Cost, plan.Levels(), plan.LevelsHash, 1e-7 * first.Cost);
                if (rebuilder.Move(random, double.PositiveInfinity) && move % 2 == 0)
                {
                    plan.Commit();
                    var design = DesignChecker.Fit(network, plan.Routes(), out var violation);
                    Assert.Null(violation);
                    Assert.Equal(design.Cost - network.ConstantCost, plan.Cost, tolerance);
                    Assert.Equal(levels.SequenceEqual(plan.Levels()), hash == plan.LevelsHash);
                    continue;
                }

                plan.Undo();
                Assert.Equal(cost, plan.Cost, tolerance);
                Assert.Equal(levels, plan.Levels());
                Assert.Equal(hash, plan.LevelsHash);
            }
        });

    [Fact]
    public void It_nears_the_optimum_that_scip_finds_where_slope_scaling_does_not()
    {
        var (starts, ends) = (new List<double>(), new List<double>());
        foreach (var known in Enumerable.Range(0, 24).Select(seed => KnownOptimum.Of(Draw(seed))).Where(known => known.Cost is > 0 and < 1e20))
        {
            var (meter, best) = (new WorkMeter(), FirstDesign(known.Network));
            starts.Add(best.Cost / known.Cost);
            using var designer = new Designer(Problem.Of(known.Network), meter, design => best = design.Cost < best.Cost ? design : best);
            new Annealing(null, designer, meter).Run([new Elite(best.Cost, best.Design.Levels)], new Random(1), 6e4);
            ends.Add(best.Cost / known.Cost);
        }

        Assert.InRange(starts.Average(), 1.02, 10);
        Assert.InRange(ends.Average(), 1 - 1e-7, 1.01);
    }

    [Fact]
    public void It_nears_the_optimum_under_minimum_capacities_a_utilisation_limit_and_a_budget()
    {
        var (starts, ends) = (new List<double>(), new List<double>());
        foreach (var plain in Enumerable.Range(0, 6).Select(seed => TwoWayNetworks.Create(seed)))
        {
            var links = plain.Links.Select((link, index) => link with { MinCapacity = index % 3 == 0 ? 8 : 0 });
            var free = new Network(plain.Nodes, links, plain.Commodities).WithRequirements(new() { MaxUtilisation = 0.8 });
            if (FirstDesign(free) is not { } best)
                continue;
            var (network, meter) = (free.WithRequirements(free.Requirements with { Budget = best.CapacityCost }), new WorkMeter());
            var optimum = General.DefinitionMip.Solve(network);
            starts.Add(best.Cost / optimum);
            using var designer = new Designer(Problem.Of(network), meter, design => best = design.Cost < best.Cost ? design : best);
            new Portfolio(designer, 1e9, meter).Run(null, [new Elite(best.Cost, best.Design.Levels)], new Random(1), 6e4);
            ends.Add(best.Cost / optimum);
        }

        Assert.InRange(starts.Average(), 1.02, 10);
        Assert.InRange(ends.Average(), 1 - 1e-7, 1.015);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1.5)]
    public void The_heat_settles_where_three_moves_in_a_hundred_change_a_level(double rightHeat)
    {
        var thermostat = new Thermostat();
        for (var round = 0; round < 10; round++)
        {
            var changes = 300 * thermostat.HeatAt(0) / rightHeat;
            for (var move = 0; move < 10_000; move++)
                thermostat.Count(changedLevels: move < changes);
            thermostat.EndRound();
        }

        Assert.InRange(thermostat.HeatAt(0), 0.95 * rightHeat, 1.05 * rightHeat);
    }

    [Fact]
    public void A_cheap_link_takes_no_more_than_its_top_level()
    {
        var (plan, inserter) = SmallBesideLarge(new WorkMeter());
        Assert.True(inserter.Insert(0, 10, new InsertionTerms(0, 2), double.PositiveInfinity));
        Assert.Equal([0, 1], plan.Levels());
    }

    [Fact]
    public void A_cancelled_move_gives_up()
    {
        var (_, inserter) = SmallBesideLarge(new WorkMeter { Cancellation = new CancellationToken(canceled: true) });
        Assert.False(inserter.Insert(0, 10, new InsertionTerms(0, 2), double.PositiveInfinity));
    }

    private static (PathPlan, Inserter) SmallBesideLarge(WorkMeter meter)
    {
        var network = new Network(
            [new("a"), new("b")],
            [new Link("small", 0, 1, [new(1, 1)]) { MaxModules = 1 }, new Link("large", 0, 1, [new(10, 50)])],
            [new("k", 0, 1, 10)]);
        var plan = new PathPlan(Problem.Of(network));
        var inserter = new Inserter(Problem.Of(network), plan, meter);
        inserter.Allow(_ => true);
        return (plan, inserter);
    }

    private static Network Draw(int seed) => seed % 3 == 0 ? RandomNetworks.Create(seed + 30) : TwoWayNetworks.Create(seed);

    private static CheckedDesign FirstDesign(Network network)
    {
        var (meter, designs) = (new WorkMeter(), new List<CheckedDesign>());
        using var designer = new Designer(Problem.Of(network), meter, designs.Add);
        new SlopeScaling(designer, meter).Run([], new Random(1), double.PositiveInfinity);
        return designs.MinBy(design => design.Cost);
    }
}
