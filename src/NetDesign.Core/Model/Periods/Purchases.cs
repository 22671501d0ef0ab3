namespace NetDesign;

/// <summary>
/// What can be bought on a network with periods. Levels do not nest, since three modules of 10 cannot become one of 40. So each
/// link has a purchase in each period, whose staircase adds to the earlier ones, at discounted prices. They come in time order.
/// <list type="bullet">
/// <item>A link's first purchase holds its existing capacity.</item>
/// <item>A staircase keeps only the cheapest mix for each capacity, which is not enough where the modules of all periods are
/// counted against a limit. Such a link has a purchase for each module type.</item>
/// <item>Where one type is the cheapest for its capacity and many are needed, it has a purchase of its own, and the others share a
/// short staircase. That offers the same mixes with far fewer levels.</item>
/// <item>A setup is a purchase of its own with one level, because only the first period that buys on a link pays it.</item>
/// </list>
/// </summary>
internal sealed class Purchases
{
    private readonly IReadOnlyList<Link> links;
    private readonly double[] discounts;
    private readonly double utilisation;

    public Purchases(Network whole, Timeline timeline)
    {
        (links, discounts, utilisation) = (whole.Links, timeline.Discounts, whole.Requirements.MaxUtilisation);
        var needed = links.Select(link => utilisation * link.MinCapacity).Concat(timeline.Networks.Select(each => each.TotalDemand)).Max();
        var mixes = Staircase.ForAll([.. links.Select(link => Bare(link) with { Modules = IsCounted(link) ? [] : link.Modules })], needed, utilisation);
        Mixes = [.. links.Zip(mixes, (link, stairs) => IsCounted(link) ? null : stairs)];
        var groups = links.Select(link => GroupsOf(link, needed)).ToArray();
        All = [.. Enumerable.Range(0, discounts.Length).SelectMany(period => groups.SelectMany((own, link) => SlotsOf(link, period, own)))];
        var byLink = All.Index().ToLookup(each => (each.Item.Link, each.Item.IsSetup), each => each.Index);
        ModulesOn = [.. links.Select((_, link) => byLink[(link, false)].ToArray())];
        SetupsOn = [.. links.Select((_, link) => byLink[(link, true)].ToArray())];
        Staircases = [.. All.Select((slot, purchase) => Staircase.ForAll([AsLink(purchase, links)], Math.Min(needed, slot.Most), utilisation)[0])];
        if (Staircases.Sum(stairs => (long)stairs.Top) > Limits.LevelsInPeriods)
        {
            throw new InputException(FormattableString.Invariant(
                $"the links have more than {Limits.LevelsInPeriods:N0} capacity levels in all periods; use larger modules or limit their number"));
        }
    }

    public Slot[] All { get; }

    public Staircase[] Staircases { get; }

    /// <summary>The cheapest mixes that one period can add to each link, undiscounted; null where modules count against a limit.</summary>
    public Staircase?[] Mixes { get; }

    /// <summary>The purchases of modules on each link, in time order.</summary>
    public int[][] ModulesOn { get; }

    /// <summary>For each link, its setup in each period; none if it costs nothing.</summary>
    public int[][] SetupsOn { get; }

    /// <summary>A purchase as a link beside the one of <paramref name="network"/> that it adds to. A setup is a loop, and carries nothing.</summary>
    public Link AsLink(int purchase, IReadOnlyList<Link> network)
    {
        var (index, period, types, _) = All[purchase];
        var link = network[index] with { SetupCost = 0, MinCapacity = 0 };
        return types is null
            ? link with { To = link.From, ExistingCapacity = 0, MaxModules = 1, Modules = [new(1, discounts[period] * links[index].SetupCost)] }
            : link with
            {
                ExistingCapacity = purchase == ModulesOn[index][0] ? link.ExistingCapacity : 0,
                Modules = Array.ConvertAll(types, type => link.Modules[type] with { Cost = discounts[period] * link.Modules[type].Cost }),
            };
    }

    /// <summary>What a purchase costs at a level, undiscounted.</summary>
    public double Spending(int purchase, int level) => Staircases[purchase].Cost(level) / discounts[All[purchase].Period];

    /// <summary>What these levels spend in each period, undiscounted.</summary>
    public double[] Spending(int[] levels)
    {
        var spent = new double[discounts.Length];
        for (var purchase = 0; purchase < All.Length; purchase++)
            spent[All[purchase].Period] += Spending(purchase, levels[purchase]);
        return spent;
    }

    public double Cost(int[] levels) => Staircases.Select((stairs, purchase) => stairs.Cost(levels[purchase])).Sum();

    public double[] CapacitiesOf(int[] levels) => [.. Staircases.Select((stairs, purchase) => stairs.Capacity(levels[purchase]))];

    /// <summary>Each link's capacity in a period, from that of each purchase.</summary>
    public double[] CapacitiesIn(int period, double[] ofPurchases)
    {
        var capacities = new double[links.Count];
        for (var purchase = 0; purchase < All.Length && All[purchase].Period <= period; purchase++)
            capacities[All[purchase].Link] += All[purchase].IsSetup ? 0 : ofPurchases[purchase];
        return capacities;
    }

    /// <summary>The purchases that make up a link's capacity in a period.</summary>
    public IEnumerable<int> Serving(int link, int period) => ModulesOn[link].TakeWhile(purchase => All[purchase].Period <= period);

    /// <summary>How many of each of a link's module types are bought from one period up to another.</summary>
    public int[] Counts(int link, int[] levels, int first, int last)
    {
        var counts = new int[links[link].Modules.Count];
        foreach (var purchase in Serving(link, last).Where(purchase => All[purchase].Period >= first && levels[purchase] > 0))
        {
            foreach (var (type, count) in All[purchase].Types!.Zip(Staircases[purchase].ModuleCounts(levels[purchase])))
                counts[type] += count;
        }

        return counts;
    }

    /// <summary>Sets a link's purchases of one period to these modules, or to a cheaper mix with as much capacity.</summary>
    public void Buy(int link, int period, int[] counts, int[] levels)
    {
        var capacity = utilisation * links[link].Modules.Zip(counts, (module, count) => count * module.Capacity).Sum();
        if (Mixes[link] is { } mixes)
            counts = mixes.ModuleCounts(Math.Min(mixes.Top, mixes.LevelFor(capacity)));
        foreach (var purchase in ModulesOn[link].Where(purchase => All[purchase].Period == period))
        {
            var (stairs, added) = (Staircases[purchase], All[purchase].Types!.Sum(type => counts[type] * links[link].Modules[type].Capacity));
            levels[purchase] = Math.Min(stairs.Top, stairs.LevelFor(stairs.Capacity(0) + utilisation * added));
        }
    }

    /// <summary>Makes a link's setup fall into the first period that buys on it, and into no other.</summary>
    public void PlaceSetup(int link, int[] levels)
    {
        var first = Array.FindIndex(ModulesOn[link], purchase => levels[purchase] > 0);
        foreach (var setup in SetupsOn[link])
            levels[setup] = first >= 0 && All[ModulesOn[link][first]].Period == All[setup].Period ? 1 : 0;
    }

    private static Link Bare(Link link) => link with { ExistingCapacity = 0, SetupCost = 0, MinCapacity = 0 };

    private static bool IsCounted(Link link) => link.MaxModules is not null || link.Modules.Any(module => module.MaxCount is not null);

    /// <summary>
    /// The module types that share a purchase, and the most capacity that it need offer. With B and P the capacity and price of the
    /// best type, and r the next best price of a unit, other modules of capacity c cost at least c r, and best ones that replace them
    /// at most (c / B + 1) P. So beyond c = P / (r - P / B) they are never needed, and below it the link's own levels show how far they are.
    /// </summary>
    private (int[] Types, double Most)[] GroupsOf(Link link, double needed)
    {
        const double Any = double.PositiveInfinity;
        int[] types = [.. Enumerable.Range(0, link.Modules.Count).Where(type => link.Modules[type].Capacity > 0).OrderBy(PriceOfUnit)];
        if (IsCounted(link) || types.Length < 2)
            return Array.ConvertAll(types, type => (new[] { type }, Any));
        var saving = PriceOfUnit(types[1]) * (1 - Tolerances.Stated) - PriceOfUnit(types[0]);
        var reach = utilisation * link.Modules[types[0]].Cost / saving;
        if (!(saving > 0 && reach < needed) || Staircase.ForAll([Bare(link)], reach, utilisation)[0] is not { Top: > 0 and < 1000 } first)
            return [(types, Any)];
        var most = Enumerable.Range(1, first.Top).Select(first.ModuleCounts).Max(counts => types[1..].Sum(type => counts[type] * link.Modules[type].Capacity));
        return [([types[0]], Any), (types[1..], utilisation * most)];

        double PriceOfUnit(int type) => link.Modules[type].Cost / link.Modules[type].Capacity;
    }

    private IEnumerable<Slot> SlotsOf(int link, int period, (int[] Types, double Most)[] groups)
    {
        if (groups.Length == 0)
            return period == 0 ? [new(link, 0, [])] : [];
        var modules = groups.Select(group => new Slot(link, period, group.Types, group.Most));
        return links[link].SetupCost > 0 ? modules.Append(new(link, period, null)) : modules;
    }

    /// <summary>Where and when one purchase is made.</summary>
    /// <param name="Link">The link that it adds to.</param>
    /// <param name="Period">The period from which it serves.</param>
    /// <param name="Types">Those of the link's module types that it mixes; null for a setup.</param>
    /// <param name="Most">No level is needed beyond the first that carries this.</param>
    public sealed record Slot(int Link, int Period, int[]? Types, double Most = double.PositiveInfinity)
    {
        public bool IsSetup => Types is null;
    }
}
