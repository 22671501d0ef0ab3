using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Paths for all flows of all scenarios, with every link on the cheapest level that carries its highest load. A link may be
/// overloaded at a penalty, since on tight networks any routing of whole flows is hard to find. Changes since the last
/// <see cref="Commit"/> can be undone. Its sums drift by rounding, so only the checker says what a plan really costs.
/// </summary>
internal sealed class PackingPlan
{
    private readonly Problem problem;
    private readonly List<FlowShare> shares = [];
    private readonly Stack<int> unusedIds = new();
    private readonly List<(int Id, bool WasAdded)> journal = [];
    private readonly List<int>?[] onChannel, ofFlow;
    private readonly long[] hashWeights;

    /// <summary>By link, then scenario, then direction.</summary>
    private readonly double[] loads;
    private readonly int width;
    private readonly double typicalLoad;
    private double flowCost, linkEnergy, spending, penalty;
    private int overloaded;

    public PackingPlan(Problem problem)
    {
        var (random, flows) = (new Random(0), problem.ScenarioFlows);
        (this.problem, width) = (problem, 2 * (flows[^1].Scenario + 1));
        hashWeights = [.. problem.Links.Select(_ => random.NextInt64())];
        (loads, onChannel, ofFlow) = (new double[width * hashWeights.Length], new List<int>?[width * hashWeights.Length], new List<int>?[flows.Length]);
        typicalLoad = flows.Average(flow => flow.Load * (flow.IsPair ? 1 : flow.Parts));
        Links =
        [
            .. problem.Links.Select((link, index) => new PackedLink
            {
                Curve = new LoadCurve(problem.Staircases[index]),
                Price = problem.UnitPrices[index],
                DirectionMask = link.Direction == LinkDirection.Bidirected ? 1 : 0,
            }),
        ];
        Reprice(0);
    }

    public PackedLink[] Links { get; }

    /// <summary>What the levels and the flow cost, without the network's constant.</summary>
    public double Cost => spending + flowCost;

    /// <summary>The cost as the annealing feels it: with penalties on overloads and on passing the budget.</summary>
    public double Energy => linkEnergy + flowCost + (spending > problem.SpendingLimit ? 0.3 * penalty + 2 * (spending - problem.SpendingLimit) : 0);

    public bool IsFeasible => overloaded == 0 && spending <= problem.SpendingLimit;

    /// <summary>What the flow of an average scenario would pay for its capacity at each link's best price per unit.</summary>
    public double Usage { get; private set; }

    /// <summary>The arcs of all paths that were ever added or removed, and the loads that were scanned for them.</summary>
    public long Steps { get; private set; }

    /// <summary>The sum of each link's level times a number of its own. It is the same whenever the levels are.</summary>
    public long LevelsHash { get; private set; }

    public FlowShare this[int id] => shares[id];

    /// <summary>The channels of a link are numbered from the first of these up to the second.</summary>
    public (int First, int End) ChannelsOf(int link) => (link * width, (link + 1) * width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ChannelOf(int scenario, int arc) => (arc >> 1) * width + 2 * scenario + (arc & Links[arc >> 1].DirectionMask);

    public double LoadOn(int channel) => loads[channel];

    public List<int> SharesOn(int channel) => onChannel[channel] ??= [];

    public List<int> SharesOf(ScenarioFlow flow) => ofFlow[flow.Index] ??= [];

    public FlowShare[] Shares() => [.. ofFlow.SelectMany(ids => ids ?? []).Select(id => shares[id])];

    /// <summary>What a link counts for at a load: the cost of its level, and a penalty if even that is too low.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EnergyAt(LoadCurve curve, int level, double load) =>
        curve.Cost(level) + (load - curve.Capacity(level) is > 0 and var excess ? penalty * (0.3 + excess / typicalLoad) : 0);

    /// <summary>Sets the penalty for overloading a link by a typical flow, and sums the links anew.</summary>
    public void Reprice(double newPenalty)
    {
        (penalty, linkEnergy, spending) = (newPenalty, 0, 0);
        foreach (ref var link in Links.AsSpan())
        {
            link.Level = link.Curve.LevelFor(link.Peak, Math.Max(link.Level, link.Curve.Lowest));
            link.Energy = EnergyAt(link.Curve, link.Level, link.Peak);
            (linkEnergy, spending) = (linkEnergy + link.Energy, spending + link.Curve.Cost(link.Level));
        }
    }

    public void Clear()
    {
        foreach (var id in ofFlow.SelectMany(ids => ids ?? []).ToArray())
            Remove(id);
        Commit();
        (flowCost, Usage) = (0, 0);
    }

    public void Add(FlowShare share)
    {
        if (unusedIds.TryPop(out var id))
            shares[id] = share;
        else
            shares.Insert(id = shares.Count, share);
        Apply(id, adds: true);
        journal.Add((id, true));
    }

    public void Remove(int id)
    {
        Apply(id, adds: false);
        journal.Add((id, false));
    }

    public void Commit() => Close(keeps: true);

    public void Undo()
    {
        for (var entry = journal.Count - 1; entry >= 0; entry--)
            Apply(journal[entry].Id, !journal[entry].WasAdded);
        Close(keeps: false);
    }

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

    private void Close(bool keeps)
    {
        foreach (var (id, wasAdded) in journal)
        {
            if (wasAdded != keeps)
                unusedIds.Push(id);
        }

        journal.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(int id, bool adds)
    {
        var (flow, parts, arcs) = shares[id];
        var change = adds ? parts : -parts;
        Register(SharesOf(flow), id, adds);
        foreach (var arc in arcs)
        {
            flowCost += change * flow.CostOn(arc);
            if (arc >> 1 >= Links.Length)
                continue;
            var channel = ChannelOf(flow.Scenario, arc);
            var (before, ids) = (loads[channel], SharesOn(channel));
            Register(ids, id, adds);
            loads[channel] = ids.Count == 0 ? 0 : before + change * flow.LoadOn(arc);
            ref var link = ref Links[arc >> 1];
            Usage += 2 * change * flow.LoadOn(arc) * link.Price / width;
            if (adds ? loads[channel] > link.Peak : before >= link.Peak)
                SetPeak(arc >> 1, adds ? loads[channel] : PeakOf(arc >> 1));
        }

        Steps += arcs.Length;
    }

    private double PeakOf(int link)
    {
        var peak = 0.0;
        foreach (var load in loads.AsSpan(link * width, width))
            peak = double.MaxNative(peak, load);
        Steps += width / 32;
        return peak;
    }

    private void SetPeak(int index, double peak)
    {
        ref var link = ref Links[index];
        var (curve, level) = (link.Curve, link.Curve.LevelFor(peak, link.Level));
        var energy = EnergyAt(curve, level, peak);
        overloaded += (peak > curve.Capacity(level) ? 1 : 0) - (link.Peak > curve.Capacity(link.Level) ? 1 : 0);
        (linkEnergy, spending) = (linkEnergy + (energy - link.Energy), spending + (curve.Cost(level) - curve.Cost(link.Level)));
        LevelsHash += (level - link.Level) * hashWeights[index];
        (link.Peak, link.Level, link.Energy) = (peak, level, energy);
    }
}

/// <summary>A link in a <see cref="PackingPlan"/>.</summary>
internal record struct PackedLink
{
    public required LoadCurve Curve { get; init; }

    /// <summary>See <see cref="Problem.UnitPrices"/>.</summary>
    public double Price { get; init; }

    /// <summary>1 where each direction has the whole capacity, and otherwise 0.</summary>
    public int DirectionMask { get; init; }

    /// <summary>The highest load in any direction and scenario.</summary>
    public double Peak { get; set; }

    public int Level { get; set; }

    public double Energy { get; set; }
}
