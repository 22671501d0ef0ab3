using NetDesign.Jobs;

namespace NetDesign.Tests;

/// <summary>One demand over parallel links with no flow costs: a covering knapsack, small enough to solve by enumeration.</summary>
internal sealed class ToyProblem
{
    public const int Top = 3;

    public ToyProblem(int seed, int links = 6, double load = 0.45)
    {
        var random = new Random(seed);
        var sizes = Enumerable.Range(0, links).Select(_ => random.Next(20, 60));
        Modules = [.. sizes.Select(size => new ModuleType(size, size * (10 + random.NextDouble())))];
        Demand = Math.Floor(load * Top * Modules.Sum(module => module.Capacity)) + 0.5;
        Network = new Network(
            [new Site("a"), new Site("b")],
            Modules.Select((module, index) => new Link($"{index + 1}", 0, 1, [module]) { MaxModules = Top }),
            [new Commodity("goods", 0, 1, Demand)]);
        Optimum = Cheapest(0, Demand);
    }

    public ModuleType[] Modules { get; }

    public double Demand { get; }

    public Network Network { get; }

    /// <summary>Infinite if the links cannot carry the demand.</summary>
    public double Optimum { get; }

    /// <summary>Fills the links in order, and buys only what that needs.</summary>
    public Design DesignWithin(double[] levels)
    {
        var (left, bought, routes) = (Demand, new int[Modules.Length], new List<Route>());
        for (var link = 0; link < Modules.Length && left > 0; link++)
        {
            var amount = Math.Min(left, Math.Ceiling(levels[link]) * Modules[link].Capacity);
            bought[link] = (int)Math.Ceiling(amount / Modules[link].Capacity);
            routes.Add(new Route(0, amount, [link]));
            left -= amount;
        }

        return new Design(bought, [.. routes]);
    }

    /// <summary>The LP bound of a node, by buying the cheapest capacity first, and the levels that reach it.</summary>
    public (double Bound, double[] Levels) Relax(IEnumerable<LevelRange> excluded)
    {
        var allowed = Modules.Select(_ => (1 << (Top + 1)) - 1).ToArray();
        foreach (var (link, first, last) in excluded)
            allowed[link] &= ~((2 << last) - (1 << first));
        if (allowed.Contains(0))
            return (double.PositiveInfinity, null);
        var levels = allowed.Select(mask => (double)int.TrailingZeroCount(mask)).ToArray();
        var left = Demand - levels.Zip(Modules, (level, module) => level * module.Capacity).Sum();
        foreach (var link in Enumerable.Range(0, Modules.Length).OrderBy(link => Modules[link].Cost / Modules[link].Capacity))
        {
            var added = Math.Clamp(left, 0, (int.Log2(allowed[link]) - levels[link]) * Modules[link].Capacity);
            levels[link] += added / Modules[link].Capacity;
            left -= added;
        }

        return left > 0 ? (double.PositiveInfinity, null) : (levels.Zip(Modules, (level, module) => level * module.Cost).Sum(), levels);
    }

    private double Cheapest(int link, double left) =>
        left <= 0 ? 0
        : link == Modules.Length ? double.PositiveInfinity
        : Enumerable.Range(0, Top + 1).Min(level => level * Modules[link].Cost + Cheapest(link + 1, left - level * Modules[link].Capacity));
}
