using System.Runtime.InteropServices;

namespace NetDesign.Heuristics;

/// <summary>One move of the annealing: takes some flow out of a plan, around one link, and routes it again.</summary>
internal sealed class Rebuilder(Problem problem, PathPlan plan, Inserter inserter)
{
    /// <summary>How often the link keeps its level, and how often it drops further. Otherwise it drops by one.</summary>
    private const double KeepingChance = 0.2, PlungingChance = 0.3;

    private const int LongestDrop = 6;

    /// <summary>How often a commodity is taken out whole, and how often the largest flows go back first.</summary>
    private const double WholeChance = 0.5, BySizeChance = 0.5;

    /// <summary>The mean number of strands that are also taken from links nearby.</summary>
    private const double NearbyStrands = 4;

    /// <summary>The most <see cref="InsertionTerms.SpareWorth"/>, and the usual <see cref="InsertionTerms.SplitCharge"/>.</summary>
    private const double MostWorth = 0.7, UsualSplitCharge = 2;

    private readonly int[][] linksAt = LinksByNode(problem);
    private readonly double[] removed = new double[problem.Commodities.Length];
    private readonly List<int> waiting = [];
    private double[] keys = [];

    /// <summary>
    /// False if the flow did not go back at a cost of at most <paramref name="mostCost"/>. The caller commits or undoes.
    /// </summary>
    public bool Move(Random random, double mostCost)
    {
        var link = UsedLink(random);
        var (level, whole) = (plan.Links[link].Level, random.NextDouble() < WholeChance);
        var draw = random.NextDouble();
        var target = draw < KeepingChance ? level
            : draw < KeepingChance + PlungingChance ? Plunge(link, level, random)
            : level - 1;
        target = Math.Max(problem.Staircases[link].Lowest, target);
        while (plan.StrandsOn(link).Count > 0 && (plan.Links[link].Level > target || waiting.Count == 0))
            Take(BindingStrand(link, random), whole);

        // Flow nearby makes room.
        var end = EndOf(link, random);
        for (var more = (int)(-NearbyStrands * Math.Log(1 - random.NextDouble())); more > 0; more--)
        {
            var nearby = Pick(linksAt[EndOf(Pick(linksAt[end], random), random)], random);
            if (plan.StrandsOn(nearby) is { Count: > 0 } strands)
                Take(strands[random.Next(strands.Count)], whole);
        }

        // Barring the link from rising again, or offering a link nearby at a discount, showed no gain.
        var terms = new InsertionTerms(MostWorth * random.NextDouble(), UsualSplitCharge * Math.Exp(2 * random.NextDouble() - 1));
        return PutBack(terms, random, mostCost);
    }

    private static int[][] LinksByNode(Problem problem)
    {
        var ends = problem.Links.Index()
            .SelectMany(link => new[] { (link.Item.From, link.Index), (From: link.Item.To, link.Index) })
            .ToLookup(end => end.From, end => end.Index);
        return [.. Enumerable.Range(0, problem.Nodes).Select(node => ends[node].ToArray())];
    }

    private static int Pick(int[] items, Random random) => items[random.Next(items.Length)];

    /// <summary>
    /// Closing saves a setup cost. Without one, a drop by many levels would only move much flow to little effect.
    /// </summary>
    private int Plunge(int link, int level, Random random) =>
        problem.Links[link].SetupCost > 0 && random.Next(2) == 0 ? 0 : level - 1 - random.Next(Math.Min(level, LongestDrop));

    private int EndOf(int link, Random random) => random.Next(2) == 0 ? problem.Links[link].From : problem.Links[link].To;

    /// <summary>Draws a link that carries flow. The plan must route something.</summary>
    private int UsedLink(Random random)
    {
        while (true)
        {
            if (random.Next(problem.Links.Length) is var link && plan.StrandsOn(link).Count > 0)
                return link;
        }
    }

    private int BindingStrand(int link, Random random)
    {
        var strands = plan.StrandsOn(link);
        var (forth, back) = (plan.Links[link].Spare(2 * link), plan.Links[link].Spare(2 * link + 1));
        for (var attempt = 0; ; attempt++)
        {
            // On a bidirected link, only flow in the fuller direction lowers the level.
            var id = strands[random.Next(strands.Count)];
            if (forth == back || attempt == 4 || plan[id].Arcs.Contains(forth < back ? 2 * link : 2 * link + 1))
                return id;
        }
    }

    private void Take(int id, bool wholeCommodity)
    {
        var commodity = plan[id].Commodity;
        for (var others = plan.StrandsOf(commodity); ; id = others[^1])
        {
            Wait(commodity, plan[id].Amount);
            plan.Remove(id);
            if (!wholeCommodity || others.Count == 0)
                return;
        }
    }

    private void Wait(int commodity, double amount)
    {
        if (removed[commodity] == 0)
            waiting.Add(commodity);
        removed[commodity] += amount;
    }

    private bool PutBack(InsertionTerms terms, Random random, double mostCost)
    {
        // Large flows go first, more or less: they choose the modules, and small ones fill what is left.
        var order = CollectionsMarshal.AsSpan(waiting);
        keys = keys.Length < order.Length ? new double[2 * order.Length] : keys;
        var bySize = random.NextDouble() < BySizeChance;
        for (var index = 0; index < order.Length; index++)
            keys[index] = bySize ? -removed[order[index]] * (1 + random.NextDouble()) : random.NextDouble();
        keys.AsSpan(0, order.Length).Sort(order);
        var fits = true;
        foreach (var commodity in order)
        {
            fits = fits && inserter.Insert(commodity, removed[commodity], terms, mostCost);
            removed[commodity] = 0;
        }

        waiting.Clear();
        return fits;
    }
}
