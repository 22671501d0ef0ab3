using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Tests.Relaxation;

public sealed class DomainTests
{
    private const int Top = 12;

    [Fact]
    public void A_domain_is_the_set_of_levels_that_were_not_excluded() => Assert.All(Enumerable.Range(0, 300), seed =>
    {
        var random = new Random(seed);
        var stairs = new UniformStaircase(new Link("l", 0, 1, [new(1, 1)]), Top);
        var domain = new Domain([stairs, stairs]);
        SortedSet<int>[] sets = [[.. Enumerable.Range(0, Top + 1)], [.. Enumerable.Range(0, Top + 1)]];
        while (sets.All(set => set.Count > 0))
        {
            var first = random.Next(Top + 1);
            var range = new LevelRange(random.Next(2), first, first + random.Next(-1, 2 + seed % 5));
            var narrower = domain.Without([range]);

            // Checked after the copy is made, which must leave the original alone.
            AssertSame(sets, domain);
            sets[range.Link].RemoveWhere(level => level >= range.First && level <= range.Last);
            domain = narrower;
        }

        Assert.True(domain.IsEmpty && domain.Clone().IsEmpty);
    });

    private static void AssertSame(SortedSet<int>[] sets, Domain domain)
    {
        Assert.False(domain.IsEmpty);
        foreach (var (link, set) in sets.Index())
        {
            Assert.True(set.SetEquals(Enumerable.Range(-1, Top + 3).Where(level => domain.Allows(link, level))));
            Assert.Equal((set.Min, set.Max, set.Count == 1), (domain.Lowest(link), domain.Highest(link), domain.IsFixed(link)));
        }
    }
}
