using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Ascent;

/// <summary>
/// Prices links by ranking their bids, which is quick where flow is costly and few commodities bid. It allocates nothing.
/// </summary>
internal sealed unsafe class VectorPricer<T> : IPassPricer<T>
    where T : struct, ILanes<T>
{
    /// <summary>A closed link sleeps while it would lose more than this share of its first level's cost by opening.</summary>
    private const float SleepLoss = 0.05f;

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
    private bool isFullPass;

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
                PlainCosts = RowOf(model.FlowCosts[index]),
                Uppers = RowOf(model.Uppers[index]),
                Stairs = model.Stairs[index],
                MostToll = model.Stairs[index] is UniformStaircase && link.Direction != LinkDirection.Bidirected
                    ? (float)(link.Modules[0].Cost / link.Modules[0].Capacity)
                    : 0,
                IsConvex = model.Stairs[index] is UniformStaircase,
            }),
        ];
    }

    public float[] Capacities { get; }

    public float[] Costs { get; }

    public AscentRecord? Record { get; set; }

    public AscentCuts<T>? Cuts { get; set; }

    /// <summary>Ranking is exact, so this pricer has no use for it.</summary>
    public double Tolerance { get; set; }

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
            var far = LevelOutline.FarCorners(entry.Stairs, entry.First, highest, Cuts?.LastTabled(link) ?? 0);
            (entry.FarCorners, entry.Highest) = (far.GetValueOrDefault(), highest);
            entry.Last = far is null ? highest : entry.Stairs.Hull[entry.FarCorners.First];
            (entry.WasOpen, entry.Margin) = (false, 0);
            var net = Cuts is null ? null : Cuts.Flows.NetCosts(link);
            entry.ForwardCosts = net is null ? entry.PlainCosts : net;
            entry.BackwardCosts = net is null ? entry.PlainCosts : net + stride;
            Capacities[link] = Costs[link] = 0;
            if (entry.First > highest)
                continue;
            entry.FirstCapacity = (float)entry.Stairs.Capacity(entry.First);
            entry.FirstCost = (float)entry.Stairs.Cost(entry.First);
            usable[usableCount++] = link;
        }
    }

    /// <summary>
    /// Between full passes, the values of one module type are taken as convex, which cuts may spoil by rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Price(float* potentials, float* imbalances, bool wakeAll)
    {
        isFullPass = wakeAll;
        var links = wakeAll ? usable.AsSpan(0, usableCount) : awake.AsSpan(0, awakeCount);
        var (total, stillAwake) = (Cuts?.BeginPass() ?? 0, 0);
        Work = (0.004 + 0.00005 * stride) * links.Length;
        foreach (var link in links)
        {
            ref var entry = ref entries[link];
            if (entry.MayClose && !entry.WasOpen)
            {
                var gain = entry.Margin * entry.FirstCapacity + FullGain(ref entry, potentials);
                var loss = (Cuts is null ? entry.FirstCost : LeastNetCost(link, ref entry)) - gain;
                if (loss >= 0)
                {
                    if (wakeAll && loss <= SleepLoss * entry.FirstCost)
                        awake[stillAwake++] = link;
                    continue;
                }
            }

            if (wakeAll)
                awake[stillAwake++] = link;
            total += PriceOpen(link, ref entry, potentials, imbalances, TollShare * entry.Margin);
        }

        if (wakeAll)
            awakeCount = stillAwake;
        Cuts?.EndPass();
        Work += Cuts?.Work ?? 0;
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float LeastNetCost(int link, ref Entry entry)
    {
        // Where the rebate still grows among the far levels, only pricing them can tell.
        if (entry.Highest > entry.Last && Cuts!.RebateChange(link, entry.Last, entry.Last + 1) > 0)
            return float.MinValue;
        var (least, stopsAtRise) = (float.MaxValue, entry.IsConvex && !isFullPass);
        var last = Math.Min(entry.Last, Math.Max(entry.First, Cuts!.SteadyFrom(link)));
        for (var first = entry.First; first <= last; first += T.Count)
        {
            var net = Cuts.NetCosts(link, first);
            for (int lane = 0, lanes = Math.Min(T.Count, last - first + 1); lane < lanes; lane++)
            {
                if (stopsAtRise && net[lane] >= least)
                    return least;
                least = float.MinNative(least, net[lane]);
            }
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float FullGain(ref Entry entry, float* potentials)
    {
        float* from = potentials + entry.From, to = potentials + entry.To, costs = entry.ForwardCosts, uppers = entry.Uppers;
        T unit = T.Of(entry.UnitCost + entry.Margin), total = default;
        nint width = stride;
        if (entry.Direction == LinkDirection.Directed)
            return ArcGain(from, to, unit, costs, uppers);
        if (costs != entry.BackwardCosts)
            return ArcGain(from, to, unit, costs, uppers) + ArcGain(to, from, unit, entry.BackwardCosts, uppers);

        // Without rebates costs are not negative, so at most one direction gains.
        for (nint flow = 0; flow < width; flow += T.Count)
        {
            var drop = T.Load(from + flow) - T.Load(to + flow);
            total = T.MultiplyAdd(
                T.Max(T.Max(drop, default(T) - drop) - unit - T.Load(costs + flow), default), T.Load(uppers + flow), total);
        }

        return total.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float ArcGain(float* tail, float* head, T unit, float* costs, float* uppers)
    {
        T total = default;
        for (nint flow = 0, width = stride; flow < width; flow += T.Count)
            total = T.MultiplyAdd(T.Max(T.Load(tail + flow) - T.Load(head + flow) - unit - T.Load(costs + flow), default), T.Load(uppers + flow), total);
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
        forward.Collect(from, to, entry.UnitCost + toll, entry.ForwardCosts, entry.Uppers, backward: false);
        if (entry.Direction != LinkDirection.Directed)
            (separate ? backward : forward)
                .Collect(to, from, entry.UnitCost + toll, entry.BackwardCosts, entry.Uppers, backward: true);

        // Without cuts, no level from 1 to a corner does better than it while the gain still rises faster than the hull.
        var isFar = entry.Highest > entry.Last && PaysToPass(link, entry.Stairs, entry.FarCorners.First, toll);
        var (least, best) = Cuts is null
            ? ChooseLevel(ref entry, isFar ? entry.First : entry.Last, toll)
            : ChooseRebatedLevel(link, ref entry);
        if (isFar && ChooseFar(link, ref entry, toll) is var other && other.Value < least)
            (least, best) = other;
        var capacity = best < 0 ? 0 : best == entry.First ? entry.FirstCapacity : (float)entry.Stairs.Capacity(best);
        Work += 0.06 + 0.00007 * stride + forward.Work + backward.Work;
        if (toll > 0 && capacity > forward.Volume)
            return PriceOpen(link, ref entry, potentials, imbalances, 0);
        if (entry.MostToll > 0 && Cuts is null)
            entry.Margin = Math.Min(entry.MostToll, toll + forward.MarginAt(best < 0 ? entry.FirstCapacity : capacity));
        (Capacities[link], entry.WasOpen) = (capacity, best >= 0);
        Costs[link] = best < 0 ? 0 : best == entry.First ? entry.FirstCost : (float)entry.Stairs.Cost(best);
        if (best < 0)
            return least;
        forward.Send(capacity, imbalances + entry.From, imbalances + entry.To);
        if (separate)
            backward.Send(capacity, imbalances + entry.From, imbalances + entry.To);
        if (Cuts is not null)
        {
            Cuts.Choose(link, best);
            AddSent(Cuts.Flows.Sent(link), 1);
        }

        if (Record is not null)
            AddSent(Record.Note(link, best), (float)Record.Emphasis);
        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSent(float* flows, float weight)
    {
        if (flows is null)
            return;
        forward.AddSent(flows, weight);
        if (backward.Count > 0)
            backward.AddSent(flows, weight);
    }

    /// <summary>
    /// The least value and its level, which is -1 if the link closes. Costs rise with the level, which ends the scan
    /// early.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (float Value, int Level) ChooseLevel(ref Entry entry, int last, float toll)
    {
        var (wanted, fullGain) = (float.MaxNative(forward.Volume, backward.Volume), forward.FullGain + backward.FullGain);
        var (capacity, cost) = (entry.FirstCapacity, entry.FirstCost);
        var (least, best, previous) = (entry.MayClose ? 0 : float.MaxValue, -1, float.MaxValue);
        for (var level = entry.First; cost - toll * capacity - fullGain < least;)
        {
            var value = cost - toll * capacity - GainAt(capacity);
            if (value < least)
                (least, best) = (value, level);
            if (capacity >= wanted || level == last || (entry.IsConvex && value >= previous))
                break;
            previous = level > 0 ? value : previous;
            level++;
            (capacity, cost) = ((float)entry.Stairs.Capacity(level), (float)entry.Stairs.Cost(level));
        }

        return (least, best);
    }

    /// <summary>The same where cuts have rebated the costs, which may then fall with the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float Value, int Level) ChooseRebatedLevel(int link, ref Entry entry)
    {
        var (fullGain, stopsAtRise) = (forward.FullGain + backward.FullGain, entry.IsConvex && !isFullPass);
        var (least, best, previous) = (entry.MayClose ? 0 : float.MaxValue, -1, float.MaxValue);
        var (level, lane, steady) = (entry.First, 0, Cuts!.SteadyFrom(link));
        for (var net = Cuts.NetCosts(link, level); level <= entry.Last; level++, lane++)
        {
            if (lane == T.Count)
            {
                net = Cuts.NetCosts(link, level);
                lane = 0;
            }

            // A level that loses even with the full gain needs no knapsack, nor do those above it once net costs only rise.
            if (level >= steady && net[lane] - fullGain >= least)
                break;
            var rival = stopsAtRise ? previous : least;
            var value = net[lane] - fullGain < rival ? net[lane] - GainAt((float)entry.Stairs.Capacity(level)) : rival;
            if (stopsAtRise && value >= previous)
                break;
            if (value < least)
                (least, best) = (value, level);
            previous = level > 0 ? value : previous;
        }

        Work += 0.0015 * (level - entry.First + 1);
        return (least, best);
    }

    /// <summary>The best of the far levels. It lies between the last corner that it pays to pass and the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float Value, int Level) ChooseFar(int link, ref Entry entry, float toll)
    {
        var (stairs, low, high) = (entry.Stairs, entry.FarCorners.First, entry.FarCorners.Last - 1);
        while (low < high)
        {
            var middle = (low + high + 1) >>> 1;
            (low, high) = PaysToPass(link, stairs, middle, toll) ? (middle, high) : (low, middle - 1);
            Work += 0.03 + 0.0001 * (forward.Count + backward.Count);
        }

        var best = (Value: float.MaxValue, Level: -1);
        var last = low + 1 < entry.FarCorners.Last ? stairs.Hull[low + 1] : entry.Highest;
        for (var level = stairs.Hull[low]; level <= last; level++)
        {
            var capacity = (float)stairs.Capacity(level);
            if (NetCost(link, stairs, level) - toll * capacity - GainAt(capacity) is var value && value < best.Value)
                best = (value, level);
        }

        return best;
    }

    /// <summary>Whether the gain just above a corner rises faster than the net cost does from there to the next.</summary>
    private bool PaysToPass(int link, Staircase stairs, int corner, float toll)
    {
        var (level, next) = (stairs.Hull[corner], stairs.Hull[corner + 1]);
        var capacity = stairs.Capacity(level);
        var rise = stairs.Cost(next) - stairs.Cost(level) - (Cuts?.RebateChange(link, level, next) ?? 0);
        var margin = forward.BestLeftOut((float)capacity) + backward.BestLeftOut((float)capacity);
        return (margin + toll) * (stairs.Capacity(next) - capacity) > rise;
    }

    private float NetCost(int link, Staircase stairs, int level) =>
        Cuts is null ? (float)stairs.Cost(level) : *Cuts.NetCosts(link, level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float GainAt(float capacity) => forward.GainAt(capacity) + (backward.Count > 0 ? backward.GainAt(capacity) : 0);

    private float* RowOf(double[] values) =>
        (rows.TryGetValue(values, out var row) ? row : rows[values] = AlignedRow.Of(values)).Start;

    private struct Entry
    {
        public Staircase Stairs;

        // The flows' costs as the model has them, and for each arc net of the cuts' prices.
        public float* PlainCosts;
        public float* ForwardCosts;
        public float* BackwardCosts;

        public float* Uppers;
        public int From;
        public int To;
        public float UnitCost;
        public LinkDirection Direction;

        // The allowed levels that have any capacity. In a wide range, those above the last are found by the hull's corners.
        public int First;
        public int Last;
        public int Highest;
        public (int First, int Last) FarCorners;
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
