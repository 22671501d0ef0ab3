namespace NetDesign.Relaxation;

/// <summary>A flow that would gain by using an arc: how much of it may, and what a unit gains.</summary>
internal readonly record struct Bid(int Arc, int Flow, double Amount, double Gain);

/// <summary>A continuous knapsack in double precision, filled by selection: bids are ordered only as far as a capacity needs.</summary>
internal sealed class PlainKnapsack(int size)
{
    private readonly Bid[] bids = new Bid[size];

    // Ends of the parts that partitioning has left. No bid before an end gains less than a bid after it.
    private readonly Stack<int> ends = new();
    private int count;
    private int filled;
    private double filledVolume;
    private double filledGain;

    // Once a capacity has fallen, all bids are sorted, and these hold the volume and the gain of those before each.
    private double[] volumesBefore = [], gainsBefore = [];
    private bool isSorted;

    public double Volume { get; private set; }

    public double FullGain { get; private set; }

    public void Clear()
    {
        (count, filled, filledVolume, filledGain, Volume, FullGain) = (0, 0, 0, 0, 0, 0);
        isSorted = false;
        ends.Clear();
    }

    public void Add(Bid bid)
    {
        bids[count++] = bid;
        Volume += bid.Amount;
        FullGain += bid.Amount * bid.Gain;
    }

    /// <summary>The most gain within a capacity. It is quickest while capacities do not fall.</summary>
    public double GainAt(double capacity)
    {
        if (capacity >= Volume)
            return FullGain;
        if (capacity <= 0)
            return 0;
        if (isSorted || capacity < filledVolume)
            return SortedGainAt(capacity);
        while (filled < count)
        {
            var end = ends.Count > 0 ? ends.Peek() : count;
            double volume = 0, gain = 0;
            foreach (ref readonly var bid in bids.AsSpan(filled, end - filled))
                (volume, gain) = (volume + bid.Amount, gain + bid.Amount * bid.Gain);
            if (filledVolume + volume <= capacity)
            {
                (filled, filledVolume, filledGain) = (end, filledVolume + volume, filledGain + gain);
                ends.TryPop(out _);
            }
            else if (end - filled == 1)
            {
                return filledGain + (capacity - filledVolume) * bids[filled].Gain;
            }
            else
            {
                ends.Push(Partition(filled, end));
            }
        }

        return filledGain;
    }

    public void AddWinners(double capacity, List<Bid> winners)
    {
        (filled, filledVolume, filledGain, isSorted) = (0, 0, 0, false);
        ends.Clear();
        GainAt(capacity);
        winners.AddRange(bids.AsSpan(0, capacity >= Volume ? count : filledVolume < capacity ? Math.Min(count, filled + 1) : filled));
    }

    private double SortedGainAt(double capacity)
    {
        if (!isSorted)
            Sort();
        var found = Array.BinarySearch(volumesBefore, 0, count, capacity);
        var last = found >= 0 ? found : ~found - 1;
        return gainsBefore[last] + (capacity - volumesBefore[last]) * bids[last].Gain;
    }

    private void Sort()
    {
        if (volumesBefore.Length == 0)
            (volumesBefore, gainsBefore) = (new double[size + 1], new double[size + 1]);
        bids.AsSpan(0, count).Sort((one, other) => other.Gain.CompareTo(one.Gain));
        for (var bid = 0; bid < count; bid++)
        {
            volumesBefore[bid + 1] = volumesBefore[bid] + bids[bid].Amount;
            gainsBefore[bid + 1] = gainsBefore[bid] + bids[bid].Amount * bids[bid].Gain;
        }

        isSorted = true;
    }

    /// <summary>Moves the better bids of a part to its front, and returns where the others start. Neither side is empty.</summary>
    private int Partition(int start, int end)
    {
        var pivot = bids[(start + end - 1) / 2].Gain;
        for (int left = start - 1, right = end; ;)
        {
            while (bids[++left].Gain > pivot)
            {
            }

            while (bids[--right].Gain < pivot)
            {
            }

            if (left >= right)
                return right + 1;
            (bids[left], bids[right]) = (bids[right], bids[left]);
        }
    }
}
