namespace NetDesign;

/// <summary>
/// A long staircase of several module types, as a formula. Past a listed start, each level is the one a period below it
/// with one more of the best-priced module.
/// </summary>
/// <remarks>
/// Let f(c) be the least cost of a capacity c. Above all that the limited types can give, a mix holds a type i without a
/// limit, so f(c) is the least of f(c - size i) + cost i. If f(c) = f(c - best size) + best cost holds there over a stretch as
/// long as the largest module, it therefore holds for ever.
/// </remarks>
internal sealed class RepeatingStaircase : Staircase
{
    private readonly Link link;
    private readonly Staircase listed;
    private readonly (double Capacity, double Cost, int Listed)[] start;
    private readonly int bestType, period;
    private readonly double bestCapacity, bestCost;

    private RepeatingStaircase(Link link, Staircase listed, (double, double, int)[] start, int bestType, int period, double needed)
    {
        (this.link, this.listed, this.start, this.bestType, this.period) = (link, listed, start, bestType, period);
        (bestCapacity, bestCost) = link.Modules[bestType];
        Top = FirstWhere(0, Limits.Levels, level => Installed(level) >= needed);
        if (Top > Limits.Levels)
            throw TooManyLevels(link);
    }

    public override int Top { get; }

    /// <summary>The listed sums err, and so may the choice between two mixes whose costs differ by no more than that.</summary>
    public override double CostRounding => 2 * TieShare(listed);

    /// <summary>
    /// Null where the staircase is not much longer than its start, or where a limit on the number of all modules shapes it.
    /// </summary>
    public static RepeatingStaircase? Find(Link link, double needed, ref int mixesLeft)
    {
        var types = link.Modules.Index().Where(type => type.Item.Capacity > 0).ToList();
        var limited = types.FindAll(type => type.Item.MaxCount * type.Item.Capacity < needed);
        var largest = types.Select(type => type.Item.Capacity).DefaultIfEmpty().Max();
        if (limited.Count == types.Count || link.ExistingCapacity + link.MaxModules * largest < needed)
            return null;

        // Among equal prices the smallest module gives the shortest period, but free levels are made of the largest.
        var (bestType, best) = types.Except(limited).MinBy(
            type => (type.Item.Cost / type.Item.Capacity, type.Item.Cost > 0 ? type.Item.Capacity : -type.Item.Capacity));
        var unlimitedFrom = link.ExistingCapacity + limited.Sum(type => type.Item.MaxCount!.Value * type.Item.Capacity);
        for (var reach = 4 * largest; unlimitedFrom + 2 * reach < needed; reach *= 2)
        {
            if (List(link with { MaxModules = null, SetupCost = 0 }, unlimitedFrom + reach, ref mixesLeft) is not { } listed)
                return null;
            var start = WithoutTies(listed);
            if (PeriodOf(start, best, unlimitedFrom, largest, TieShare(listed)) is not { } period)
                continue;
            var stairs = new RepeatingStaircase(link, listed, start, bestType, period, needed);
            return stairs.KeepsMaxModules() ? stairs : null;
        }

        return null;
    }

    public override double Installed(int level)
    {
        var (own, periods) = Locate(level);
        return start[own].Capacity + periods * bestCapacity;
    }

    public override double Cost(int level)
    {
        var (own, periods) = Locate(level);
        return level == 0 ? 0 : link.SetupCost + (start[own].Cost + periods * bestCost);
    }

    public override int[] ModuleCounts(int level)
    {
        var (own, periods) = Locate(level);
        var counts = listed.ModuleCounts(start[own].Listed);
        counts[bestType] += periods;
        return counts;
    }

    /// <summary>
    /// Whether listing all levels would surely number them as the formula does. A listing adds up module after module, so
    /// where sums are rounded, the rounding decides between mixes that tie, and moves the capacities.
    /// </summary>
    public bool MatchesListing()
    {
        if (!AreExact(link.Modules.Select(module => module.Capacity).Append(link.ExistingCapacity), Installed(Top)))
            return false;
        if (AreExact(link.Modules.Select(module => module.Cost), Cost(Top)))
            return true;
        if (listed is not MixedStaircase || start.Length < listed.Top)
            return false;

        // A listing meets no mixes but a level with one more module. None may nearly tie with a level of another capacity.
        var noise = 4 * (Tolerances.Roundoff * Top + TieShare(listed)) * Cost(Top);
        return Enumerable.Range(0, start.Length).All(level => link.Modules.All(module =>
        {
            var (capacity, cost) = (Installed(level) + module.Capacity, (level == 0 ? link.SetupCost : Cost(level)) + module.Cost);
            var larger = FirstWhere(1, Top, other => Installed(other) > capacity);
            return module.Capacity == 0 || Math.Abs(Cost(larger) - cost) > noise;
        }));
    }

    protected override (int Low, int High) Around(double installed)
    {
        var periods = Math.Floor((installed - start[^1].Capacity) / bestCapacity);
        var below = (int)Math.Clamp(start.Length - 1 + periods * period, 0, Top);
        return periods < 0 ? (0, start.Length - 1) : (below, below + period);
    }

    protected override CostHull MakeHull()
    {
        var price = bestCost / bestCapacity;
        var corner = Enumerable.Range(start.Length - period, period).MinBy(level => Cost(level) - price * Installed(level));
        return new CostHull(this, corner, period);
    }

    private static double TieShare(Staircase listed) => Tolerances.Rounding + 2 * listed.CostRounding;

    /// <summary>Whether all sums of the values up to a size are free of rounding, and differ by more than any tolerance.</summary>
    private bool AreExact(IEnumerable<double> values, double size) =>
        size == 0 || values.All(value => double.IsInteger(Math.ScaleB(value, -Math.ILogB(4 * size * TieShare(listed)))));

    /// <summary>
    /// The listed levels, less those that are cheaper than the next only by rounding. The top is left out too, since it was
    /// chosen only to reach the listing's end.
    /// </summary>
    private static (double Capacity, double Cost, int Listed)[] WithoutTies(Staircase listed) =>
    [
        .. from level in Enumerable.Range(0, listed.Top)
           let cost = listed.Cost(level)
           let next = listed.Cost(level + 1)
           where level == 0 || next == 0 || next > cost * (1 + TieShare(listed))
           select (listed.Installed(level), cost, level),
    ];

    /// <summary>The number of levels after which the end of a listing repeats, if it does so for long enough.</summary>
    private static int? PeriodOf(
        (double Capacity, double Cost, int Listed)[] levels, ModuleType best, double unlimitedFrom, double largest, double tie)
    {
        var last = levels.Length - 1;
        var period = last - Array.FindLastIndex(levels, level => IsNear(level.Capacity + best.Capacity, levels[last].Capacity));
        for (var level = last; period > 0 && level > period && levels[level - period].Capacity > unlimitedFrom; level--)
        {
            var (own, earlier) = (levels[level], levels[level - period]);
            if (!IsNear(earlier.Capacity + best.Capacity, own.Capacity) || !IsNear(earlier.Cost + best.Cost, own.Cost))
                return null;
            if (levels[last].Capacity - own.Capacity >= largest)
                return period;
        }

        return null;

        bool IsNear(double one, double other) => Math.Abs(one - other) <= tie * other;
    }

    /// <summary>Counts rise from one period to the next, so only the start and the last period can break the limit.</summary>
    private bool KeepsMaxModules() => link.MaxModules is not { } most
        || Enumerable.Range(0, start.Length).Concat(Enumerable.Range(Top - period + 1, period))
            .All(level => ModuleCounts(level).Sum() <= most);

    /// <summary>The level of the start that a level repeats, and how many periods lie between them.</summary>
    private (int Level, int Periods) Locate(int level)
    {
        var periods = level < start.Length ? 0 : (level - start.Length) / period + 1;
        return (level - periods * period, periods);
    }
}
