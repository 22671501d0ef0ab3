using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Ascent;

/// <summary>
/// The links' part of the pricing function (see <see cref="Certifier"/>) in single-precision vectors: the hot loop.
/// It allocates nothing, ignores holes in a domain, and only steers the ascent.
/// </summary>
internal sealed unsafe class VectorPricer<T>
    where T : struct, ILanes<T>
{
    /// <summary>A closed link sleeps while it would earn less than this share of its first level's cost.</summary>
    private const float SleepShare = 0.8f;

    /// <summary>The toll, as a share of a link's last margin. Nearer 1, it would often turn away a bid that wins.</summary>
    private const float TollShare = 0.75f;

    private readonly int stride;
    private readonly Dictionary<double[], AlignedRow> rows = new(ReferenceEqualityComparer.Instance);
    private readonly VectorKnapsack<T> forward;
    private readonly VectorKnapsack<T> backward;
    private readonly Entry[] entries;
    private readonly int[] usable;
    private readonly int[] awake;
    private int usableCount;
    private int awakeCount;

    public VectorPricer(FlowModel model)
    {
        stride = model.Stride;
        forward = new VectorKnapsack<T>(stride);
        backward = new VectorKnapsack<T>(stride);
        usable = new int[model.Links.Length];
        awake = new int[model.Links.Length];
        Capacities = new float[model.Links.Length];
        Costs = new float[model.Links.Length];
        entries =
        [
            .. model.Links.Select((link, index) => new Entry
            {
                From = link.From * stride,
                To = link.To * stride,
                Direction = link.Direction,
                UnitCost = (float)model.UnitCosts[index],
                FlowCosts = RowOf(model.FlowCosts[index]),
                Uppers = RowOf(model.Uppers[index]),
                Stairs = model.Stairs[index],
                MostToll = model.Stairs[index] is UniformStaircase && link.Direction != LinkDirection.Bidirected
                    ? (float)(link.Modules[0].Cost / link.Modules[0].Capacity)
                    : 0,
                IsConvex = model.Stairs[index] is UniformStaircase,
            }),
        ];
    }

    /// <summary>The capacity and cost of the level that each link chose in the last pass.</summary>
    public float[] Capacities { get; }

    public float[] Costs { get; }

    /// <summary>Where set, every pass adds its flows to this record.</summary>
    public FlowRecord? Record { get; set; }

    /// <summary>The work of the last pass.</summary>
    public double Work { get; private set; }

    public void SetDomain(Domain domain)
    {
        usableCount = 0;
        for (var link = 0; link < entries.Length; link++)
        {
            ref var entry = ref entries[link];
            var (lowest, highest) = (domain.Lowest(link), domain.Highest(link));
            entry.MayClose = entry.Stairs.Capacity(lowest) == 0;
            entry.First = entry.MayClose ? lowest + 1 : lowest;
            entry.Last = highest;
            (entry.WasOpen, entry.Margin) = (false, 0);
            Capacities[link] = Costs[link] = 0;
            if (entry.First > highest)
                continue;
            entry.FirstCapacity = (float)entry.Stairs.Capacity(entry.First);
            entry.FirstCost = (float)entry.Stairs.Cost(entry.First);
            usable[usableCount++] = link;
        }
    }

    /// <summary>
    /// Sums the least value of each link, and moves the chosen flows in <paramref name="imbalances"/>. Closed links that are
    /// far from opening sleep, unpriced, until the next pass with <paramref name="wakeAll"/>; the first pass must be one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Price(float* potentials, float* imbalances, bool wakeAll)
    {
        var links = wakeAll ? usable.AsSpan(0, usableCount) : awake.AsSpan(0, awakeCount);
        var (total, stillAwake, bids, knapsacks) = (0.0, 0, 0, 0);
        foreach (var link in links)
        {
            ref var entry = ref entries[link];
            if (entry.MayClose && !entry.WasOpen)
            {
                var gain = entry.Margin * entry.FirstCapacity + FullGain(ref entry, potentials);
                if (gain <= entry.FirstCost)
                {
                    if (wakeAll && gain >= SleepShare * entry.FirstCost)
                        awake[stillAwake++] = link;
                    continue;
                }
            }

            if (wakeAll)
                awake[stillAwake++] = link;
            total += PriceOpen(link, ref entry, potentials, imbalances, TollShare * entry.Margin);
            bids += forward.Count + backward.Count;
            knapsacks++;
        }

        if (wakeAll)
            awakeCount = stillAwake;
        Work = (0.004 + 0.00005 * stride) * links.Length + (0.06 + 0.00007 * stride) * knapsacks + 0.003 * bids;
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float FullGain(ref Entry entry, float* potentials)
    {
        float* from = potentials + entry.From, to = potentials + entry.To, costs = entry.FlowCosts, uppers = entry.Uppers;
        T unit = T.Of(entry.UnitCost + entry.Margin), total = default;
        nint width = stride;
        if (entry.Direction == LinkDirection.Directed)
        {
            for (nint flow = 0; flow < width; flow += T.Count)
                total = T.MultiplyAdd(T.Max(T.Load(from + flow) - T.Load(to + flow) - unit - T.Load(costs + flow), default), T.Load(uppers + flow), total);
            return total.Sum();
        }

        // Costs are not negative, so at most one direction gains.
        for (nint flow = 0; flow < width; flow += T.Count)
        {
            var drop = T.Load(from + flow) - T.Load(to + flow);
            total = T.MultiplyAdd(T.Max(T.Max(drop, default(T) - drop) - unit - T.Load(costs + flow), default), T.Load(uppers + flow), total);
        }

        return total.Sum();
    }

    /// <summary>
    /// Only bids that gain more than a toll are ranked. As long as they fill a capacity, its gain is theirs net of the toll
    /// plus toll * capacity. If they do not fill the best level, the link is priced again without a toll.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float PriceOpen(int link, ref Entry entry, float* potentials, float* imbalances, float toll)
    {
        float* from = potentials + entry.From, to = potentials + entry.To;
        var separate = entry.Direction == LinkDirection.Bidirected;
        forward.Clear();
        backward.Clear();
        forward.Collect(from, to, entry.UnitCost + toll, entry.FlowCosts, entry.Uppers, backward: false);
        if (entry.Direction != LinkDirection.Directed)
            (separate ? backward : forward).Collect(to, from, entry.UnitCost + toll, entry.FlowCosts, entry.Uppers, backward: true);

        var (wanted, fullGain) = (Math.Max(forward.Volume, backward.Volume), forward.FullGain + backward.FullGain);
        var (capacity, cost) = (entry.FirstCapacity, entry.FirstCost);
        float least = entry.MayClose ? 0 : float.MaxValue, previous = float.MaxValue, bestCapacity = 0, bestCost = 0;
        var best = -1;
        for (var level = entry.First; cost - toll * capacity - fullGain < least;)
        {
            var value = cost - toll * capacity - forward.GainAt(capacity) - (separate ? backward.GainAt(capacity) : 0);
            if (value < least)
                (least, best, bestCapacity, bestCost) = (value, level, capacity, cost);
            if (capacity >= wanted || level == entry.Last || (entry.IsConvex && level > 1 && value >= previous))
                break;
            previous = level > 0 ? value : previous;
            level++;
            (capacity, cost) = ((float)entry.Stairs.Capacity(level), (float)entry.Stairs.Cost(level));
        }

        if (toll > 0 && bestCapacity > wanted)
            return PriceOpen(link, ref entry, potentials, imbalances, 0);
        if (entry.MostToll > 0)
            entry.Margin = Math.Min(entry.MostToll, toll + forward.MarginAt(best < 0 ? entry.FirstCapacity : bestCapacity));
        (Capacities[link], Costs[link], entry.WasOpen) = (bestCapacity, bestCost, best >= 0);
        if (best < 0)
            return least;
        var record = Record is null ? null : Record.RowFor(link, best);
        forward.Send(bestCapacity, imbalances + entry.From, imbalances + entry.To, record);
        if (separate)
            backward.Send(bestCapacity, imbalances + entry.From, imbalances + entry.To, record);
        return least;
    }

    private float* RowOf(double[] values) => (rows.TryGetValue(values, out var row) ? row : rows[values] = AlignedRow.Of(values)).Start;

    private struct Entry
    {
        public Staircase Stairs;
        public float* FlowCosts;
        public float* Uppers;
        public int From;
        public int To;
        public float UnitCost;
        public LinkDirection Direction;

        // The allowed levels that have any capacity.
        public int First;
        public int Last;
        public float FirstCapacity;
        public float FirstCost;

        // The unit gain of the last bid that won when the link was last priced. Charging it as a toll bounds the link's gain
        // tightly. It never passes a module's cost per unit, so that no higher level does better net of the toll.
        public float Margin;
        public float MostToll;

        public bool MayClose;
        public bool WasOpen;

        // With one module type, values are convex from level 1 on.
        public bool IsConvex;
    }
}
