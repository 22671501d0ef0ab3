using NetDesign.Relaxation;
using NetDesign.Relaxation.Capacity;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Tests.General;

public sealed class CutsetAscentTests
{
    [Fact]
    public void Its_bounds_stay_below_the_optimum_of_an_independent_model_and_often_come_near()
    {
        var networks = Enumerable.Range(0, 70).Select(seed => new GeneralNetworks(seed).Create());
        var near = networks.Where(network => network.Scenarios.Length > 1).Count(network =>
        {
            var (model, meter) = (FlowModel.WithoutFlows(Problem.Of(network)), new WorkMeter());
            if (new Domain(model.Stairs).IsEmpty)
                return false;
            var optimum = DefinitionMip.Solve(network);
            var leastFlowCost = new CutSeparator(model, meter).LeastFlowCost;
            var (bound, _) = CutsetAscent.Run(model, leastFlowCost, model.CostCeiling(), meter, AssertBelow);
            AssertBelow(bound);
            return optimum > 0 && bound > 0.9 * optimum;

            void AssertBelow(double proved) => Assert.True(proved <= optimum * (1 + 1e-7) + 1e-6, $"{proved} > {optimum}");
        });
        Assert.InRange(near, 5, 70);
    }

    /// <summary>With every link of a ring needed at the capacity of its demands, the optimum is known without a solver.</summary>
    [Fact]
    public void On_a_large_ring_that_must_survive_it_nears_the_optimum()
    {
        const int sites = CutsetAscent.ManyLinks;
        var links = Enumerable.Range(0, sites).Select(site =>
            new Link($"l{site}", site, (site + 1) % sites, [new(10, 3)]) { Direction = LinkDirection.Undirected, SetupCost = 20 });
        var ring = new Network(
            Enumerable.Range(0, sites).Select(site => new Site($"n{site}")),
            links,
            [new("a", 0, sites / 2, 15), new("b", 0, sites / 2, 10)]).WithRequirements(new() { Survive = Survivability.Links });
        var model = FlowModel.WithoutFlows(Problem.Of(ring));

        var (bound, _) = CutsetAscent.Run(model, 0, double.PositiveInfinity, new WorkMeter(), _ => { });

        Assert.InRange(bound / (sites * (20 + 3 * 3)), 0.9, 1);
    }
}
