namespace NetDesign;

/// <summary>
/// The levels that a link offers. Level 0 buys nothing; capacity rises and cost never falls from one level to the
/// next. The top level is the first that carries all demand, or the most that can be bought.
/// </summary>
internal abstract class Staircase
{
    private double utilisation = 1;

    public abstract int Top { get; }

    /// <summary>
    /// The first level with the link's minimum capacity, or one above the top if none has it. No design uses a lower
    /// one.
    /// </summary>
    public int Lowest { get; private set; }

    /// <summary>The share by which rounding may move a level's cost. A listing adds up its modules one by one.</summary>
    public virtual double CostRounding => Tolerances.Roundoff * Top;

    /// <summary>It is worked out when first needed, and only for a staircase that has a level above 0.</summary>
    public CostHull Hull => field ??= MakeHull();

    /// <summary>The load that a level may carry: what it installs, times the most utilisation.</summary>
    public double Capacity(int level) => utilisation * Installed(level);

    /// <summary>Existing and bought capacity together.</summary>
    public abstract double Installed(int level);

    public abstract double Cost(int level);

    /// <summary>How many of each of the link's module types a level buys.</summary>
    public abstract int[] ModuleCounts(int level);

    /// <summary>The lowest allowed level that carries <paramref name="load"/>, or one above the top if none does.</summary>
    public int LevelFor(double load)
    {
        var (low, high) = Around(load / utilisation);
        low = low > Lowest && low <= Top && !Tolerances.Fits(load, Capacity(low - 1)) ? low : Lowest;
        high = high >= low && high <= Top && Tolerances.Fits(load, Capacity(high)) ? high : Top + 1;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (Tolerances.Fits(load, Capacity(middle)))
                high = middle;
            else
                low = middle + 1;
        }

        return low;
    }

    public static Staircase[] ForAll(IReadOnlyList<Link> links, double totalDemand, double utilisation = 1)
    {
        var staircases = StaircaseBuilder.Build(links, link => Math.Max(totalDemand / utilisation, link.MinCapacity));
        foreach (var (link, stairs) in links.Zip(staircases))
        {
            stairs.Lowest = FirstWhere(0, stairs.Top, level => link.IsSatisfiedBy(stairs.Installed(level)));
            stairs.utilisation = utilisation;
        }

        return staircases;
    }

    /// <summary>Lists every level up to a capacity. Null if that passes the limits on listings.</summary>
    public static Staircase? List(Link link, double needed, ref int mixesLeft) => StaircaseBuilder.HasCounts(link)
        ? CountedStaircase.TryList(link, needed, ref mixesLeft)
        : MixedStaircase.TryList(link, needed, ref mixesLeft);

    /// <summary>The first of some levels from which a condition holds, or one above the last if it never does.</summary>
    public static int FirstWhere(int first, int last, Func<int, bool> holds)
    {
        for (last++; first < last;)
        {
            var middle = (first + last) >>> 1;
            (first, last) = holds(middle) ? (first, middle) : (middle + 1, last);
        }

        return first;
    }

    /// <summary>A guess at two levels that enclose the first with this much installed. A wrong one only costs time.</summary>
    protected virtual (int Low, int High) Around(double installed) => (0, -1);

    protected virtual CostHull MakeHull() => new(this, Top, 1);

    protected static InputException TooManyLevels(Link link) => new(FormattableString.Invariant(
        $"link '{link.Id}' has too many capacity levels (the limit is {Limits.Levels:N0}); use larger modules or limit their number"));

    protected static bool Exceeds(double capacity, double other) => capacity > other * (1 + Tolerances.Rounding);

    /// <summary>
    /// Some modules: those of <paramref name="Rest"/>, and as many of <paramref name="LastType"/> as make up the count.
    /// </summary>
    protected sealed record Mix(double Capacity, double Cost, int Count, int LastType, Mix? Rest)
    {
        public int[] Counts(int moduleTypes)
        {
            var counts = new int[moduleTypes];
            for (var mix = this; mix.Rest is not null; mix = mix.Rest)
                counts[mix.LastType] += mix.Count - mix.Rest.Count;
            return counts;
        }
    }

    /// <summary>The most capacity that has been reached with at most each number of modules.</summary>
    protected sealed class CapacityRecords
    {
        private readonly List<double> mostWithin = [-1];

        /// <summary>
        /// Notes a capacity reached with <paramref name="count"/> modules, unless as few have reached it before.
        /// </summary>
        public bool Beat(int count, double capacity)
        {
            while (count >= mostWithin.Count)
                mostWithin.Add(mostWithin[^1]);
            if (!Exceeds(capacity, mostWithin[count]))
                return false;
            for (var more = count; more < mostWithin.Count && mostWithin[more] < capacity; more++)
                mostWithin[more] = capacity;
            return true;
        }
    }
}
