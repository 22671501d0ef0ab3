using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;
using NetDesign.Tests.Exactness;

namespace NetDesign.Tests.Relaxation;

/// <summary>The certifier against the same function in exact fractions, where large terms cancel.</summary>
public sealed class CertifierRoundingTests
{
    [Fact]
    public void No_value_and_no_bound_is_above_its_exact_counterpart() => Assert.All(Enumerable.Range(0, 600), seed =>
    {
        var (drawn, random) =
            (RandomNetworks.Create(seed, size: 4, Features.Fractional | Features.ExistingCapacity), new Random(seed));
        var model = FlowModel.ByCommodity(Problem.Of(drawn));
        var large = Math.Pow(10, random.Next(13)) * (1 + random.NextDouble());
        var cuts = Enumerable.Range(0, 3).Select(_ => RandomCuts.Draw(model, random, withFlows: true))
            .Select(cut => (Cut: cut, Price: large / cut.Terms.Select(term => Math.Abs(term.FlowCoefficient)).Append(0.01).Max())).ToArray();
        var prices = new CutPrices(model.Links.Length);
        foreach (var (cut, price) in cuts)
            prices.Add(cut, price);

        // Differences of potentials nearly cancel the cuts' rebates on flow.
        double[] potentials =
            [.. Enumerable.Range(0, model.PotentialCount).Select(_ => large * random.Next(2) + 20 * random.NextDouble())];
        var certifier = new Certifier(model, new WorkMeter());
        var bound = certifier.Certify(new Domain(model.Stairs), potentials, prices).Bound;

        Fraction Drop(int from, int to, int flow) =>
            (Fraction)potentials[from * model.Stride + flow] - potentials[to * model.Stride + flow];
        var exact = Sum(cuts.Select(each => (Fraction)each.Price * each.Cut.RightSide)) + Sum(model.Flows.Select(
            (flow, index) => Drop(flow.Origin, flow.Sinks[0].Node, index) * flow.Sinks[0].Amount * Tolerances.Delivered));
        foreach (var (index, link) in model.Links.Index())
        {
            var terms = cuts.Select(each => (each.Cut, Price: (Fraction)each.Price, Term: each.Cut.TermOf(index)))
                .Where(each => each.Term is not null);
            var bids =
                model.Flows.Select((flow, at) => (flow.Sinks[0].Amount, Gain: Drop(link.From, link.To, at) - link.UnitCost
                + Sum(terms.Select(each => each.Price * each.Cut.FlowCoefficient(each.Term, 2 * index, at))))).ToArray();
            var stairs = model.Stairs[index];
            Fraction[] values = [.. Enumerable.Range(0, stairs.Top + 1).Select(level => stairs.Cost(level)
                - Gain(bids, stairs.Capacity(level)) - Sum(
                    terms.Select(each => each.Price * each.Term.LevelCoefficient(level))))];
            exact += values.Min();

            // What goes with the costs is taken off the whole bound, and not off each value.
            var costs = 1e-14 * (stairs.Cost(stairs.Top) + link.UnitCost * drawn.TotalDemand);
            Assert.All(values.Index(), value => Assert.True(certifier.Latest.Value(index, value.Index) <= value.Item + costs));
        }

        Assert.True(bound <= exact, $"{bound} is above {exact.Value}");
    });

    private static Fraction Sum(IEnumerable<Fraction> terms) => terms.Aggregate((Fraction)0, (sum, term) => sum + term);

    private static Fraction Gain((double Amount, Fraction Gain)[] bids, Fraction room)
    {
        Fraction total = 0;
        foreach (var (amount, gain) in bids.Where(bid => bid.Gain.Sign > 0).OrderByDescending(bid => bid.Gain))
        {
            var taken = amount < room ? amount : room;
            (total, room) = (total + taken * gain, room - taken);
        }

        return total;
    }
}
