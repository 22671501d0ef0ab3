namespace NetDesign.Tests;

/// <summary>The ways in which a random network may differ from the thesis's: directed links, one module type, integer data.</summary>
[Flags]
public enum Features
{
    None = 0,
    TightCapacity = 1 << 0,
    ZeroCosts = 1 << 1,
    Fractional = 1 << 2,
    ParallelLinks = 1 << 3,
    ScaledCosts = 1 << 4,
    Bidirected = 1 << 5,
    Undirected = 1 << 6,
    ModuleMixes = 1 << 7,
    ModuleLimits = 1 << 8,
    ExistingCapacity = 1 << 9,
    SetupCosts = 1 << 10,
    CommodityCosts = 1 << 11,
    CommodityLimits = 1 << 12,

    /// <summary>Zero amounts, self-loops, links without modules, isolated nodes, a constant cost, perhaps no way through.</summary>
    Oddities = 1 << 13,
}

/// <summary>Small seeded networks for property tests.</summary>
internal static class RandomNetworks
{
    private const int FeatureCount = 14;

    /// <summary>Of each 60 seeds, the first 15 have no feature or a single one, and the rest have random combinations.</summary>
    public static Features FeaturesOf(int seed)
    {
        var random = new Random(~seed);
        return (Features)(seed % 60 <= FeatureCount
            ? (1 << (seed % 60)) >> 1
            : random.Next(1 << FeatureCount) & (seed % 2 == 0 ? random.Next(1 << FeatureCount) : -1));
    }

    /// <summary>A network of about <paramref name="size"/> nodes and commodities, and two or three times as many links.</summary>
    public static Network Create(int seed, int size = 5, Features? features = null) =>
        new Drawing(new Random(seed), features ?? FeaturesOf(seed)).Network(size);

    private sealed class Drawing(Random random, Features features)
    {
        private readonly double costScale = !features.HasFlag(Features.ScaledCosts) ? 1 : random.Next(2) == 0 ? 1e-3 : 1e6;

        /// <summary>Where costs may be zero: 0 for flow, 1 for capacity, 2 for both, more for some of each.</summary>
        private readonly int freeKind = features.HasFlag(Features.ZeroCosts) ? random.Next(7) : -1;

        public Network Network(int size)
        {
            var nodes = size + random.Next(-1, 2);
            var commodities = Enumerable.Range(0, size + random.Next(-2, 3)).Select(index =>
            {
                var (origin, destination) = Ends(nodes);
                return new Commodity($"k{index}", origin, destination, Sometimes(Features.Oddities, 8) ? 0 : Number(1, 12));
            }).ToArray();

            // A ring keeps most networks connected.
            var ends =
                Enumerable.Range(0, nodes).Where(_ => !Sometimes(Features.Oddities, 12)).Select(node => (node, (node + 1) % nodes)).ToList();
            for (var extra = random.Next(nodes, 2 * nodes + 1); extra > 0; extra--)
            {
                var pair = ends.Count > 0 && Sometimes(Features.ParallelLinks, 3) ? ends[random.Next(ends.Count)] : Ends(nodes);
                if (features.HasFlag(Features.ParallelLinks) || !ends.Contains(pair))
                    ends.Add(pair);
            }

            return new Network(
                Enumerable.Range(0, nodes + (Sometimes(Features.Oddities, 3) ? 1 : 0)).Select(node => new Site($"n{node}")),
                [.. ends.Select((pair, index) => Link($"l{index}", pair.Item1, pair.Item2, commodities))],
                commodities,
                Sometimes(Features.Oddities, 2) ? costScale * Number(1, 100) : 0);
        }

        private Link Link(string id, int from, int to, Commodity[] commodities)
        {
            var types = Sometimes(Features.Oddities, 10) ? 0 : features.HasFlag(Features.ModuleMixes) ? random.Next(1, 4) : 1;
            return new Link(id, from, to, [.. Enumerable.Range(0, types).Select(_ => Module())])
            {
                Direction = Sometimes(Features.Bidirected, 2) ? LinkDirection.Bidirected
                    : Sometimes(Features.Undirected, 2) ? LinkDirection.Undirected : LinkDirection.Directed,
                UnitCost = Cost(0, 1, 6),
                ExistingCapacity = Sometimes(Features.ExistingCapacity, 3) ? Number(1, 10) : 0,
                SetupCost = Sometimes(Features.SetupCosts, 2) ? Cost(1, 5, 60) : 0,
                MaxModules = Sometimes(Features.ModuleLimits, 4) || !features.HasFlag(Features.ModuleLimits) ? null
                    : Sometimes(Features.Oddities, 8) ? 0 : Math.Max(1, random.Next(4)),
                CommodityCosts = Sometimes(Features.CommodityCosts, 2) ? [.. commodities.Select(_ => Cost(0, 1, 9))] : null,
                CommodityLimits = Sometimes(Features.CommodityLimits, 2)
                    ? [.. commodities.Select(_ => random.Next(6) switch { 0 => 0, 1 or 2 => Number(1, 8), _ => double.PositiveInfinity })]
                    : null,
            };
        }

        private ModuleType Module()
        {
            var capacity = Sometimes(Features.Oddities, 20) ? 0 : features.HasFlag(Features.TightCapacity) ? Number(3, 10) : Number(8, 35);
            return new ModuleType(capacity, Cost(1, 15 + (int)capacity, 50 + 2 * (int)capacity));
        }

        private (int, int) Ends(int nodes)
        {
            var from = random.Next(nodes);
            return (from, Sometimes(Features.Oddities, 10) ? from : (from + random.Next(1, nodes)) % nodes);
        }

        private bool Sometimes(Features feature, int oneIn) => features.HasFlag(feature) && random.Next(oneIn) == 0;

        /// <summary>Fractions are tenths, whose sums tie exactly on paper and not in binary.</summary>
        private double Number(int least, int most) =>
            features.HasFlag(Features.Fractional) ? random.Next(10 * least, 10 * most + 1) / 10.0 : random.Next(least, most + 1);

        private double Cost(int kind, int least, int most) =>
            freeKind == kind || freeKind == 2 || (freeKind > 2 && random.Next(3) == 0) ? 0 : costScale * Number(least, most);
    }
}
