namespace NetDesign.Tests.Relaxation;

/// <summary>
/// A ring of six with three chords and small demands. One huge demand between two neighbours, whose own link is nearly free,
/// gives every link thousands of levels.
/// </summary>
internal static class LongStaircases
{
    public static Network Create(int seed)
    {
        var random = new Random(seed);
        var direction = (LinkDirection)(seed % 3);
        var links = Enumerable.Range(0, 9).Select(index =>
            new Link($"l{index}", index % 6, (index + (index < 6 ? 1 : 3)) % 6, [new(10, index == 0 ? 0.01 : random.Next(20, 60))])
            {
                Direction = direction,
                UnitCost = index > 0 && seed % 2 == 1 ? 0.1 * random.Next(4) : 0,
                ExistingCapacity = random.Next(5) == 0 ? random.Next(1, 15) : 0,
                SetupCost = random.Next(6) == 0 ? 15 : 0,
            });
        var small = Enumerable.Range(0, 8)
            .Select(index => new Commodity($"k{index}", index % 6, (index + random.Next(1, 6)) % 6, random.Next(1, 20)));
        return new Network(
            Enumerable.Range(0, 6).Select(node => new Site($"n{node}")), [.. links], [.. small, new("huge", 0, 1, 42_003)]);
    }
}
