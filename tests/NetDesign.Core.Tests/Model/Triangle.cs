namespace NetDesign.Tests.Model;

/// <summary>
/// A network with a link of each direction, and a design priced on paper. Capacity: ab 10 + 4 with setup (25 + 12 + 7),
/// bc one module (20), ac one module (30). Flow: 8 * (2 + 1) + 4 * 9 + 5 * (1 + 2). With the constant 3 that is 172.
/// </summary>
internal static class Triangle
{
    public static Network Network { get; } = new NetworkBuilder { ConstantCost = 3 }
        .AddLink("ab", "a", "b", [new(10, 25), new(4, 12)], 2, LinkDirection.Undirected, setupCost: 7, maxModules: 2)
        .AddLink("bc", "b", "c", [new(6, 20)], 1, LinkDirection.Bidirected, existingCapacity: 2)
        .AddLink("ac", "a", "c", [new(20, 30)], 5)
        .AddCommodity("there", "a", "c", 12)
        .AddCommodity("back", "c", "a", 5)
        .AddCommodity("nothing", "b", "a", 0)
        .SetCommodityCost("ac", "there", 9)
        .SetCommodityLimit("ac", "there", 6)
        .Build();

    public static Route[] Routes => [new(0, 8, [0, 1]), new(0, 4, [2]), new(1, 5, [1, 0])];

    public static CheckedDesign Design => DesignChecker.Fit(Network, Routes, out _);
}
