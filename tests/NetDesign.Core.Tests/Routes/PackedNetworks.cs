namespace NetDesign.Tests.Routes;

/// <summary>
/// Small seeded networks with many demands that are large beside the modules, and mostly whole. Their packing is hard enough to
/// need cuts and splits on routes.
/// </summary>
internal static class PackedNetworks
{
    public static Network Create(int seed)
    {
        var random = new Random(seed);
        var (nodes, style, paysForFlow, isTight) = (random.Next(4, 6), random.Next(5), OneIn(2), OneIn(3));
        var direction = OneIn(2) ? LinkDirection.Undirected : LinkDirection.Bidirected;
        var links = Enumerable.Range(0, nodes + random.Next(1, 3)).Select(index =>
        {
            var (from, length) = (index % nodes, random.Next(5, 15));
            ModuleType[] modules = [new(10, length), new(random.Next(18, 30), 2 * length)];
            return new Link($"l{index}", from, (from + (index < nodes ? 1 : 2)) % nodes, modules[..random.Next(1, 3)])
            {
                Direction = direction,
                UnitCost = paysForFlow ? random.Next(1, 8) / 10.0 : 0,
                ExistingCapacity = OneIn(4) ? random.Next(5, 20) : 0,
                MaxModules = isTight ? 2 : null,
            };
        }).ToList();
        var commodities = Enumerable.Range(0, style == 0 ? random.Next(3, 6) : random.Next(5, 9)).Select(index =>
        {
            var origin = random.Next(nodes);
            var commodity = new Commodity($"k{index}", origin, (origin + random.Next(1, nodes)) % nodes, random.Next(3, 10))
            {
                MaxHops = OneIn(6) ? 3 : null,
            };
            return (style < 3 ? style : random.Next(4)) switch
            {
                0 => commodity with { Protection = Protection.Dedicated },
                1 => commodity with { Routing = RoutingMode.SinglePath },
                2 => commodity with { Amount = 3.5 * random.Next(1, 5), RoutingUnit = 3.5 },
                _ => commodity,
            };
        }).ToList();
        var survives = style == 0 ? (Survivability)random.Next(4) : style == 1 && !isTight && OneIn(6) ? Survivability.Links : Survivability.None;
        return new Network(Enumerable.Range(0, nodes).Select(node => new Site($"n{node}")), links, commodities)
            .WithRequirements(new Requirements { Survive = survives });

        bool OneIn(int count) => random.Next(count) == 0;
    }
}
