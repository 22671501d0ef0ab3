using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Tests.Relaxation;

/// <summary>The pricing of wide ranges of levels, against valuing every level.</summary>
public sealed class FarLevelsTests
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(true, 0)]
    public void The_bound_is_that_of_enumeration_and_no_level_is_overvalued_or_wrongly_fixed(bool withLongCuts, double costWeight)
    {
        var (farChoices, removed) = (0, 0);
        Assert.All(Enumerable.Range(0, withLongCuts ? 4 : 12), seed =>
        {
            var network = ManyModules.Create(seed, withLongCuts ? 5 : 1);
            var drawn = new PricingCase(network, seed, cuts: 0, forAscent: false, withLongCuts ? model => LongCuts(model, seed) : null);
            var certificate = new Certifier(drawn.Model, new WorkMeter())
                .Certify(drawn.Domain, drawn.Potentials, drawn.Prices, costWeight);
            var values = network.Links
                .Select((_, link) => drawn.Levels(link).ToDictionary(level => level, level => drawn.Value(link, level, costWeight))).ToList();
            var least = values.ConvertAll(own => own.Values.Min());
            var bound = drawn.SupplyValue(costWeight) + drawn.Cuts.Sum(priced => priced.Price * priced.Cut.RightSide) + least.Sum();
            var tolerance = 1e-13 * (drawn.Magnitude + least.Sum(Math.Abs));
            Assert.InRange(certificate.Bound, bound - 1e4 * tolerance, bound);
            foreach (var (link, own) in values.Index())
            {
                Assert.DoesNotContain(own, level => certificate.Value(link, level.Key) > level.Value + tolerance);
                Assert.Equal(least[link], own[certificate.BestLevel(link)], 1e4 * tolerance);
                farChoices += certificate.BestLevel(link) > drawn.Domain.Lowest(link) + LevelOutline.NearLevels ? 1 : 0;
            }

            foreach (var cutoff in new[] { bound + 1, bound + 300, bound + 1e4 })
            {
                foreach (var ((link, first, last), claimed) in certificate.Fixings(drawn.Domain, cutoff, thorough: true))
                {
                    var gone = values[link].Where(level => level.Key >= first && level.Key <= last).ToList();
                    Assert.InRange(claimed, cutoff, bound - least[link] + gone.Min(level => level.Value) + tolerance);
                    removed += gone.Count;
                }
            }
        });
        Assert.True(farChoices >= 3 && removed > 10_000, $"{farChoices} far choices and {removed} removed levels are too few");
    }

    [Fact]
    public void Where_the_gain_equals_the_price_on_a_hundred_million_levels_the_bound_keeps_its_precision()
    {
        var link = new Link("l", 0, 1, [new(10, 7), new(100, 30), new(400, 74)]) { SetupCost = 1000, MinCapacity = 1 };
        var model = FlowModel.ByCommodity(Problem.Of(new Network([new("a"), new("b")], [link], [new("k", 0, 1, 4e9)])));
        var (potentials, meter) = (new double[model.PotentialCount], new WorkMeter());
        potentials[0] = 74.0 / 400;
        var bound = new Certifier(model, meter).Certify(new Domain(model.Stairs), potentials, new CutPrices(1)).Bound;
        Assert.InRange(bound, 740_001_000 - 0.05, 740_001_000);
        Assert.InRange(meter.Spent, 0, 100);
    }

    [Fact]
    public void The_exact_relaxation_of_one_link_buys_at_the_best_price_that_enumeration_finds() => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var link = ManyModules.Create(seed, 1).Links[0] with { UnitCost = 0, MaxModules = seed % 2 == 0 ? 9000 : null };
        var problem = Problem.Of(new Network([new("a"), new("b")], [link], [new("k", 0, 1, 50_003)]));
        var (stairs, lowest) = (problem.Staircases[0], seed % 3 * 77);
        var price = Enumerable.Range(lowest + 1, stairs.Top - lowest).Min(level =>
            (stairs.Cost(level) - stairs.Cost(lowest)) / (Math.Min(50_003, stairs.Capacity(level)) - stairs.Capacity(lowest)));
        var expected = stairs.Cost(lowest) + price * (50_003 - stairs.Capacity(lowest));
        var domain = new Domain(problem.Staircases).Without([Domain.AllBelow(0, lowest)]);
        Assert.InRange(new ExactRelaxation(problem).Solve(domain, _ => true).Bound, expected * (1 - 1e-8), expected);
    });

    /// <summary>
    /// The oriented pass buys capacity along the hull, so it may miss the rounding to a whole module. On two channels its
    /// first search for tolls may also end early.
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public unsafe void A_pass_of_either_pricer_comes_within_one_module_a_link_of_the_certifier(bool oriented) => Assert.All(Enumerable.Range(0, 21), seed =>
    {
        var (network, random) = (ManyModules.Create(seed, 1000), new Random(seed));
        var problem = Problem.Of(network.WithRequirements(new Requirements { Budget = 1e9 }));
        var model = oriented ? FlowModel.Oriented(problem) : FlowModel.ByCommodity(problem);
        var (domain, prices, budget) = (new Domain(model.Stairs), new CutPrices(model.Links.Length), CutFamilies.Stated(model));
        IPassPricer<PortableLanes> pricer = oriented
            ? new TollPricer<PortableLanes>(model, model.Groups)
            : new VectorPricer<PortableLanes>(model);
        if (seed % 2 == 1)
        {
            prices.Add(budget[0], 1 << 18);
            (pricer.Cuts = new AscentCuts<PortableLanes>(model, budget, unitPrice: 1)).Start([1 << 18]);
        }

        domain.Exclude(new LevelRange(0, 0, random.Next(99_999)), new LevelRange(1, random.Next(9, 99_999), int.MaxValue));
        pricer.SetDomain(domain);
        double[] potentials = [.. Enumerable.Range(0, model.PotentialCount)
            .Select(at => at % model.Stride < model.Flows.Length ? random.Next(80) / 8.0 : 0)];
        var value = pricer.Price(AlignedRow.Of(potentials).Start, new AlignedRow(potentials.Length).Start, wakeAll: true)
            + model.Supplies.Sum(supply => supply.Amount * (potentials[supply.Origin] - potentials[supply.Sink]));
        var certified = new Certifier(model, new WorkMeter()).Certify(domain, potentials, prices).Bound;
        Assert.InRange(value, certified - (oriented && seed % 3 == 1 ? 1e-3 * Math.Abs(value) : 2000), certified + 200);
    });

    /// <summary>The budget's cut, and one like a metric inequality, whose terms are concave with two kinks.</summary>
    private static (Cut, float)[] LongCuts(FlowModel model, int seed)
    {
        var random = new Random(seed);
        var terms = model.Stairs.Select((stairs, link) =>
        {
            var kink = random.NextDouble() * model.Problem.TotalDemand;
            return CutTerm.Rising(
                link, stairs, level => Math.Min(stairs.Capacity(level), (kink + stairs.Capacity(level)) / 2), TermShape.Concave);
        });
        var budgeted = FlowModel.ByCommodity(Problem.Of(ManyModules.Create(seed, 5).WithRequirements(new Requirements { Budget = 1e5 })));
        return [(new Cut(new BudgetDefinition(), 1, [.. terms], []), 2.5f), (CutFamilies.Stated(budgeted)[0], 20 * random.Next(2))];
    }
}
