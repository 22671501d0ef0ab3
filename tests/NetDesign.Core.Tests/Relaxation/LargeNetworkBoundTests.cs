using NetDesign.Relaxation;
using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Tests.Relaxation;

/// <summary>The parts of the ascent that are there for large networks, on networks small enough to check.</summary>
public sealed class LargeNetworkBoundTests
{
    private const double NoCutoff = double.PositiveInfinity;

    [Fact]
    public void Ties_pay_for_a_whole_tree_where_no_site_has_demands_to_all_others()
    {
        // Each site of a ring of nine sends to the one nearly opposite, so a design needs eight links. Two demands that
        // share an end can go half each way round, and then pay for half of each link.
        var ring = new Network(
            Enumerable.Range(0, 9).Select(node => new Site($"n{node}")),
            Enumerable.Range(0, 9).Select(node => new Link($"l{node}", node, (node + 1) % 9, [new(100, 1)])
            {
                Direction = LinkDirection.Bidirected,
                SetupCost = 9,
            }),
            Enumerable.Range(0, 9).Select(node => new Commodity($"k{node}", node, (node + 4) % 9, 1)));
        Assert.Equal(45, Root(FlowModel.ByCommodity(Problem.Of(ring))).Bound, 0.5);
        Assert.InRange(Root(FlowModel.Oriented(Problem.Of(ring))).Bound, 78, 80);
    }

    [Fact]
    public void Sites_that_no_demand_joins_are_not_tied()
    {
        var pairs = new Network(
            Enumerable.Range(0, 5).Select(node => new Site($"n{node}")),
            Enumerable.Range(0, 4).Select(node => new Link($"l{node}", node, node + 1, [new(10, 5)])
            {
                Direction = LinkDirection.Undirected,
                SetupCost = 100,
            }),
            [new Commodity("a", 0, 1, 3), new Commodity("b", 3, 4, 2)]);
        Assert.InRange(Root(FlowModel.Oriented(Problem.Of(pairs))).Bound, 208, 210);
    }

    [Fact]
    public void The_ascent_by_origin_stays_below_the_optimum_and_its_potentials_prove_as_much_for_each_commodity()
    {
        var withTies = 0;
        foreach (var network in Enumerable.Range(0, 30).Select(seed => TwoWayNetworks.Create(seed)).Where(each => each.TreatsCommoditiesAlike))
        {
            var problem = Problem.Of(network);
            var (joined, split) = (FlowModel.OrientedByOrigin(problem), FlowModel.Oriented(problem));
            var root = Root(joined);
            Assert.True(KnownOptimum.AtMost(root.Bound, KnownOptimum.Of(network).Cost));
            if (split.Ties.Ends.Length == 0)
                continue;
            withTies++;
            var potentials = OriginPotentials.Split(joined, Multipliers.Of(root.Estimate).Potentials, split);
            var bound = new Certifier(split, new WorkMeter())
                .Certify(new Domain(split.Stairs), [.. potentials.Select(each => (double)each)], new CutPrices(split.Links.Length)).Bound;
            Assert.True(bound >= root.Certificate.Bound - 1e-4 * Math.Abs(root.Certificate.Bound) - 1e-3);
        }

        Assert.InRange(withTies, 5, 30);
    }

    private static Relaxed Root(FlowModel model) =>
        new AscentBounder(model, new WorkMeter()).BoundRoot(new Domain(model.Stairs), NoCutoff, _ => { });
}
