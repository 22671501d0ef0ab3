using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;
using NetDesign.Routing;

namespace NetDesign.Tests.Relaxation;

public sealed class CutTests
{
    private const Features Hard =
        Features.ExistingCapacity | Features.Bidirected | Features.Undirected | Features.TightCapacity;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cut_of_any_definition_holds_for_feasible_designs(bool byOrigin) => AssertValid(byOrigin, (model, _, random) =>
        [.. Enumerable.Range(0, 40).Select(index => RandomCuts.Draw(model, random, withFlows: index % 4 > 0))]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cover_of_any_definition_holds_for_feasible_designs(
        bool byOrigin) => AssertValid(byOrigin, (model, sample, random) =>
        [.. Enumerable.Range(0, 60).Select(_ => RandomCuts.Cover(model, random, sample.Levels))]);

    [Fact]
    public void A_rounded_sum_of_any_definition_holds_for_feasible_designs() => AssertValid(byOrigin: false, (model, sample, random) =>
        [.. Enumerable.Range(0, 40).Select(_ => RandomCuts.Sum(model, random, sample.Levels, rank: 1 + random.Next(2)))]);

    [Theory]
    [InlineData(false, "Cutsets, Sums")]
    [InlineData(false, nameof(CutKinds.Cutsets))]
    [InlineData(false, nameof(CutKinds.Covers))]
    [InlineData(true, nameof(CutKinds.Covers))]
    public void A_separated_cut_removes_its_point_and_no_design(
        bool byOrigin, string kind) => AssertValid(byOrigin, (model, sample, _) =>
    {
        var kinds = Enum.Parse<CutKinds>(kind);

        // The point buys just the share of each level that its load needs.
        var separator = new CutSeparator(model, new WorkMeter());
        foreach (var (link, level) in sample.Levels.Index())
        {
            var stairs = model.Stairs[link];
            var share = level == 0
                ? 0
                : (sample.Loads[link] - stairs.Capacity(0)) / (stairs.Capacity(level) - stairs.Capacity(0));
            separator.Point.AddLevel(link, 0, 1 - share);
            separator.Point.AddLevel(link, level, share);
        }

        foreach (var ((arc, flow), amount) in kinds.HasFlag(CutKinds.Covers) ? sample.Flows : [])
            separator.Point.AddFlow(arc, flow, amount);
        var cuts = separator.Separate(new(kinds, Work: 500, Most: 30));
        Assert.All(cuts, cut => Assert.True(separator.Point.Violation(cut) > 0));
        return cuts;
    });

    private static void AssertValid(bool byOrigin, Func<FlowModel, Sample, Random, List<Cut>> cutsOf)
    {
        var tight = 0;
        Assert.All(Enumerable.Range(0, 120), seed =>
        {
            var features = RandomNetworks.FeaturesOf(seed) | (seed < 60 ? Features.None : Hard);
            features &= byOrigin ? ~(Features.CommodityCosts | Features.CommodityLimits) : features;
            var network = RandomNetworks.Create(seed, size: 6, features);
            var (model, random) = (byOrigin ? FlowModel.ByOrigin(Problem.Of(network)) : FlowModel.ByCommodity(Problem.Of(network)), new Random(seed));
            var samples = Designs(network, random).Select(design => SampleOf(model, design, byOrigin)).ToArray();
            foreach (var cut in samples.Take(2).SelectMany(sample => cutsOf(model, sample, random)))
            {
                var slack = samples.Min(sample => LeftSide(cut, sample)) - cut.RightSide;
                Assert.True(slack >= -1e-7, $"{features}: a design misses a cut by {-slack}");
                tight += cut.RightSide > 0 && slack < 1e-7 ? 1 : 0;
            }
        });
        Assert.True(tight > 200, $"{tight} tight cuts are too few");
    }

    /// <summary>Routes within random levels at random costs, then buys no more than the routes need.</summary>
    private static IEnumerable<CheckedDesign> Designs(Network network, Random random)
    {
        using var router = new LpRouter(Problem.Of(network).PaidFlows);
        var price = 5 * network.Links.Max(link => link.UnitCost) + 1;
        for (var attempt = 0; attempt < 16; attempt++)
        {
            double[] capacities =
                [.. network.Staircases.Select(stairs => stairs.Capacity(Math.Min(stairs.Top, random.Next(2 + attempt / 2))))];
            double[] costs = [.. network.Links.Select(_ => price * random.Next(3) * random.NextDouble())];
            if (router.Route(capacities, costs, default) is { } routes)
                yield return DesignChecker.Fit(network, routes, out var fault) ?? throw new InvalidOperationException(fault);
        }
    }

    private static Sample SampleOf(FlowModel model, CheckedDesign design, bool byOrigin)
    {
        var (commodities, flows) = (model.Problem.Commodities, new Dictionary<(int Arc, int Flow), double>());
        foreach (var route in design.Design.Routes)
        {
            var node = commodities[route.Commodity].Origin;
            var flow = byOrigin
                ? Array.FindIndex(model.Flows, each => each.Origin == node)
                : commodities.Take(route.Commodity).Count(commodity => commodity.NeedsRouting);
            foreach (var link in route.Links)
            {
                var arc = 2 * link + (model.Links[link].From == node ? 0 : 1);
                flows[(arc, flow)] = flows.GetValueOrDefault((arc, flow)) + route.Amount;
                node = model.Head(arc);
            }
        }

        return new Sample(design.Design.Levels, design.Loads, flows);
    }

    private static double LeftSide(Cut cut, Sample sample) =>
        cut.Terms.Sum(term => term.LevelCoefficient(sample.Levels[term.Link]))
        + sample.Flows.Sum(flow =>
            cut.TermOf(flow.Key.Arc / 2) is { } term ? flow.Value * cut.FlowCoefficient(term, flow.Key.Arc, flow.Key.Flow) : 0);

    private sealed record Sample(int[] Levels, double[] Loads, Dictionary<(int Arc, int Flow), double> Flows);
}
