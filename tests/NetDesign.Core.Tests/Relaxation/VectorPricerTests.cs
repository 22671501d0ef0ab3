using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Ascent;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Tests.Relaxation;

public sealed class VectorPricerTests
{
    public static TheoryData<bool, int> LanesAndCuts => new() { { false, 0 }, { false, 4 }, { true, 0 }, { true, 4 } };

    [Theory]
    [MemberData(nameof(LanesAndCuts))]
    public void Pass_after_pass_agrees_with_the_certifier_on_every_model_feature(bool wide, int cuts)
    {
        SkipUnlessSupported(wide);
        Assert.All(Enumerable.Range(0, 180), seed =>
            AssertAgreement(
                new PricingCase(RandomNetworks.Create(seed, size: seed % 7 < 5 ? 6 : 20), seed, cuts, forAscent: true), wide));
    }

    [Theory]
    [MemberData(nameof(LanesAndCuts))]
    public void Links_with_more_bids_than_are_ranked_in_pairs_agree_too(bool wide, int cuts)
    {
        SkipUnlessSupported(wide);
        Assert.All([3, 7], seed =>
        {
            var drawn = new PricingCase(Crowded(seed), seed, cuts, forAscent: true);
            Assert.All(Enumerable.Range(0, drawn.Domain.Links), link =>
                Assert.InRange(drawn.Bids(2 * link).Count(), 1025, int.MaxValue));
            AssertAgreement(drawn, wide);
        });
    }

    [Theory]
    [MemberData(nameof(LanesAndCuts))]
    public void Long_staircases_agree_too(bool wide, int cuts)
    {
        SkipUnlessSupported(wide);
        Assert.All(Enumerable.Range(0, 40), seed =>
            AssertAgreement(new PricingCase(LongStaircases.Create(seed), seed, cuts, forAscent: true), wide));
    }

    [Theory]
    [MemberData(nameof(LanesAndCuts))]
    public void A_pass_allocates_nothing(bool wide, int cuts)
    {
        SkipUnlessSupported(wide);
        Assert.All([Crowded(3), .. Enumerable.Range(15, 10).Select(seed => RandomNetworks.Create(seed, size: 20))], network =>
        {
            var drawn = new PricingCase(network, 3, cuts, forAscent: true);
            var (pass, potentials, imbalances) =
                (Pass(drawn, wide), AlignedRow.Of(drawn.Potentials), new AlignedRow(drawn.Potentials.Length));
            pass(potentials, imbalances);
            pass(potentials, imbalances);
            var before = GC.GetAllocatedBytesForCurrentThread();
            pass(potentials, imbalances);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        });
    }

    [Theory]
    [InlineData(10, 0, -310)]
    [InlineData(0, 40, -50)]
    public unsafe void A_quick_pass_sees_past_a_setup_cost(double existing, float cutPrice, double expected)
    {
        // With capacity installed the flow gains 5 a unit, and level 9 is best. Without, a cut alone pays for five modules.
        var link = new Link("l", 0, 1, [new(10, 10)]) { ExistingCapacity = existing, SetupCost = 100 };
        var model = FlowModel.ByCommodity(
            Problem.Of(new Network([new("a"), new("b")], [link], [new("k", 0, 1, existing > 0 ? 100 : 45)])));
        var cut = CutFamilies.Build(model, new FlowCutsetDefinition([true, false], [1], 10, []))[0];
        var pricer =
            new VectorPricer<PortableLanes>(model) { Cuts = new AscentCuts<PortableLanes>(model, [cut], unitPrice: 1) };
        var (potentials, imbalances) = (new AlignedRow(model.PotentialCount), new AlignedRow(model.PotentialCount));
        potentials.Span[0] = existing > 0 ? 5 : 0;
        pricer.SetDomain(new Domain(model.Stairs));

        // At the lower price the link stays closed, yet near enough to opening to stay awake.
        pricer.Cuts.Start([0.74f * cutPrice]);
        pricer.Price(potentials.Start, imbalances.Start, wakeAll: true);
        pricer.Cuts.Start([cutPrice]);
        Assert.Equal(
            expected, pricer.Price(potentials.Start, imbalances.Start, wakeAll: false) - cutPrice * cut.RightSide, 1e-3);
        GC.KeepAlive(potentials);
        GC.KeepAlive(imbalances);
    }

    private static void SkipUnlessSupported(bool wide) =>
        Assert.SkipWhen(wide && !WideLanes.IsSupported, "This processor has no AVX-512.");

    /// <summary>After a short move the last pass's toll holds, and after a long one it is too high.</summary>
    private static void AssertAgreement(PricingCase drawn, bool wide)
    {
        var (model, pass) = (drawn.Model, Pass(drawn, wide));
        var certifier = new Certifier(model, new WorkMeter());
        foreach (var move in new[] { 0, 0, 0.02, 0.1, 1, 0.02, 0.5 })
        {
            drawn.Potentials = drawn.Nearby(move);
            var (imbalances, tolerance) = (new AlignedRow(model.PotentialCount), 1e-5 * drawn.Magnitude);
            var value = drawn.SupplyValue() + pass(AlignedRow.Of(drawn.Potentials), imbalances);
            Assert.Equal(certifier.Certify(drawn.Domain, drawn.Potentials, drawn.Prices).Bound, value, tolerance);

            // The function is concave, so the imbalances are a subgradient only if their plane lies above it.
            foreach (var (flow, (origin, sinks)) in model.Flows.Index())
            {
                imbalances.Span[origin * model.Stride + flow] += (float)sinks[0].Amount;
                imbalances.Span[sinks[0].Node * model.Stride + flow] -= (float)sinks[0].Amount;
            }

            var other = drawn.Nearby(0.05);
            var rise = other.Select((potential, index) => imbalances.Span[index] * (potential - drawn.Potentials[index])).Sum();
            Assert.InRange(certifier.Certify(drawn.Domain, other, drawn.Prices).Bound, double.MinValue, value + rise + tolerance);
        }
    }

    private static Func<AlignedRow, AlignedRow, double> Pass(PricingCase drawn, bool wide) =>
        wide ? Pass<WideLanes>(drawn) : Pass<PortableLanes>(drawn);

    private static unsafe Func<AlignedRow, AlignedRow, double> Pass<T>(PricingCase drawn)
        where T : struct, ILanes<T>
    {
        var pricer = new VectorPricer<T>(drawn.Model);
        if (drawn.Cuts.Length > 0)
            pricer.Cuts = new AscentCuts<T>(drawn.Model, [.. drawn.Cuts.Select(priced => priced.Cut)], unitPrice: 1);
        pricer.SetDomain(drawn.Domain);
        pricer.Cuts?.Start([.. drawn.Cuts.Select(priced => priced.Price)]);
        return (potentials, imbalances) =>
        {
            var value = pricer.Price(potentials.Start, imbalances.Start, wakeAll: true);
            GC.KeepAlive(potentials);
            GC.KeepAlive(imbalances);
            return value;
        };
    }

    /// <summary>
    /// A triangle with a link of each direction, with one module type and with two, and thousands of commodities.
    /// </summary>
    private static Network Crowded(int seed)
    {
        var random = new Random(seed);
        ModuleType[] modules = [new(1700, 5000), new(2900, 8000)];
        return new Network(
            [new("a"), new("b"), new("c")],
            Enumerable.Range(0, 6).Select(link =>
                new Link($"l{link}", link % 3, (link + 1) % 3, modules[..(1 + link / 3)])
                { Direction = (LinkDirection)(link % 3), UnitCost = 1 }),
            [.. Enumerable.Range(0, 3001).Select(index => new Commodity($"k{index}", index % 3, (index + 1) % 3, random.Next(1, 9)))]);
    }
}
