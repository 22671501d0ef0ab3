namespace NetDesign.Tests.Relaxation;

/// <summary>A ring of four with a chord, on whose links each demand fills many modules.</summary>
internal static class ManyModules
{
    /// <param name="seed">It decides the links' direction and their kinds of staircase.</param>
    /// <param name="scale">At 1, a link has one or two thousand levels.</param>
    public static Network Create(int seed, double scale)
    {
        var random = new Random(seed);
        var links = Enumerable.Range(0, 5).Select(index => new Link($"l{index}", index % 4, (index + (index < 4 ? 1 : 2)) % 4, Modules())
        {
            Direction = (LinkDirection)(seed % 3),
            UnitCost = seed % 2 * 0.1 * random.Next(4),
            ExistingCapacity = random.Next(4) == 0 ? random.Next(1, 900) : 0,
            SetupCost = random.Next(2) * Math.Round(scale * random.Next(3000)),
        });
        var demands = Enumerable.Range(0, 6).Select(index =>
            new Commodity($"k{index}", index % 4, (index + random.Next(1, 4)) % 4, Math.Round(scale * (1000 + 3000 * random.NextDouble()))));
        return new Network(Enumerable.Range(0, 4).Select(node => new Site($"n{node}")), [.. links], [.. demands]);

        ModuleType[] Modules() => random.Next(4) switch
        {
            0 => [new(10, random.Next(20, 60))],
            1 => [new(10, 0.1 * random.Next(300, 400)), new(40, 0.1 * random.Next(900, 1200))],
            2 => [new(7, random.Next(30, 40)), new(30, random.Next(90, 120)), new(100, random.Next(200, 300))],
            _ => [new(10, random.Next(30, 50)), new(25, random.Next(40, 70)) { MaxCount = random.Next(400) }],
        };
    }
}
