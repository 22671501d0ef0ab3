using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Finds a cheaper way for some of the flow on an arc: a stretch of one origin's path that holds the arc, and a detour between
/// the ends of that stretch. All origins that take the whole stretch can then take the detour.
/// </summary>
internal sealed class Bypass(Corridors corridors, CorridorSearch search)
{
    private readonly List<int> path = [], detour = [];

    /// <summary>For each node of the path, one more than the number of arcs before it; zero for other nodes.</summary>
    private readonly int[] places = new int[corridors.ArcsFrom.Length];
    private readonly bool[] isOnPath = new bool[corridors.Heads.Length];
    private readonly int[] scratch = new int[corridors.Demands.Width];
    private Range stretch;

    public ReadOnlySpan<int> Stretch => CollectionsMarshal.AsSpan(path)[stretch];

    public ReadOnlySpan<int> Detour => CollectionsMarshal.AsSpan(detour);

    /// <summary>What each origin sends along the whole stretch.</summary>
    public int[] Shift { get; } = new int[corridors.Demands.Width];

    /// <summary>The origin whose path was followed.</summary>
    public int Lane { get; private set; }

    /// <summary>
    /// Follows a random quantum of the load on an arc, and looks for a shorter path between its ends. Arcs that are not on its
    /// path are longer by their rent, which keeps the detour short. False if the shortest path takes the arc too.
    /// If there is a <paramref name="fixedRow"/>, only what an origin has on the arc beyond that may move.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Find(int[][] rows, int arc, int[]? fixedRow, double[] lengths, double rent, Random random)
    {
        Lanes.Along(rows[arc >> 1], arc, bothWays: false, Shift);
        if (fixedRow is not null)
        {
            Lanes.Along(fixedRow, arc, bothWays: false, scratch);
            Lanes.Add(Shift, -1, scratch, Shift);
            Lanes.Along(Shift, 0, bothWays: false, Shift);
        }

        if (Lanes.Loads(Shift).Forth is not (> 0 and var load))
            return false;
        Lane = -1;
        for (var quantum = random.Next(load); quantum >= 0;)
            quantum -= Shift[++Lane];
        var before = Follow(rows, arc, random);
        var (origin, target) = (corridors.Heads[path[0] ^ 1], corridors.Heads[path[^1]]);
        var found = search.Search(origin, target, new Rented(lengths, isOnPath, corridors.Prices, rent))
            && Cut(search.PathTo(target), before);
        foreach (var step in path)
            (isOnPath[step], places[corridors.Heads[step]], places[corridors.Heads[step ^ 1]]) = (false, 0, 0);
        corridors.Steps.Rows += 4 + path.Count;
        if (!found)
            return false;
        foreach (var step in Stretch)
            Lanes.Narrow(rows[step >> 1], step, Shift);
        return true;
    }

    /// <summary>Extends the arc to a path of the lane's flow, and returns the number of arcs before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Follow(int[][] rows, int arc, Random random)
    {
        path.Clear();
        (places[corridors.Heads[arc]], places[corridors.Heads[arc ^ 1]]) = (1, 1);
        for (var step = arc ^ 1; (step = Next(rows, step, -1, random)) >= 0;)
            path.Add(step ^ 1);
        path.Reverse();
        var before = path.Count;
        for (var step = arc; step >= 0; step = Next(rows, step, 1, random))
            path.Add(step);
        places[corridors.Heads[path[0] ^ 1]] = 1;
        for (var place = 0; place < path.Count; place++)
            (places[corridors.Heads[path[place]]], isOnPath[path[place]]) = (place + 2, true);
        return before;
    }

    /// <summary>
    /// Where a random quantum goes after this arc, or where it came from if the sign is negative; -1 if it ends here.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Next(int[][] rows, int arc, int sign, Random random)
    {
        var (arcs, arriving, leaving) = (corridors.ArcsFrom[corridors.Heads[arc]], 0, 0);
        foreach (var other in arcs)
        {
            var flow = sign * Lanes.Sign(other) * rows[other >> 1][Lane];
            (arriving, leaving) = (arriving + Math.Max(0, -flow), leaving + Math.Max(0, flow));
        }

        var quantum = random.Next(Math.Max(arriving, leaving));
        foreach (var other in arcs)
        {
            quantum -= Math.Max(0, sign * Lanes.Sign(other) * rows[other >> 1][Lane]);
            if (quantum < 0)
                return places[corridors.Heads[other]]++ == 0 ? other : -1;
        }

        return -1;
    }

    /// <summary>
    /// Takes the part of the shortest path that leaves the old one before the arc and first rejoins it after.
    /// </summary>
    private bool Cut(ReadOnlySpan<int> shortest, int before)
    {
        var leaves = 0;
        detour.Clear();
        foreach (var step in shortest)
        {
            detour.Add(step);
            var place = places[corridors.Heads[step]] - 1;
            if (place > before)
            {
                stretch = leaves..place;
                return step != path[before];
            }

            if (place < 0)
                continue;
            leaves = place;
            detour.Clear();
        }

        return false;
    }

    private readonly struct Rented(double[] lengths, bool[] isOnPath, double[] prices, double rent) : IArcLengths
    {
        public double Of(int arc) => lengths[arc] + (isOnPath[arc] ? 0 : rent * prices[arc]);
    }
}
