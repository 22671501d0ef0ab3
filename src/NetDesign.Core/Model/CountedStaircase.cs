namespace NetDesign;

/// <summary>The staircase of several module types, where some type has a limit of its own.</summary>
internal sealed class CountedStaircase : Staircase
{
    private readonly List<Mix> levels;
    private readonly int moduleTypes;
    private readonly double setupCost;

    private CountedStaircase(List<Mix> levels, Link link) =>
        (this.levels, moduleTypes, setupCost) = (levels, link.Modules.Count, link.SetupCost);

    public override int Top => levels.Count - 1;

    /// <summary>
    /// A bounded knapsack. Each type is offered in batches of 1, 2, 4 and so on, which add up to any count within its limit.
    /// After each batch, only the mixes that no other beats are kept.
    /// </summary>
    public static CountedStaircase? TryList(Link link, double needed, ref int mixesLeft)
    {
        var nothing = new Mix(link.ExistingCapacity, 0, 0, -1, null);
        var most = link.MaxModules ?? int.MaxValue;
        List<Mix> mixes = [nothing];
        foreach (var (type, module) in link.Modules.Index().Where(offer => offer.Item.Capacity > 0))
        {
            var useful = Math.Ceiling(Math.Max(0, needed - link.ExistingCapacity) / module.Capacity);
            var left = Math.Min(useful, Math.Min(most, module.MaxCount ?? double.PositiveInfinity));
            if (left > Limits.Levels)
                return null;
            for (var batch = 1; left > 0; left -= batch, batch = (int)Math.Min(left, 2 * batch))
            {
                if ((mixesLeft -= mixes.Count) < 0 || mixes.Count > Limits.ListedLevels)
                    return null;
                var larger = mixes.Where(mix => mix.Count + batch <= most && mix.Capacity < needed).Select(mix => new Mix(
                    mix.Capacity + batch * module.Capacity, mix.Cost + batch * module.Cost, mix.Count + batch, type, mix));
                mixes = Unbeaten(mixes.Concat(larger), needed, counting: link.MaxModules is not null);
            }
        }

        // Buying nothing stays a level even where free modules beat it, because it saves the setup cost.
        var bought = Unbeaten(mixes, needed, counting: false).Where(mix => Exceeds(mix.Capacity, nothing.Capacity));
        return new CountedStaircase([nothing, .. bought], link);
    }

    public override double Installed(int level) => levels[level].Capacity;

    public override double Cost(int level) => level == 0 ? 0 : setupCost + levels[level].Cost;

    public override int[] ModuleCounts(int level) => levels[level].Counts(moduleTypes);

    /// <summary>
    /// In order of cost, the mixes that give more useful capacity than any cheaper one with no more modules.
    /// </summary>
    private static List<Mix> Unbeaten(IEnumerable<Mix> mixes, double needed, bool counting)
    {
        var kept = new List<Mix>();
        var records = new CapacityRecords();
        foreach (var mix in mixes.OrderBy(mix => (mix.Cost, -mix.Capacity, mix.Count)))
        {
            if (records.Beat(counting ? mix.Count : 0, Math.Min(mix.Capacity, needed)))
                kept.Add(mix);
        }

        return kept;
    }
}
