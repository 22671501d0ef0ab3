using NetDesign.Evaluation;
using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Ascent;

namespace NetDesign.Tests.Evaluation;

public sealed class WarmStartCacheTests
{
    private const int Links = 100;
    private const int Top = 300;

    private static readonly float[] Root = [.. Enumerable.Range(0, 4000).Select(index => MathF.Sin(index))];
    private static readonly Domain All =
        new([.. Enumerable.Repeat(new UniformStaircase(new Link("l", 0, 1, [new ModuleType(1, 1)]), Top), Links)]);
    private static readonly long EntryBytes = new PackedWarmStart(StartOf(0), Root).Bytes;

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.99, 0)]
    [InlineData(20.5, 20)]
    public void A_full_cache_stays_within_its_size_and_keeps_the_lowest_bounds(double room, int entries)
    {
        var (cache, random) = (new WarmStartCache((long)(room * EntryBytes)), new Random(1));

        // Later rounds show that taking an entry frees its room.
        for (var round = 0; round < 3; round++)
        {
            var stored = Enumerable.Range(0, 60).Select(_ => random.NextDouble())
                .Select(bound => (Bound: bound, Key: cache.Put(StartOf(bound), bound))).ToArray();
            var kept = stored.Select(entry => cache.Take(entry.Key, entry.Bound, All)).OfType<RelaxedNode>()
                .Select(start => start.Estimate.Value).ToArray();
            Assert.Equal(stored.Select(entry => entry.Bound).Order().Take(entries), kept.Order());
        }
    }

    [Fact]
    public void A_warm_start_comes_back_once_and_from_the_cache_that_holds_it()
    {
        WarmStartCache cache = new(1 << 20), other = new(1 << 20);
        var (key, moved) = (cache.Put(StartOf(5), 5), cache.Put(StartOf(6), 6));
        other.Put(StartOf(5), 5);
        cache.Move(moved, 6, other);
        Assert.Null(other.Take(key, 5, All));
        Assert.Null(cache.Take(moved, 6, All));
        Assert.Equal((6, 7), (cache.Take(key, 5, All).FixedBound, other.Take(moved, 6, All).FixedBound));
        Assert.Null(cache.Take(key, 5, All));
    }

    [Fact]
    public void Nodes_that_the_search_has_passed_make_room_for_later_ones()
    {
        var cache = new WarmStartCache(3 * EntryBytes / 2);
        var passed = cache.Put(StartOf(1), 1);
        for (var request = 0; request < 10_000; request++)
            cache.Take(0, 2, All);
        var later = cache.Put(StartOf(3), 3);
        Assert.Null(cache.Take(passed, 1, All));
        Assert.NotNull(cache.Take(later, 3, All));
    }

    [Theory]
    [InlineData(1e-20f)]
    [InlineData(1f)]
    [InlineData(1e20f)]
    public void Packing_keeps_the_levels_and_the_design_exactly_and_the_potentials_closely(
        float scale) => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var random = new Random(seed);
        var branched =
            All.Without([.. Enumerable.Range(0, 30).Select(_ => Narrow(random.Next(Links), random.Next(Top), random.Next(9)))]);
        var fixedToo = branched.Without(
            [.. Enumerable.Range(0, 30).Select(link => link % 2 == 0 ? Narrow(link, 0, random.Next(140)) : Narrow(link, random.Next(160, Top), Top))]);
        float[] reference = [.. Root.Take(seed * seed).Select(value => value * scale)];
        float[] potentials =
            [.. reference.Select(value => value + (random.Next(3) == 0 ? scale * (random.NextSingle() - 0.5f) : 0))];
        double[] Sparse() => [.. Enumerable.Range(0, Links)
            .Select(_ => random.Next(4) > 0 ? 0 : seed % 2 == 0 ? random.NextSingle() : random.NextDouble())];
        var estimate = new Estimate(1, Sparse(), Sparse(), 0.03, new Multipliers(potentials, [5]));

        var start = new PackedWarmStart(new RelaxedNode(estimate, fixedToo, 2), reference).Unpack(branched);
        Assert.Equal(Allowed(fixedToo), Allowed(start.Domain));
        Assert.Equal(estimate.Capacities, start.Estimate.Capacities);
        Assert.Equal(estimate.Costs, start.Estimate.Costs);
        Assert.Equal((1, 5f, 2), (start.Estimate.Value, Multipliers.Of(start.Estimate).CutPrices.Single(), start.FixedBound));
        Assert.Equal(potentials, start.Estimate.Start.Bulk, (exact, stored) => Math.Abs(exact - stored) <= scale * 1.5f / 500);

        static LevelRange Narrow(int link, int first, int more) => new(link, first, Math.Min(Top, first + more));

        static bool[] Allowed(Domain domain) =>
            [.. Enumerable.Range(0, Links * (Top + 1)).Select(at => domain.Allows(at % Links, at / Links))];
    });

    private static RelaxedNode StartOf(double value) =>
        new(new Estimate(value, new double[Links], new double[Links], 0.03, new Multipliers(Root, [])), All, value + 1);
}
