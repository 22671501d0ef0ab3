using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Ascent;

/// <summary>
/// Prices links with oriented linking, by a <see cref="TollSearch"/> from each link's last tolls. Its time does not depend on
/// how many flows bid, so it also suits free flow, where half of them do.
/// </summary>
internal sealed unsafe class TollPricer<T> : IPassPricer<T>
    where T : struct, ILanes<T>
{
    private const int MostResponses = 16;

    /// <summary>A closed link sleeps while it would lose more than this share of its first level's cost by opening.</summary>
    private const double SleepLoss = 0.2;

    /// <summary>
    /// Between full passes, a link looks only at levels within this factor of those that it chose, and a few more.
    /// </summary>
    private const double Outlook = 1.5;

    private const int FewLevels = 7;

    private readonly GroupedBids<T> bids;
    private readonly TieBids<T>? ties;
    private readonly TollSearch search = new(MostResponses);
    private readonly Entry[] entries;

    public TollPricer(FlowModel model, FlowGroups groups)
    {
        bids = new GroupedBids<T>(model, groups, MostResponses);
        ties = model.Ties.Ends.Length > 0 ? new TieBids<T>(model) : null;
        (Capacities, Costs) = (new float[model.Links.Length], new float[model.Links.Length]);
        entries =
        [
            .. model.Links.Zip(model.Stairs, (link, stairs) => new Entry
            {
                From = link.From * model.Stride,
                To = link.To * model.Stride,
                Direction = link.Direction,
                UnitCost = (float)link.UnitCost,
                Outline = new LevelOutline(stairs),
            }),
        ];
    }

    public float[] Capacities { get; }

    public float[] Costs { get; }

    public AscentRecord? Record { get; set; }

    public AscentCuts<T>? Cuts { get; set; }

    public double Tolerance { get; set; } = 1e-6;

    public double Work { get; private set; }

    public void SetDomain(Domain domain)
    {
        for (var link = 0; link < entries.Length; link++)
        {
            ref var entry = ref entries[link];
            entry.MayClose = domain.Stairs(link).Capacity(domain.Lowest(link)) == 0;
            (entry.First, entry.Last) = (domain.Lowest(link) + (entry.MayClose ? 1 : 0), domain.Highest(link));
            (entry.Chosen, entry.Tolls, Capacities[link], Costs[link]) = (entry.First, default, 0, 0);
            entry.Outline.Of(entry.First, entry.Last, Cuts?.LastTabled(link) ?? 0);
            entry.ChosenCost = domain.Stairs(link).Cost(Math.Min(Math.Max(1, entry.First), entry.Last));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Price(float* potentials, float* imbalances, bool wakeAll)
    {
        var total = Cuts?.BeginPass() ?? 0;
        Work = 0.003 * entries.Length;
        for (var link = 0; link < entries.Length; link++)
        {
            ref var entry = ref entries[link];
            if (entry.First <= entry.Last && (wakeAll || !entry.Sleeps))
                total += PriceLink(link, ref entry, potentials, imbalances, wakeAll);
        }

        Cuts?.EndPass();
        Work += Cuts?.Work ?? 0;
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PriceLink(int link, ref Entry entry, float* potentials, float* imbalances, bool isFullPass)
    {
        var rebated = Cuts is null ? null : Cuts.Flows.NetCosts(link);
        bids.Load(potentials + entry.From, potentials + entry.To, entry.UnitCost, rebated, entry.Direction);
        var outline = entry.Outline;
        var (first, last) = isFullPass
            ? (0, outline.Count - 1)
            : (outline.PlaceUpTo(entry.NearFirst), outline.PlaceUpTo(entry.NearLast));
        last += outline[last].Level < entry.NearLast && !isFullPass ? 1 : 0;

        // On a full pass a link must show that it would lose much by opening, to earn its sleep.
        var sleepLoss = isFullPass ? SleepLoss * outline[0].Cost : 0;
        var channels = entry.Direction == LinkDirection.Bidirected ? 2 : 1;

        // Every level gains the same from the ties, so the search leaves that out.
        var tieGain = ties?.Gain(potentials + entry.From, potentials + entry.To) ?? 0;
        var valueToBeat = entry.MayClose ? sleepLoss + tieGain : double.MaxValue;
        WriteCosts(link, outline, first, search.Begin(channels, valueToBeat, outline, first, last - first + 1));
        var tolerance = Tolerance * entry.ChosenCost;
        var tolls = entry.Tolls;
        while (search.Learn(bids.Respond(search.Count, (float)tolls.Toll, (float)tolls.BackToll), tolerance))
            tolls = search.Tolls;
        entry.Tolls = search.Tolls;
        var best = entry.MayClose && search.BestValue >= tieGain ? -1 : search.Best;
        Account(entry.Direction, last - first + 1, best >= 0);
        if (isFullPass)
        {
            entry.Sleeps = entry.MayClose && search.Best < 0;
            (entry.NearFirst, entry.NearLast) = (entry.Last, entry.First);
            Widen(ref entry, entry.Chosen);
        }

        var (level, capacity, cost) = search.Best < 0 ? default : outline.Between(search.Best, search.BestShare);
        if (search.Best >= 0)
            Widen(ref entry, entry.Chosen = level);
        entry.ChosenCost = level > 0 ? cost : entry.ChosenCost;
        (Capacities[link], Costs[link]) = best < 0 ? (0, 0) : ((float)capacity, (float)cost);
        if (best >= 0)
            Send(link, level, imbalances + entry.From, imbalances + entry.To);
        if (best >= 0)
            ties?.Send(potentials, imbalances, entry.From, entry.To);
        return entry.MayClose ? Math.Min(0, search.LeastValue - tieGain) : search.LeastValue - tieGain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Widen(ref Entry entry, int level)
    {
        entry.NearFirst = Math.Max(entry.First, Math.Min(entry.NearFirst, (int)(level / Outlook) - FewLevels));
        entry.NearLast = Math.Min(entry.Last, Math.Max(entry.NearLast, (int)(level * Outlook) + FewLevels));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteCosts(int link, LevelOutline outline, int first, Span<double> costs)
    {
        for (var start = 0; start < costs.Length;)
        {
            var net = Cuts is null ? null : Cuts.NetCosts(link, outline[first + start].Level);
            var end = Math.Min(costs.Length, start + Math.Clamp(outline.HeadCount - first - start, 1, T.Count));
            for (var place = start; place < end; place++)
                costs[place] = net is null ? outline[first + place].Cost : net[place - start];
            start = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(int link, int level, float* from, float* to)
    {
        var blend = search.Blend;
        bids.Send(blend, search.Responses, from, to);
        Cuts?.Choose(link, level);
        if (Cuts is not null && Cuts.Flows.Sent(link) is var sent && sent is not null)
            bids.AddSent(blend, search.Responses, sent, 1);
        if (Record is not null && Record.Note(link, level) is var noted && noted is not null)
            bids.AddSent(blend, search.Responses, noted, Record.Emphasis);
    }

    private void Account(LinkDirection direction, int levels, bool sends)
    {
        var sweep = bids.Size * (direction == LinkDirection.Directed ? 0.00009 : 0.00018);
        var step = direction == LinkDirection.Bidirected ? 0.09 : 0.04;
        Work += 0.04 + sweep * (search.Count + (sends ? 3.5 : 1)) + step * search.Count
            + levels * (0.0015 + 0.0003 * search.Count);
    }

    private struct Entry
    {
        public LevelOutline Outline;
        public int From;
        public int To;
        public float UnitCost;
        public LinkDirection Direction;

        // The allowed levels that have any capacity, and those of them that a quick pass looks at.
        public int First;
        public int Last;
        public int NearFirst;
        public int NearLast;

        // Where the last search ended.
        public int Chosen;
        public double ChosenCost;
        public (double Toll, double BackToll) Tolls;

        public bool MayClose;
        public bool Sleeps;
    }
}
