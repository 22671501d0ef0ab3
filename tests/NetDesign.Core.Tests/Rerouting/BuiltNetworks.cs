namespace NetDesign.Tests.Rerouting;

/// <summary>Small seeded networks whose capacity exists already, and is often tight.</summary>
internal static class BuiltNetworks
{
    public static Network Create(int seed)
    {
        var random = new Random(seed);
        bool OneIn(int count) => random.Next(count) == 0;
        var (nodes, demands, survive) = (random.Next(4, 7), random.Next(2, 8), OneIn(2) ? (Survivability)random.Next(1, 4) : Survivability.None);
        var (costs, lengths, weights, limits, tables) = (OneIn(2), !OneIn(4), OneIn(4), OneIn(5), OneIn(6));
        var unmet = survive == Survivability.None && !tables && OneIn(3);
        var (transit, ownWeights) = (OneIn(4), !tables && OneIn(6));
        var links = Enumerable.Range(0, nodes + random.Next(2, 5)).Select(index =>
        {
            var from = index % nodes;
            return new Link($"l{index}", from, (from + (index < nodes ? 1 : random.Next(1, nodes))) % nodes, [])
            {
                Direction = (LinkDirection)random.Next(index < nodes ? 1 : 0, 3),
                ExistingCapacity = random.Next(5, survive == Survivability.None ? 20 : 36),
                UnitCost = costs ? random.Next(3) : 0,
                Length = lengths && !OneIn(10) ? random.Next(1, 400) : null,
                CommodityWeights = ownWeights && OneIn(2) ? [.. Enumerable.Range(0, demands).Select(_ => random.Next(5, 20) / 10.0)] : null,
                CommodityLimits = limits && !tables
                    ? [.. Enumerable.Range(0, demands).Select(_ => OneIn(5) ? random.Next(6) : double.PositiveInfinity)]
                    : null,
            };
        }).ToArray();
        var sites = Enumerable.Range(0, nodes).Select(
            node => new Site($"n{node}") { Transit = !(transit && OneIn(8)), TransitCost = transit ? random.Next(3) : 0 });
        return new Network(sites, links, Table())
            .WithRequirements(new() { Survive = survive, MoreDemands = tables ? [new("night", Table())] : [] });

        Commodity[] Table() => [.. Enumerable.Range(0, demands).Select(index =>
        {
            var (from, amount) = (random.Next(nodes), random.Next(10, 100) / 10.0);
            var plain = !transit && OneIn(12)
                ? Commodity.FromSupplies($"k{index}", [new(from, 3), new((from + 1) % nodes, -5), new((from + 2) % nodes, 2)])
                : new Commodity($"k{index}", from, (from + random.Next(1, nodes)) % nodes, amount) { MaxHops = OneIn(6) ? 3 : null };
            return plain with
            {
                Weight = weights ? random.Next(5, 20) / 10.0 : 1,
                UnmetCost = unmet && OneIn(2) ? random.Next(9) + 0.5 : null,
                Protection = OneIn(8) ? Protection.None : Protection.Reroute,
            };
        })];
    }
}
