namespace NetDesign.Generation;

/// <summary>
/// Draws networks like a regional operator's: a few large towns and many small ones, candidate routes between neighbours,
/// three sizes of module, and demands that grow with the sizes of both ends. Users recreate networks from seeds, so the
/// order of the draws must never change.
/// </summary>
internal sealed class TownsGenerator
{
    private readonly TownsRecipe recipe;
    private readonly SplitMix64 random;

    /// <summary>In kilometres, the largest town first.</summary>
    private readonly (double X, double Y)[] places;

    private TownsGenerator(TownsRecipe recipe)
    {
        (this.recipe, random) = (recipe, new SplitMix64((ulong)recipe.Seed));
        places = [.. Towns.Select(_ => (300 * Share(), 400 * Share()))];
    }

    private IEnumerable<int> Towns => Enumerable.Range(0, recipe.Towns);

    public static Network Generate(TownsRecipe recipe)
    {
        recipe.Validate();
        var generator = new TownsGenerator(recipe);
        Link[] links = [.. generator.Routes().SelectMany(generator.DrawLinks)];
        return new Network(generator.Towns.Select(town => new Site($"t{town}")), links, generator.DrawDemands());
    }

    private static (int, int) Pair(int town, int other) => (Math.Min(town, other), Math.Max(town, other));

    /// <summary>Rounded, so that the last digit of a platform's power function cannot change a file.</summary>
    private static double SizeOf(int town) => Math.Round(Math.Pow(town + 1, -0.9), 9);

    /// <summary>
    /// Each town has a route to its three nearest towns, and to the nearest larger one. The latter routes connect all towns,
    /// so only they can be bridges. Each bridge gets a second route around it, so that any one link may fail.
    /// </summary>
    private SortedSet<(int From, int To)> Routes()
    {
        (int, int)[] toLarger = [.. Towns.Skip(1).Select(town => Pair(town, Nearest(town, Towns.Take(town)).First()))];
        SortedSet<(int From, int To)> routes =
            [.. toLarger, .. Towns.SelectMany(town => Nearest(town, Towns).Take(3), Pair)];
        var neighbours = Towns.Select(_ => new List<int>()).ToArray();
        foreach (var route in routes)
            Join(route);
        foreach (var (larger, town) in toLarger)
        {
            var side = new HashSet<int> { town };
            for (var waiting = new Queue<int>(side); !side.Contains(larger) && waiting.TryDequeue(out var next);)
            {
                foreach (var neighbour in neighbours[next].Where(each => (next, each) != (town, larger) && side.Add(each)))
                    waiting.Enqueue(neighbour);
            }

            if (side.Contains(larger))
                continue;
            var around = side.SelectMany(_ => Towns.Except(side), Pair).Where(pair => pair != (larger, town))
                .MinBy(pair => (Distance(pair.Item1, pair.Item2), pair));
            routes.Add(around);
            Join(around);
        }

        return routes;

        void Join((int From, int To) route)
        {
            neighbours[route.From].Add(route.To);
            neighbours[route.To].Add(route.From);
        }
    }

    private Link[] DrawLinks((int From, int To) route)
    {
        var (from, to) = route;
        var length = Math.Round(1.3 * Distance(from, to) + 5);
        var existing = random.Between(0, 9) switch { 0 => 40, 1 => 100, _ => 0 };
        ModuleType[] modules = [new(10, 3000 + 10 * length), new(100, 14_000 + 40 * length), new(400, 38_000 + 90 * length)];
        var link = new Link($"r{from}-{to}", from, to, modules)
        {
            Direction = recipe.Direction,
            ExistingCapacity = existing,
            SetupCost = recipe.HasSetupCosts && existing == 0 ? 900 * length : 0,
        };
        return link.IsTwoWay ? [link] : [link, link with { Id = $"r{to}-{from}", From = to, To = from }];
    }

    /// <summary>Takes each pair with the chance that leaves just enough pairs for the demands that are still to come.</summary>
    private List<Commodity> DrawDemands()
    {
        var (demands, pairsLeft) = (new List<Commodity>(), recipe.Towns * (recipe.Towns - 1));
        foreach (var from in Towns)
        {
            foreach (var to in Towns.Where(to => to != from && random.Between(1, pairsLeft--) <= recipe.Demands - demands.Count))
            {
                var amount = 400 * SizeOf(from) * SizeOf(to) * (0.6 + 0.8 * Share());
                demands.Add(new Commodity($"t{from}-t{to}", from, to, Math.Max(1, Math.Round(10 * amount)) / 10));
            }
        }

        return demands;
    }

    private IEnumerable<int> Nearest(int town, IEnumerable<int> others) =>
        others.Where(other => other != town).OrderBy(other => Distance(town, other));

    private double Distance(int town, int other)
    {
        var (east, north) = (places[town].X - places[other].X, places[town].Y - places[other].Y);
        return Math.Sqrt(east * east + north * north);
    }

    private double Share() => random.Between(0, 1_000_000) / 1e6;
}
