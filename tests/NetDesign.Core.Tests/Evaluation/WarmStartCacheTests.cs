using NetDesign.Evaluation;
using NetDesign.Relaxation;

namespace NetDesign.Tests.Evaluation;

public sealed class WarmStartCacheTests
{
    private const int Links = 100;
    private const int Potentials = 4000;

    /// <summary>Two doubles and two integers a link, and 16 bits a potential.</summary>
    private const int Payload = 24 * Links + 2 * Potentials;

    [Theory]
    [InlineData(0)]
    [InlineData(Payload - 1)]
    [InlineData(20 * Payload)]
    public void A_full_cache_stays_within_its_size_and_keeps_the_lowest_bounds(int bytes)
    {
        var (cache, random) = (new WarmStartCache(bytes), new Random(1));

        // Later rounds show that taking an entry frees its room.
        for (var round = 0; round < 3; round++)
        {
            var stored = Enumerable.Range(0, 60).Select(_ => random.NextDouble())
                .Select(bound => (Bound: bound, Key: cache.Put(StartOf(bound), bound))).ToArray();
            var kept = stored.Select(entry => cache.Take(entry.Key, entry.Bound)).OfType<WarmStart>()
                .Select(start => start.Estimate.Value).ToArray();
            Assert.InRange(kept.Length, 9 * bytes / Payload / 10, bytes / Payload);
            Assert.Equal(stored.Select(entry => entry.Bound).Order().Take(kept.Length), kept.Order());
        }
    }

    [Fact]
    public void A_warm_start_comes_back_once_and_from_its_own_cache_only()
    {
        WarmStartCache cache = new(1 << 20), other = new(1 << 20);
        var start = StartOf(5);
        var key = cache.Put(start, 5);
        other.Put(start, 5);
        Assert.Null(other.Take(key, 5));
        var taken = cache.Take(key, 5);
        Assert.Equal(start, taken with { Estimate = taken.Estimate with { Potentials = start.Estimate.Potentials } });
        Assert.Equal(start.Estimate.Potentials, taken.Estimate.Potentials, (exact, stored) => Math.Abs(exact - stored) < 1e-4);
        Assert.Null(cache.Take(key, 5));
    }

    [Fact]
    public void Nodes_that_the_search_has_passed_make_room_for_later_ones()
    {
        var cache = new WarmStartCache(3 * Payload / 2);
        var passed = cache.Put(StartOf(1), 1);
        for (var request = 0; request < 10_000; request++)
            cache.Take(0, 2);
        var later = cache.Put(StartOf(3), 3);
        Assert.Null(cache.Take(passed, 1));
        Assert.NotNull(cache.Take(later, 3));
    }

    private static WarmStart StartOf(double value) => new(
        new Estimate(value, new double[Links], new double[Links], [.. Enumerable.Range(0, Potentials).Select(index => MathF.Sin(index))]),
        new Domain([.. Enumerable.Repeat(new UniformStaircase(new Link("l", 0, 1, [new ModuleType(1, 1)]), 3), Links)]),
        value + 1);
}
