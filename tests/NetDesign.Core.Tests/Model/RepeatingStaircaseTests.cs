using NetDesign.Verification;

namespace NetDesign.Tests.Model;

/// <summary>The formula for long staircases, against the listing whose numbers checkpoints use.</summary>
public sealed class RepeatingStaircaseTests
{
    [Fact]
    public void Every_level_keeps_the_number_that_a_listing_gives_it()
    {
        var formulas = Enumerable.Range(0, 300).Count(seed =>
        {
            var (link, demand) = Draw(seed);
            var (stairs, listed) = (Staircase.ForAll([link], demand)[0], Listed(link, demand));
            Assert.Equal((seed, listed.Top), (seed, stairs.Top));

            // Where mixes tie for the top, a listing with counts may take a smaller one.
            var differing = Enumerable.Range(0, stairs.Top + 1).Where(level => !IsNear(listed.Cost(level), stairs.Cost(level))
                || (level < stairs.Top ? listed.Installed(level) != stairs.Installed(level)
                    : listed.Installed(level) > stairs.Installed(level)));
            Assert.True(!differing.Any(), $"seed {seed}");
            return stairs is RepeatingStaircase;
        });
        Assert.InRange(formulas, 120, 275);
    }

    [Fact]
    public void Where_rounding_decides_a_listing_the_formula_still_buys_the_cheapest_mix()
    {
        var doubtful = Enumerable.Range(0, 300).Count(seed =>
        {
            var ((link, demand), mixes, random) = (Draw(seed), Limits.ModuleMixes, new Random(seed));
            if (RepeatingStaircase.Find(link, demand, ref mixes) is not { } stairs)
                return false;
            var listed = Listed(link, demand);
            foreach (var load in Enumerable.Range(0, 40).Select(_ => demand * random.NextDouble()))
            {
                var level = stairs.LevelFor(load);
                Assert.Equal(Staircase.FirstWhere(0, stairs.Top, other => Tolerances.Fits(load, stairs.Capacity(other))), level);
                var bought = Purchase.Of(
                    link, stairs.ModuleCounts(level).Select((count, type) => new ModuleCount(link.Modules[type].Capacity, count)));
                Assert.True(IsNear(listed.Cost(listed.LevelFor(load)), stairs.Cost(level)), $"seed {seed}");
                Assert.True(IsNear(bought.Cost, stairs.Cost(level)) && IsNear(bought.Capacity, stairs.Installed(level)), $"seed {seed}");
            }

            return !stairs.MatchesListing();
        });
        Assert.InRange(doubtful, 25, 150);
    }

    [Fact]
    public void The_hull_s_corners_are_convex_and_no_level_lies_below_them() => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var (link, demand) = Draw(seed);
        var stairs = Staircase.ForAll([link], demand)[0];
        for (var corner = 0; stairs.Top > 0 && corner < stairs.Hull.CornerUpTo(stairs.Top); corner += 1 + corner / 2)
        {
            var (low, high) = (stairs.Hull[corner], stairs.Hull[corner + 1]);
            var slope = (stairs.Cost(high) - stairs.Cost(low)) / (stairs.Capacity(high) - stairs.Capacity(low));
            Assert.DoesNotContain(Enumerable.Range(1, stairs.Top), level =>
                stairs.Cost(level) + 1e-6 < stairs.Cost(low) + slope * (stairs.Capacity(level) - stairs.Capacity(low)));
        }
    });

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.1, 0.01)]
    public void A_hundred_million_levels_need_no_listing(double size, double price)
    {
        var link = new Link("l", 0, 1, [new(10 * size, 7 * price), new(100 * size, 30 * price), new(400 * size, 74 * price)]);
        var stairs = Staircase.ForAll([link with { MinCapacity = 2e9 * size }], 4e9 * size)[0];
        Assert.Equal([1, 1, 7_000_000], stairs.ModuleCounts(stairs.LevelFor(2_800_000_107 * size)));
        Assert.Equal([0, 0, 5_000_000], stairs.ModuleCounts(stairs.Lowest));
    }

    private static bool IsNear(double one, double other) => Math.Abs(one - other) <= 1e-11 * one;

    private static Staircase Listed(Link link, double demand)
    {
        var mixes = Limits.ModuleMixes;
        return Staircase.List(link, demand, ref mixes);
    }

    /// <summary>Small whole numbers tie often, in cost and in price per unit. Tenths make the sums inexact.</summary>
    private static (Link Link, double Demand) Draw(int seed)
    {
        var random = new Random(seed);
        var (size, price) = (seed % 5 == 0 ? 0.1 : 0.5, seed % 3 == 0 ? 0.1 : seed % 7 == 0 ? Math.PI : 1);
        var modules = Enumerable.Range(1, 24).OrderBy(_ => random.Next()).Take(random.Next(2, 5)).Select(units =>
            new ModuleType(units * size, price * (random.Next(3) == 0 ? 2 * units : random.Next(seed % 11 == 0 ? 0 : units, 3 * units)))
            {
                MaxCount = seed % 4 == 0 && random.Next(2) == 0 ? random.GetItems([0, 1, 3, 9, 5000], 1)[0] : null,
            });
        var link = new Link("l", 0, 1, [.. modules])
        {
            ExistingCapacity = random.Next(3) == 0 ? random.Next(60) * size : 0,
            SetupCost = random.Next(3) == 0 ? random.Next(900) : 0,
            MaxModules = random.Next(5) == 0 ? random.Next(20, 600) : null,
        };
        return (link, random.Next(500, 900) * size);
    }
}
