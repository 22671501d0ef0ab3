using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetDesign.Heuristics;

/// <summary>Some of a commodity on one path. Link l has arc 2l forwards and 2l + 1 backwards.</summary>
internal readonly record struct Strand(int Commodity, double Amount, int[] Arcs);

/// <summary>
/// Routes that are changed a strand at a time, with every link on the cheapest level that carries them. Changes since the
/// last <see cref="Commit"/> can be undone. Its sums drift by rounding, so only the checker says what a plan really costs.
/// </summary>
internal sealed class PathPlan
{
    private readonly Problem problem;
    private readonly List<Strand> strands = [];
    private readonly Stack<int> unusedIds = new();
    private readonly List<int>[] onLink;
    private readonly List<int>[] ofCommodity;
    private readonly long[] hashWeights;
    private readonly List<(int Id, bool WasAdded)> journal = [];
    private double flowCost;

    public PathPlan(Problem problem)
    {
        this.problem = problem;
        var random = new Random(0);
        hashWeights = [.. problem.Links.Select(_ => random.NextInt64())];
        onLink = [.. problem.Links.Select(_ => new List<int>())];
        ofCommodity = [.. problem.Commodities.Select(_ => new List<int>())];
        Links = [.. problem.Links.Zip(problem.Staircases, (link, stairs) => new LinkState(link, stairs, problem))];
    }

    public LinkState[] Links { get; }

    /// <summary>What the levels and the flow cost, without the network's constant.</summary>
    public double Cost => Spending + flowCost;

    /// <summary>What the levels cost.</summary>
    public double Spending { get; private set; }

    /// <summary>What the flow would pay for its capacity at each link's best price per unit.</summary>
    public double Usage { get; private set; }

    /// <summary>The arcs of all strands that were ever added or removed.</summary>
    public long Steps { get; private set; }

    /// <summary>The sum of each link's level times a number of its own. It is the same whenever the levels are.</summary>
    public long LevelsHash { get; private set; }

    public Strand this[int id] => strands[id];

    public List<int> StrandsOn(int link) => onLink[link];

    public List<int> StrandsOf(int commodity) => ofCommodity[commodity];

    public int[] Levels() => Array.ConvertAll(Links, link => link.Level);

    public Route[] Routes() => [.. ofCommodity.SelectMany(ids => ids).Select(id => strands[id])
        .Select(strand => new Route(strand.Commodity, strand.Amount, Array.ConvertAll(strand.Arcs, arc => arc >> 1)))];

    /// <summary>Replaces all routes.</summary>
    public void Load(IEnumerable<Route> routes)
    {
        foreach (var id in ofCommodity.SelectMany(ids => ids).ToArray())
            Remove(id);
        (Spending, flowCost, Usage) = (problem.Staircases.Zip(Links, (stairs, link) => stairs.Cost(link.Level)).Sum(), 0, 0);
        foreach (var (commodity, amount, links) in routes)
        {
            var (node, arcs) = (problem.Commodities[commodity].Origin, new int[links.Length]);
            foreach (var (step, index) in links.Index())
            {
                var link = problem.Links[index];
                (arcs[step], node) = link.From == node ? (2 * index, link.To) : (2 * index + 1, link.From);
            }

            Add(new Strand(commodity, amount, arcs));
        }

        Commit();
    }

    public void Add(Strand strand)
    {
        if (unusedIds.TryPop(out var id))
            strands[id] = strand;
        else
            strands.Insert(id = strands.Count, strand);
        Apply(id, adds: true);
        journal.Add((id, true));
    }

    public void Remove(int id)
    {
        Apply(id, adds: false);
        journal.Add((id, false));
    }

    public void Commit() => Close(freesAdded: false);

    public void Undo()
    {
        for (var entry = journal.Count - 1; entry >= 0; entry--)
            Apply(journal[entry].Id, !journal[entry].WasAdded);
        Close(freesAdded: true);
    }

    private void Close(bool freesAdded)
    {
        foreach (var (id, wasAdded) in journal)
        {
            if (wasAdded == freesAdded)
                unusedIds.Push(id);
        }

        journal.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(int id, bool adds)
    {
        var (commodity, amount, arcs) = strands[id];
        var change = adds ? amount : -amount;
        Register(ofCommodity[commodity], id, adds);
        foreach (var arc in arcs)
        {
            ref var link = ref Links[arc >> 1];
            var level = link.Level;
            Register(onLink[arc >> 1], id, adds);
            Spending += link.Carry(arc, change, isEmpty: onLink[arc >> 1].Count == 0);
            flowCost += change * link.UnitCostOf(commodity);
            Usage += change * link.Price;
            LevelsHash += (link.Level - level) * hashWeights[arc >> 1];
        }

        Steps += arcs.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Register(List<int> ids, int id, bool adds)
    {
        if (adds)
        {
            ids.Add(id);
            return;
        }

        ids[CollectionsMarshal.AsSpan(ids).LastIndexOf(id)] = ids[^1];
        ids.RemoveAt(ids.Count - 1);
    }
}
