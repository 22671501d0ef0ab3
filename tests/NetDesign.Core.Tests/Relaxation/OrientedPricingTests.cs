using NetDesign.Lp;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Tests.Relaxation;

/// <summary>The pricing function with oriented linking, against an LP of each level written out from its definition.</summary>
public sealed class OrientedPricingTests
{
    [Fact]
    public void Groups_hold_every_commodity_once_and_share_an_end() => Assert.All(Networks(30), network =>
    {
        var groups = FlowGroups.Of(Problem.Of(network));
        var isUndirected = network.Links.All(link => link.Direction == LinkDirection.Undirected);
        Assert.Equal(
            network.Commodities.Where(each => each.NeedsRouting).Select(each => Key(each.Origin, each.Destination, each.Amount))
                .Order(),
            groups.Flows.Select(flow => Key(flow.Origin, flow.Sinks.Single().Node, flow.Sinks[0].Amount)).Order());
        Assert.All(groups.Flows.Index().GroupBy(flow => groups.GroupOf[flow.Index], flow => flow.Item), group => Assert.True(
            group.DistinctBy(flow => flow.Origin).Count() == 1 || group.DistinctBy(flow => flow.Sinks[0].Node).Count() == 1));

        (int, int, double) Key(int from, int to, double amount) =>
            isUndirected && to < from ? (to, from, amount) : (from, to, amount);
    });

    [Fact]
    public void The_certifier_meets_the_lp_on_each_link_s_best_level_and_never_passes_it_on_another() =>
        Assert.All(Networks(25).Index(), drawn =>
        {
            var (model, potentials, _, prices) = Draw(drawn.Item, drawn.Index);
            var certifier = new Certifier(model, new WorkMeter());
            certifier.Certify(new Domain(model.Stairs), potentials, prices);
            foreach (var (link, stairs) in model.Stairs.Index().Where(link => model.ArcsOf(link.Index) > 0))
            {
                double[] values = [.. Enumerable.Range(0, stairs.Top + 1)
                    .Select(level => stairs.Cost(level) - Gain(model, link, level, potentials, prices)
                        - (stairs.Capacity(level) > 0 ? TieGain(model, link, potentials) : 0))];
                if (prices.Touch(link))
                    prices.RebateLevels(link, 0, values);
                Assert.All(values.Index(), level =>
                    Assert.InRange(certifier.Latest.Value(link, level.Index), double.MinValue, level.Item + 1e-6));
                Assert.Equal(values.Min(), certifier.Latest.Value(link, certifier.Latest.BestLevel(link)), 1e-4);
            }
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_vector_pass_agrees_with_the_certifier_and_gives_a_subgradient(bool wide)
    {
        Assert.All(Networks(60, nodes: 24).Index(), drawn =>
        {
            if (wide && WideLanes.IsSupported)
                AssertAgreement<WideLanes>(drawn.Item, drawn.Index);
            else if (wide)
                AssertAgreement<EmulatedWideLanes>(drawn.Item, drawn.Index);
            else
                AssertAgreement<PortableLanes>(drawn.Item, drawn.Index);
        });
    }

    [Fact]
    public void On_a_ring_it_pays_for_a_whole_tree_where_linking_by_commodity_pays_for_half_of_each_link()
    {
        var ring = new Network(
            Enumerable.Range(0, 8).Select(node => new Site($"n{node}")),
            Enumerable.Range(0, 8).Select(
                node => new Link($"l{node}", node, (node + 1) % 8, [new(100, 10)]) { Direction = LinkDirection.Undirected }),
            Enumerable.Range(1, 7).Select(node => new Commodity($"k{node}", 0, node, node)));
        Assert.Equal(40, RootBound(FlowModel.ByCommodity(Problem.Of(ring))), 0.2);
        Assert.Equal(70, RootBound(FlowModel.Oriented(Problem.Of(ring))), 0.2);

        static double RootBound(FlowModel model) =>
            new AscentBounder(model, new WorkMeter())
                .BoundRoot(new Domain(model.Stairs), double.PositiveInfinity, _ => { }).Bound;
    }

    private static IEnumerable<Network> Networks(int count, int nodes = 7) =>
        Enumerable.Range(0, 10 * count).Select(seed => TwoWayNetworks.Create(seed, nodes))
            .Where(network => network.TreatsCommoditiesAlike).Take(count);

    private static unsafe void AssertAgreement<T>(Network network, int seed)
        where T : struct, ILanes<T>
    {
        var (model, potentials, cuts, prices) = Draw(network, seed);
        var (domain, certifier, random) = (new Domain(model.Stairs), new Certifier(model, new WorkMeter()), new Random(seed));
        var pricer = new TollPricer<T>(
            model, model.Groups)
        { Cuts = cuts.Length > 0 ? new AscentCuts<T>(model, cuts, unitPrice: 1) : null };
        pricer.SetDomain(domain);
        pricer.Cuts?.Start([.. cuts.Select(_ => 20f)]);
        for (var pass = 0; pass < 3; pass++)
        {
            var (row, imbalances) = (AlignedRow.Of(potentials), new AlignedRow(model.PotentialCount));
            var value = network.ConstantCost + pricer.Price(row.Start, imbalances.Start, wakeAll: true);
            foreach (var (from, to, amount) in model.Supplies)
            {
                value += amount * (row.Span[from] - row.Span[to]);
                imbalances.Span[from] += (float)amount;
                imbalances.Span[to] -= (float)amount;
            }

            var tolerance = 1e-3 * Math.Abs(value) + 0.1;
            Assert.Equal(certifier.Certify(domain, potentials, prices).Bound, value, tolerance);
            var moved = Array.ConvertAll(potentials, potential => potential == 0 ? 0 : potential + random.NextDouble() - 0.5);
            var rise = moved.Select((potential, index) => imbalances.Span[index] * (potential - potentials[index])).Sum();
            Assert.InRange(certifier.Certify(domain, potentials = moved, prices).Bound, double.MinValue, value + rise + tolerance);
        }
    }

    private static (FlowModel Model, double[] Potentials, Cut[] Cuts, CutPrices Prices) Draw(Network network, int seed)
    {
        var (model, random, prices) = (FlowModel.Oriented(Problem.Of(network)), new Random(seed), new CutPrices(network.Links.Count));
        Cut[] cuts = [.. Enumerable.Range(0, seed % 3).Select(_ => RandomCuts.Draw(model, random, withFlows: true))];
        Array.ForEach(cuts, cut => prices.Add(cut, 20));
        var potentials = Enumerable.Range(0, model.PotentialCount)
            .Select(at => at % model.Stride < model.FirstTie + model.Ties.Ends.Length ? (1 + seed % 4) * 8 * random.NextDouble() : 0);
        return (model, [.. potentials], cuts, prices);
    }

    private static double TieGain(FlowModel model, int link, double[] potentials)
    {
        var (from, to) = (model.Links[link].From * model.Stride, model.Links[link].To * model.Stride);
        var drops = Enumerable.Range(model.FirstTie, model.Ties.Ends.Length).Select(tie => potentials[from + tie] - potentials[to + tie]);
        return model.Ties.Amount * Math.Max(drops.Where(drop => drop > 0).Sum(), -drops.Where(drop => drop < 0).Sum());
    }

    /// <summary>
    /// The most gain where, for any two flows of a group, the share going forth and the share coming back sum to at most
    /// 1.
    /// </summary>
    private static double Gain(FlowModel model, int link, int level, double[] potentials, CutPrices prices)
    {
        using var lp = LinearProgram.Create();
        int[] channels = [.. Enumerable.Range(0, model.ChannelsOf(link))
            .Select(_ => lp.AddRow(0, model.Stairs[link].Capacity(level), [], []))];
        var flows = model.Flows.Length;
        for (var arc = 2 * link; arc < 2 * link + model.ArcsOf(link); arc++)
        {
            double[] costs = [.. Enumerable.Repeat(model.UnitCosts[link], model.Stride)];
            prices.RebateFlows(arc, costs);
            for (var flow = 0; flow < flows; flow++)
            {
                var gain = potentials[model.Tail(
                    arc) * model.Stride + flow] - potentials[model.Head(arc) * model.Stride + flow] - costs[flow];
                lp.AddColumn(-gain * model.Amounts[flow], 0, 1, [channels[model.ChannelOf(arc)]], [model.Amounts[flow]]);
            }
        }

        for (var pair = 0; pair < flows * flows && model.ArcsOf(link) == 2; pair++)
        {
            if (model.Groups.GroupOf[pair / flows] == model.Groups.GroupOf[pair % flows])
                lp.AddRow(0, 1, [pair / flows, flows + pair % flows], [1, 1]);
        }

        Assert.Equal(LpStatus.Optimal, lp.Solve(Simplex.Primal, int.MaxValue, default));
        return -lp.Objective;
    }
}
