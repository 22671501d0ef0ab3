namespace NetDesign.Relaxation.Cuts;

/// <summary>The directions in which traffic across a cut is counted.</summary>
[Flags]
internal enum Way
{
    Out = 1,
    In = 2,
    Both = Out | In,
}

/// <summary>
/// A set of nodes that keeps track of the demand across its cut, so that moving a node costs only that node's demands.
/// Loads are summed as whole numbers of a tiny unit, because floating-point sums would drift from move to move.
/// </summary>
internal sealed class NodeSet
{
    private readonly FlowModel model;
    private readonly FractionalPoint point;
    private readonly WorkMeter meter;
    private readonly double unit;
    private readonly long allHash;
    private readonly long[] nodeHashes, leaving, entering;

    /// <summary>For each demand table and node, the loads to and from each other node.</summary>
    private readonly (int Other, long Out, long In)[][][] partners;

    /// <summary>For each demand table, the commodities with more than two ends.</summary>
    private readonly Commodity[][] spread;

    private (int Link, int From, int To)[] used = [];
    private long hash;

    public NodeSet(FlowModel model, FractionalPoint point, WorkMeter meter)
    {
        (this.model, this.point, this.meter, Inside) = (model, point, meter, new bool[model.Nodes]);
        unit = Math.ScaleB(model.Problem.TotalDemand, -60);
        var (random, tables) = (new Random(1), TablesOf(model.Problem));
        nodeHashes = [.. Inside.Select(_ => random.NextInt64())];
        allHash = nodeHashes.Aggregate(0L, (all, each) => all ^ each);
        partners = Array.ConvertAll(tables, PartnersIn);
        spread = [.. tables.Select(table => table.Where(each => each.NeedsRouting && each.Supplies is not null).ToArray())];
        (leaving, entering) = (new long[tables.Length], new long[tables.Length]);
    }

    public bool[] Inside { get; }

    /// <summary>The same for a set and its complement, which have the same cuts.</summary>
    public long Hash => Math.Min(hash, hash ^ allHash);

    /// <summary>The links across the cut on which the point has capacity, as of the last <see cref="FindBorder"/>.</summary>
    public List<int> Border { get; } = [];

    /// <summary>Call this when the point has changed.</summary>
    public void ReadPoint() => used = [.. model.Links.Index().Where(each => point.Capacities[each.Index] > 0)
        .Select(each => (each.Index, each.Item.From, each.Item.To))];

    public long HashAfterMoving(int node) => Math.Min(hash ^ nodeHashes[node], hash ^ nodeHashes[node] ^ allHash);

    public void Become(bool[] inside)
    {
        for (var node = 0; node < inside.Length; node++)
        {
            if (inside[node] != Inside[node])
                Move(node);
        }
    }

    public void FindBorder()
    {
        Border.Clear();
        var inside = Inside;
        foreach (var (link, from, to) in used)
        {
            if (inside[from] != inside[to])
                Border.Add(link);
        }

        meter.Add(0.2 + 0.0015 * used.Length);
    }

    /// <summary>The nodes at either end of the border.</summary>
    public int[] Ends()
    {
        FindBorder();
        meter.Add(0.1 * Border.Count);
        return [.. Border.SelectMany(link => (int[])[model.Links[link].From, model.Links[link].To]).Distinct()];
    }

    /// <summary>The table to ask for the <see cref="Demand"/> of this one after a failure.</summary>
    public int ProtectedPartOf(int table) => table + partners.Length - model.Problem.Tables.Length;

    /// <summary>The load of a table that must cross the cut, when a site has failed or, with -1, none.</summary>
    public double Demand(int table, Way way, int failedSite = -1)
    {
        var (outward, inward) = (leaving[table], entering[table]);
        foreach (var (other, sent, received) in failedSite < 0 ? [] : partners[table][failedSite])
        {
            var (lostOut, lostIn) = Inside[failedSite] ? (sent, received) : (received, sent);
            if (Inside[other] != Inside[failedSite])
                (outward, inward) = (outward - lostOut, inward - lostIn);
        }

        var demand = unit * ((way.HasFlag(Way.Out) ? outward : 0) + (way.HasFlag(Way.In) ? inward : 0));
        foreach (var commodity in spread[table])
            demand += commodity.EndsAt(failedSite) ? 0 : Cutsets.Across(commodity, Inside, way);
        meter.Add(0.05 * spread[table].Length + (failedSite < 0 ? 0 : 0.002 * partners[table][failedSite].Length));
        return demand;
    }

    public void Move(int node)
    {
        hash ^= nodeHashes[node];
        var sign = (Inside[node] = !Inside[node]) ? 1 : -1;
        for (var table = 0; table < partners.Length; table++)
        {
            var (outward, inward) = (0L, 0L);
            foreach (var (other, sent, received) in partners[table][node])
                (outward, inward) = Inside[other] ? (outward - received, inward - sent) : (outward + sent, inward + received);
            (leaving[table], entering[table]) = (leaving[table] + sign * outward, entering[table] + sign * inward);
            meter.Add(0.01 + 0.002 * partners[table][node].Length);
        }
    }

    /// <summary>The demand tables, and after them the protected part of each if that is not all of it.</summary>
    private static IReadOnlyList<Commodity>[] TablesOf(Problem problem) => !problem.DropsUnprotected
        ? problem.Tables
        : [.. problem.Tables, .. problem.Tables.Select(table => table.Where(each => each.Protection != Protection.None).ToArray())];

    private (int Other, long Out, long In)[][] PartnersIn(IReadOnlyList<Commodity> table)
    {
        var loads = Array.ConvertAll(Inside, _ => new Dictionary<int, (long Out, long In)>());
        foreach (var commodity in table.Where(each => each is { NeedsRouting: true, Supplies: null }))
        {
            var (from, to, load) = (commodity.Origin, commodity.Destination, (long)(commodity.Amount * commodity.Weight / unit));
            var (sent, received) = loads[from].GetValueOrDefault(to);
            (loads[from][to], loads[to][from]) = ((sent + load, received), (received, sent + load));
        }

        return Array.ConvertAll(loads, own => own.Select(pair => (pair.Key, pair.Value.Out, pair.Value.In)).ToArray());
    }
}
