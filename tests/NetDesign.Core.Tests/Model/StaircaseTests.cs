using NetDesign.Verification;

namespace NetDesign.Tests.Model;

public class StaircaseTests
{
    /// <summary>Every capacity is a multiple of a half, so sums are exact and loads a quarter apart meet every step.</summary>
    [Fact]
    public void The_level_for_a_load_is_the_cheapest_of_all_mixes_that_carry_it()
    {
        for (var seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            var (link, demand) = (Draw(random), random.Next(0, 17));
            var stairs = Staircase.ForAll([link], demand)[0];
            var mixes = Mixes(link, demand).ToList();
            for (var load = 0.0; load <= demand; load += 0.25)
            {
                var level = stairs.LevelFor(load);
                var cheapest = mixes.Where(mix => mix.Capacity >= load).Min(mix => (double?)mix.Cost);
                Assert.Equal((seed, load, cheapest), (seed, load, level > stairs.Top ? null : stairs.Cost(level)));
            }
        }
    }

    [Fact]
    public void Levels_rise_and_each_is_what_its_modules_give()
    {
        for (var seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            var (link, demand) = (Draw(random), random.Next(0, 60));
            var stairs = Staircase.ForAll([link], demand)[0];
            Assert.Equal((link.ExistingCapacity, 0), (stairs.Capacity(0), stairs.Cost(0)));
            for (var level = 1; level <= stairs.Top; level++)
            {
                var modules = stairs.ModuleCounts(level).Select((count, type) => new ModuleCount(link.Modules[type].Capacity, count));
                Assert.Equal((seed, Purchase.Of(link, modules)), (seed, new Purchase(stairs.Capacity(level), stairs.Cost(level))));
                Assert.True(stairs.Capacity(level - 1) < Math.Min(demand, stairs.Capacity(level)), $"seed {seed}");
                Assert.True(stairs.Cost(level - 1) <= stairs.Cost(level), $"seed {seed}");
            }
        }
    }

    [Fact]
    public void A_load_that_passes_a_capacity_only_by_rounding_fits()
    {
        var stairs = Staircase.ForAll([new Link("l", 0, 1, [new(0.3, 1)])], 10)[0];
        Assert.Equal((1, 2), (stairs.LevelFor(0.1 + 0.2), stairs.LevelFor(0.300001)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Too_many_levels_are_refused(int types)
    {
        var link = new Link("l", 0, 1, [.. Enumerable.Range(1, types).Select(type => new ModuleType(type, type))]);
        Assert.Contains("too many capacity levels", Assert.Throws<InputException>(() => Staircase.ForAll([link], 1e12)).Message);
    }

    [Fact]
    public void Too_many_levels_that_do_not_repeat_are_refused()
    {
        var link = new Link("l", 0, 1, [new(1, 2), new(2, 3)]) { MaxModules = 9_000_000 };
        Assert.Contains("levels that do not repeat", Assert.Throws<InputException>(() => Staircase.ForAll([link], 1e8)).Message);
    }

    private static Link Draw(Random random) =>
        new("l", 0, 1, [.. Enumerable.Range(0, random.Next(4)).Select(_ => new ModuleType(random.Next(0, 15) / 2.0, random.Next(0, 12)))])
        {
            ExistingCapacity = random.Next(3) == 0 ? random.Next(12) / 2.0 : 0,
            SetupCost = random.Next(3) == 0 ? random.Next(9) : 0,
            MaxModules = random.Next(2) == 0 ? random.Next(6) : null,
        };

    private static IEnumerable<(double Capacity, double Cost)> Mixes(Link link, double demand)
    {
        IEnumerable<(double Capacity, double Cost, int Count)> mixes = [(link.ExistingCapacity, 0, 0)];
        foreach (var (capacity, cost) in link.Modules)
        {
            mixes = mixes.SelectMany(
                _ => Enumerable.Range(0, capacity == 0 ? 2 : (int)(demand / capacity) + 2),
                (mix, count) => (mix.Capacity + count * capacity, mix.Cost + count * cost, mix.Count + count));
        }

        return mixes.Where(mix => !(mix.Count > link.MaxModules)).Select(mix => (mix.Capacity, mix.Count > 0 ? link.SetupCost + mix.Cost : 0));
    }
}
