using System.Numerics;
using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Ascent;

/// <summary>
/// The continuous knapsack of one channel, in single precision and without sorting. Each bid learns how much volume
/// outranks it; at a capacity it then gets clamp(capacity - volume ahead, 0, its amount). Ranking all pairs is
/// quadratic, but has no branches, and beats a sort for the few dozen bids that a link usually has.
/// </summary>
internal sealed unsafe class VectorKnapsack<T>
    where T : struct, ILanes<T>
{
    private const int MostBidsForPairs = 192;
    private const int MostBuckets = 4096;
    private readonly AlignedRow bucketVolumes = new(MostBuckets);
    private readonly AlignedRow storage;
    private readonly int stride;
    private readonly float* gains;
    private readonly float* amounts;
    private readonly float* ahead;
    private readonly float* keys;

    // A flow's index, plus the stride if it bids for the backward arc.
    private readonly int* tags;
    private bool ranked;
    private int capacitiesTried;

    public VectorKnapsack(int stride)
    {
        this.stride = stride;
        var size = 2 * stride + 2 * FlowModel.RowAlignment;
        storage = new AlignedRow(5 * size);
        gains = storage.Start;
        amounts = gains + size;
        ahead = amounts + size;
        keys = ahead + size;
        tags = (int*)(keys + size);
    }

    public int Count { get; private set; }

    public float Volume { get; private set; }

    public float FullGain { get; private set; }

    public double Work
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Count * (0.0015 + (ranked ? 0.00003 * Math.Min(Count, MostBidsForPairs) : 0))
            + capacitiesTried * (0.008 + 0.0001 * Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear() => (Count, Volume, FullGain, ranked, capacitiesTried) = (0, 0, 0, false, 0);

    /// <summary>Adds the flows that gain on an arc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(float* tail, float* head, float unitCost, float* costs, float* uppers, bool backward)
    {
        var (count, width, firstTag) = (Count, stride, backward ? stride : 0);
        float* gain = gains, amount = amounts;
        var tag = tags;
        T unit = T.Of(unitCost), volume = default, total = default;
        for (var flow = 0; flow < width; flow += T.Count)
        {
            var unitGain = T.Load(tail + flow) - T.Load(head + flow) - unit - T.Load(costs + flow);
            var upper = T.Load(uppers + flow);
            volume = T.AddWhereGreater(volume, upper, unitGain, default);
            total = T.MultiplyAdd(T.Max(unitGain, default), upper, total);
            count += T.Pack(unitGain, upper, T.Indices(firstTag + flow), gain + count, amount + count, (float*)tag + count);
        }

        default(T).Store(gain + count);
        default(T).Store(amount + count);
        Count = count;
        Volume += volume.Sum();
        FullGain += total.Sum();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float GainAt(float capacity)
    {
        if (capacity >= Volume)
            return FullGain;
        if (!ranked)
            Rank();
        capacitiesTried++;
        T room = T.Of(capacity), total = default;
        for (var bid = 0; bid < Count; bid += T.Count)
            total = T.MultiplyAdd(Granted(room, bid), T.Load(gains + bid), total);
        return total.Sum();
    }

    /// <summary>The unit gain of the bid that a capacity cuts short, or zero if all fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float MarginAt(float capacity)
    {
        if (capacity >= Volume)
            return 0;
        if (!ranked)
            Rank();
        T room = T.Of(capacity), margin = default;
        for (var bid = 0; bid < Count; bid += T.Count)
        {
            var started = T.AddWhereGreater(default, T.Load(gains + bid), room, T.Load(ahead + bid));
            margin = T.AddWhereGreater(margin, started, T.Load(ahead + bid) + T.Load(amounts + bid), room);
        }

        return margin.Sum();
    }

    /// <summary>What more capacity would gain: the best unit gain of the bids that are not served in full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float BestLeftOut(float capacity)
    {
        if (capacity >= Volume)
            return 0;
        if (!ranked)
            Rank();
        T room = T.Of(capacity), best = default;
        for (var bid = 0; bid < Count; bid += T.Count)
            best = T.Max(best, T.AddWhereGreater(default, T.Load(gains + bid), T.Load(ahead + bid) + T.Load(amounts + bid), room));
        return Highest(best, 0);
    }

    /// <summary>Moves what each bid gets of a capacity from one node's imbalance to the other's. Only <see cref="AddSent"/> may follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(float capacity, float* from, float* to)
    {
        if (capacity < Volume)
        {
            if (!ranked)
                Rank();
            for (var bid = 0; bid < Count; bid += T.Count)
                Granted(T.Of(capacity), bid).Store(amounts + bid);
        }

        var (count, width) = (Count, stride);
        var tag = tags;
        var amount = amounts;
        var index = 0;
        for (; index < count && tag[index] < width; index++)
        {
            from[tag[index]] -= amount[index];
            to[tag[index]] += amount[index];
        }

        for (; index < count; index++)
        {
            to[tag[index] - width] -= amount[index];
            from[tag[index] - width] += amount[index];
        }
    }

    /// <summary>Adds what was sent, weighted, to a row of the forward arc's flows and then the backward arc's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSent(float* flows, float weight)
    {
        for (var bid = 0; bid < Count; bid++)
            flows[tags[bid]] += weight * amounts[bid];
    }

    /// <summary>The highest of the lanes and a floor. It uses the buckets as scratch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Highest(T lanes, float floor)
    {
        lanes.Store(bucketVolumes.Start);
        for (var lane = 0; lane < T.Count; lane++)
            floor = float.MaxNative(floor, bucketVolumes.Start[lane]);
        return floor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Granted(T room, int bid) => T.Min(T.Max(room - T.Load(ahead + bid), default), T.Load(amounts + bid));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank()
    {
        ranked = true;
        var count = Count;
        if (count > MostBidsForPairs)
        {
            RankByBuckets();
            return;
        }

        // A bid's position replaces the last bits of its gain, which breaks every tie.
        float* key = keys, amount = amounts;
        var leadingBits = T.Of(BitConverter.Int32BitsToSingle(-(int)BitOperations.RoundUpToPowerOf2((uint)count)));
        for (var bid = 0; bid < count; bid += T.Count)
            ((T.Load(gains + bid) & leadingBits) | T.Indices(bid)).Store(key + bid);
        for (var bid = 0; bid < count; bid += T.Count)
        {
            // Four sums hide the latency of adding. Rivals past the end have no amount.
            T own = T.Load(key + bid), first = default, second = default, third = default, fourth = default;
            for (nint rival = 0; rival < count; rival += 4)
            {
                first = T.AddWhereGreater(first, T.Of(amount[rival]), T.Of(key[rival]), own);
                second = T.AddWhereGreater(second, T.Of(amount[rival + 1]), T.Of(key[rival + 1]), own);
                third = T.AddWhereGreater(third, T.Of(amount[rival + 2]), T.Of(key[rival + 2]), own);
                fourth = T.AddWhereGreater(fourth, T.Of(amount[rival + 3]), T.Of(key[rival + 3]), own);
            }

            (first + second + (third + fourth)).Store(ahead + bid);
        }
    }

    /// <summary>Ranks in linear time, by treating gains that fall into one of many narrow buckets as equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RankByBuckets()
    {
        var (count, buckets) = (Count, Math.Min(MostBuckets, 2 * Count));
        float* gain = gains, amount = amounts, before = ahead, volumes = bucketVolumes.Start;
        var bucketOf = (int*)keys;
        T peaks = default;
        for (var bid = 0; bid < count; bid += T.Count)
            peaks = T.Max(peaks, T.Load(gain + bid));
        var peak = Highest(peaks, 1e-30f);
        new Span<float>(volumes, buckets).Clear();
        var (scale, volume) = ((buckets - 1) / peak, 0f);
        for (var bid = 0; bid < count; bid++)
            volumes[bucketOf[bid] = (int)Math.Min((uint)float.ConvertToIntegerNative<int>(gain[bid] * scale), (uint)buckets - 1)] += amount[bid];
        for (var bucket = buckets - 1; bucket >= 0; bucket--)
            (volumes[bucket], volume) = (volume, volume + volumes[bucket]);
        for (var bid = 0; bid < count; bid++)
            volumes[bucketOf[bid]] = (before[bid] = volumes[bucketOf[bid]]) + amount[bid];
    }
}
