using NetDesign.Evaluation;
using NetDesign.Relaxation;

namespace NetDesign.Tests.Evaluation;

public sealed class WarmStartCacheTests
{
    private const int Links = 100;
    private const int Potentials = 4000;

    /// <summary>Two doubles a link and 16 bits a potential.</summary>
    private const int Payload = 16 * Links + 2 * Potentials;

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
                .Select(bound => (Bound: bound, Key: cache.Put(EstimateOf(bound), bound))).ToArray();
            var kept = stored.Select(entry => cache.Take(entry.Key, entry.Bound)).OfType<Estimate>()
                .Select(estimate => estimate.Value).ToArray();
            Assert.InRange(kept.Length, 9 * bytes / Payload / 10, bytes / Payload);
            Assert.Equal(stored.Select(entry => entry.Bound).Order().Take(kept.Length), kept.Order());
        }
    }

    [Fact]
    public void An_estimate_comes_back_once_and_from_its_own_cache_only()
    {
        WarmStartCache cache = new(1 << 20), other = new(1 << 20);
        var estimate = EstimateOf(5);
        var key = cache.Put(estimate, 5);
        other.Put(estimate, 5);
        Assert.Null(other.Take(key, 5));
        var taken = cache.Take(key, 5);
        Assert.Equal(estimate, taken with { Potentials = estimate.Potentials });
        Assert.Equal(estimate.Potentials, taken.Potentials, (exact, stored) => Math.Abs(exact - stored) < 1e-4);
        Assert.Null(cache.Take(key, 5));
    }

    [Fact]
    public void Nodes_that_the_search_has_passed_make_room_for_later_ones()
    {
        var cache = new WarmStartCache(3 * Payload / 2);
        var passed = cache.Put(EstimateOf(1), 1);
        for (var request = 0; request < 10_000; request++)
            cache.Take(0, 2);
        var later = cache.Put(EstimateOf(3), 3);
        Assert.Null(cache.Take(passed, 1));
        Assert.NotNull(cache.Take(later, 3));
    }

    private static Estimate EstimateOf(double value) =>
        new(value, new double[Links], new double[Links], [.. Enumerable.Range(0, Potentials).Select(index => MathF.Sin(index))]);
}
