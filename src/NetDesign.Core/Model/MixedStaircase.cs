namespace NetDesign;

/// <summary>The staircase of several module types: the mixes for which no cheaper mix has as much capacity.</summary>
internal sealed class MixedStaircase : Staircase
{
    private readonly List<Mix> levels;
    private readonly int moduleTypes;
    private readonly double setupCost;

    private MixedStaircase(List<Mix> levels, Link link) =>
        (this.levels, moduleTypes, setupCost) = (levels, link.Modules.Count, link.SetupCost);

    public override int Top => levels.Count - 1;

    /// <summary>
    /// Visits mixes in order of cost and extends each by one module. A mix is dropped when an earlier one has as
    /// much capacity and, where the number of modules is limited, no more modules.
    /// </summary>
    public static MixedStaircase? TryList(Link link, double needed, ref int mixesLeft)
    {
        var (levels, moduleTypes) = (new List<Mix>(), link.Modules.Count);
        var smallest = link.Modules.Select(module => module.Capacity).Where(capacity => capacity > 0)
            .DefaultIfEmpty(double.MaxValue).Min();
        var limited = link.MaxModules < Math.Ceiling(needed / smallest);
        var records = new CapacityRecords();
        var queue = new PriorityQueue<Mix, (double Cost, double LessCapacity)>();
        queue.Enqueue(new Mix(link.ExistingCapacity, 0, 0, -1, null), default);
        while (queue.TryDequeue(out var mix, out _))
        {
            if (!records.Beat(limited ? mix.Count : 0, mix.Capacity))
                continue;
            if (levels.Count == 0 || Exceeds(mix.Capacity, levels[^1].Capacity))
                levels.Add(mix);
            if (mix.Capacity >= needed)
                break;
            if (limited && mix.Count == link.MaxModules)
                continue;
            mixesLeft -= moduleTypes;
            if (mixesLeft < 0 || levels.Count > Limits.ListedLevels)
                return null;
            for (var type = 0; type < moduleTypes; type++)
            {
                var (capacity, cost) = link.Modules[type];
                var next = new Mix(mix.Capacity + capacity, mix.Cost + cost, mix.Count + 1, type, mix);
                queue.Enqueue(next, (next.Cost, -next.Capacity));
            }
        }

        return new MixedStaircase(levels, link);
    }

    public override double Installed(int level) => levels[level].Capacity;

    public override double Cost(int level) => level == 0 ? 0 : setupCost + levels[level].Cost;

    public override int[] ModuleCounts(int level) => levels[level].Counts(moduleTypes);
}
