using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Tests.Relaxation;

public sealed class CertifierTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(4, 1)]
    [InlineData(4, 0)]
    public void The_bound_is_that_of_enumeration_and_sorting(int cuts, double costWeight) => Assert.All(Enumerable.Range(0, 180), seed =>
    {
        var drawn = Draw(seed, cuts);
        var certifier = new Certifier(drawn.Model, new WorkMeter());

        // An earlier call must leave nothing behind.
        certifier.Certify(new Domain(drawn.Model.Stairs), drawn.Nearby(1), drawn.Prices);
        var bound = certifier.Certify(drawn.Domain, drawn.Potentials, drawn.Prices, costWeight).Bound;
        var (expected, tolerance) = (drawn.Bound(costWeight), 1e-10 * drawn.Magnitude);
        Assert.InRange(bound, expected - tolerance, expected);
        for (var link = 0; link < drawn.Domain.Links; link++)
        {
            Assert.Contains(certifier.Latest.BestLevel(link), drawn.Levels(link));
            Assert.Equal(drawn.Least(link, costWeight), drawn.Value(link, certifier.Latest.BestLevel(link), costWeight), tolerance);
            foreach (var level in drawn.Levels(link))
                Assert.InRange(certifier.Latest.Value(link, level), double.MinValue, drawn.Value(link, level, costWeight) + tolerance);
        }
    });

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(4, true)]
    public void Fixing_removes_no_level_whose_enumerated_bound_is_below_the_cutoff(int cuts, bool thorough)
    {
        var removed = 0;
        Assert.All(Enumerable.Range(0, 180), seed =>
        {
            var drawn = Draw(seed, cuts);
            var certifier = new Certifier(drawn.Model, new WorkMeter());
            certifier.Certify(drawn.Domain, drawn.Potentials, drawn.Prices);
            var (bound, tolerance) = (drawn.Bound(), 1e-12 * drawn.Magnitude);
            var bounds = Enumerable.Range(0, drawn.Domain.Links)
                .SelectMany(link => drawn.Levels(link), (link, level) => (Link: link, Level: level))
                .ToDictionary(each => each, each => bound - drawn.Least(each.Link) + drawn.Value(each.Link, each.Level));

            // The hardest cutoffs lie just above a level's bound.
            foreach (var cutoff in new Random(seed).GetItems(bounds.Values.ToArray(), 5).Select(value => value + 100 * tolerance))
            {
                var fixings = new List<LevelBound>();
                fixings.AddRange(certifier.Latest.Fixings(drawn.Domain, cutoff, thorough));
                foreach (var ((link, first, last), claimed) in fixings)
                {
                    foreach (var level in drawn.Levels(link).Where(level => level >= first && level <= last))
                    {
                        Assert.InRange(claimed, cutoff, bounds[(link, level)] + tolerance);
                        removed++;
                    }
                }
            }
        });
        Assert.True(removed > 1000, $"{removed} removed levels are too few");
    }

    [Fact]
    public void On_long_staircases_whose_cuts_have_short_tables_it_is_too() => Assert.All(Enumerable.Range(0, 8), seed =>
    {
        var drawn = new PricingCase(LongStaircases.Create(seed), seed, cuts: 4, forAscent: false);
        var certifier = new Certifier(drawn.Model, new WorkMeter());
        var (expected, tolerance) = (drawn.Bound(), 1e-10 * drawn.Magnitude);
        Assert.InRange(certifier.Certify(drawn.Domain, drawn.Potentials, drawn.Prices).Bound, expected - tolerance, expected);

        // Fixing reads the levels above those that were priced.
        for (var link = 0; link < drawn.Domain.Links; link++)
        {
            foreach (var level in drawn.Levels(link).Where(level => level > certifier.Latest.Saturation(link)).Take(3))
                Assert.InRange(certifier.Latest.Value(link, level), double.MinValue, drawn.Value(link, level) + tolerance);
        }
    });

    [Fact]
    public void Potentials_that_are_no_numbers_count_as_zero()
    {
        var drawn = Draw(0, cuts: 0);
        var certifier = new Certifier(drawn.Model, new WorkMeter());
        double BoundWithEveryThird(double value) =>
            certifier.Certify(drawn.Domain, [.. drawn.Potentials.Select((potential, index) => index % 3 == 0 ? value : potential)], drawn.Prices).Bound;

        Assert.Equal(BoundWithEveryThird(0), BoundWithEveryThird(double.NaN));
        Assert.Equal(BoundWithEveryThird(0), BoundWithEveryThird(double.PositiveInfinity));
    }

    private static PricingCase Draw(int seed, int cuts) => new(RandomNetworks.Create(seed), seed, cuts, forAscent: false);
}
