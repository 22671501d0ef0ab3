using NetDesign.Jobs;
using NetDesign.Lp;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;
using NetDesign.Tests.Routing;

namespace NetDesign.Tests.Relaxation;

public sealed class RestrictedMasterTests
{
    private static readonly MasterStyle Pooled = new() { Pooled = true, AllFlowsPresent = true, LazyLinking = true };
    private static readonly MasterStyle Whole = new() { AllLevelsPresent = true, AllFlowsPresent = true };
    private static readonly SimplexPlan Exact = new() { Exact = true };

    /// <summary>Fifteen units, of which the cable takes ten for 5 + 10.</summary>
    private static FlowModel Cable(double detourCost, double detourCapacity = 100) => FlowModel.ByCommodity(Problem.Of(new Network(
        [new Site("a"), new Site("b")],
        [
            new Link("cable", 0, 1, [new ModuleType(10, 5)]) { UnitCost = 1, MaxModules = 1 },
            new Link("detour", 0, 1, []) { UnitCost = detourCost, ExistingCapacity = detourCapacity },
        ],
        [new Commodity("k", 0, 1, 15)])));

    [Fact]
    public void With_every_level_fixed_each_style_gives_the_textbook_routing_cost() => Assert.All(Enumerable.Range(0, 90), seed =>
    {
        var (network, random) = (RandomNetworks.Create(seed), new Random(seed));
        var domain = new Domain(network.Staircases);
        int[] levels = [.. network.Staircases.Select(stairs => Math.Min(stairs.Top, random.Next(4)))];
        foreach (var (link, level) in levels.Index())
            domain.Exclude(Domain.AllBelow(link, level), domain.AllAbove(link, level));
        var expected = network.ConstantCost + network.Staircases.Zip(levels, (stairs, level) => stairs.Cost(level)).Sum()
            + ArcFlowLp.Solve(
            network, [.. network.Staircases.Zip(levels, (stairs, level) => stairs.Capacity(level))], new double[levels.Length]);

        foreach (var style in new[] { new MasterStyle(), Pooled, Whole })
        {
            using var simplex = Create(FlowModel.ByCommodity(Problem.Of(network)), style, typicalCost: 1);
            Assert.Equal(
                expected ?? double.PositiveInfinity, simplex.Solve(
                    domain, double.PositiveInfinity, Exact).Bound, 1e-7 * expected + 1e-12 ?? 0);
        }
    });

    [Fact]
    public void Generated_columns_and_rows_reach_the_value_of_the_whole_formulation_from_any_centre() =>
        Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var model = FlowModel.ByCommodity(Problem.Of(RandomNetworks.Create(seed)));
        using var whole = Create(model, Whole, model.TypicalCost(0));
        using var grown =
            Create(model, new MasterStyle { LazyLinking = true }, model.TypicalCost(
                0), ShortestPathPotentials.Of(model, new WorkMeter(), out _));
        var expected = Root(whole);
        Assert.Equal(expected, Root(grown), double.IsFinite(expected) ? 1e-7 * expected + 1e-9 : 0);
    });

    [Theory]
    [InlineData(1e8, 1)]
    [InlineData(1e15, 1e-6)]
    [InlineData(2, 1e15)]
    public void The_scale_follows_an_optimum_that_is_far_from_the_guess(double detourCost, double guess)
    {
        using var simplex = Create(Cable(detourCost), new MasterStyle(), guess);
        var optimum = 15 + 5 * detourCost;
        Assert.InRange(Root(simplex), optimum * (1 - 1e-7), optimum);
    }

    [Fact]
    public void A_long_lived_master_returns_to_a_fine_scale_after_a_dear_node()
    {
        var model = Cable(1e12);
        var cheap = model.Links[1] with { Id = "cheap", UnitCost = 0.5, ExistingCapacity = 0, Modules = [new ModuleType(6, 1)], MaxModules = 1 };
        model = FlowModel.ByCommodity(Problem.Of(new Network(
            Enumerable.Range(0, model.Nodes).Select(node => new Site($"{node}")), [.. model.Links, cheap], model.Problem.Commodities)));
        using var simplex = Create(model, Pooled, typicalCost: 10);

        var dear = simplex.Solve(new Domain(model.Stairs).Without([new LevelRange(2, 1, 1)]), double.PositiveInfinity, Exact);
        Assert.Equal(5e12, dear.Bound, 1e5);
        Assert.Equal(1 + 6 * 0.5 + 9 * 1.5, Root(simplex), 1e-6);
    }

    [Fact]
    public void Too_little_capacity_is_proved_and_not_taken_for_a_low_penalty()
    {
        using var simplex = Create(Cable(1e12, detourCapacity: 4.999), new MasterStyle(), typicalCost: 1);
        Assert.Equal(double.PositiveInfinity, Root(simplex));
    }

    [Fact]
    public void A_new_master_carries_all_on_artificial_arcs_and_its_duals_are_the_penalty_per_unit()
    {
        var model = Cable(2);
        using var master = new RestrictedMaster(model, new MasterStyle(), new double[model.PotentialCount], typicalCost: 30);
        var potentials = new double[model.PotentialCount];
        master.SetDomain(new Domain(model.Stairs));
        foreach (var penalty in new[] { 30, 3000 })
        {
            Assert.Equal(LpStatus.Optimal, master.Lp.Engine.Solve(Simplex.Dual, int.MaxValue, default));
            master.ReadPrices(potentials, new CutPrices(2));
            Assert.True(master.UsesArtificials());
            Assert.Equal(penalty, master.Value, 1e-9);
            Assert.Equal(penalty / 15.0, potentials[0] - potentials[model.Stride], 1e-9);
            Assert.True(master.RaisePenalty());
        }
    }

    private static double Root(PriceAndCut simplex) =>
        simplex.Solve(new Domain(simplex.Master.Model.Stairs), double.PositiveInfinity, Exact).Bound;

    private static PriceAndCut Create(FlowModel model, MasterStyle style, double typicalCost, double[] centre = null)
    {
        var (master, meter) =
            (new RestrictedMaster(model, style, centre ?? new double[model.PotentialCount], typicalCost), new WorkMeter());
        return new PriceAndCut(master, new Certifier(model, meter), null, meter);
    }
}
