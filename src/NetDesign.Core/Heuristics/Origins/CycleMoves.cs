using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Draws changes to the flows of a plan. Each takes the flow off a stretch of a cycle and sends it the other way round, for
/// all origins at once. Exchanging a link of a spanning tree, opening a short cut and filling a module are all of this kind.
/// </summary>
internal sealed class CycleMoves(Corridors corridors, CorridorSearch search)
{
    /// <summary>
    /// An unused corridor seems up to this many times as long as a used one. The factor is drawn for each cycle.
    /// </summary>
    private const double MostReluctance = 30;

    /// <summary>A link rises or falls by at most this many levels.</summary>
    private const int LongestLeap = 6;

    /// <summary>Random lengths for the corridors. Reading on from a random place is quicker than drawing each.</summary>
    private static readonly double[] Noise = DrawNoise();

    private readonly int[] arcs = new int[corridors.ArcsFrom.Length + 1];
    private int length;

    public ReadOnlySpan<int> Cycle => arcs.AsSpan(0, length);

    /// <summary>What each origin withdraws from the arcs of the cycle.</summary>
    public int[] Shift { get; } = new int[corridors.Demands.Width];

    /// <summary>The arc from which the stretch grew.</summary>
    public int Pivot { get; private set; }

    /// <summary>Whether the move takes all flow off the pivot's link.</summary>
    public bool Empties { get; private set; }

    /// <summary>Finds a cycle through an arc, mostly along corridors that are in use.</summary>
    public bool DrawCycle(FlowPlan plan, int arc, Random random)
    {
        var unused = Math.Pow(MostReluctance, random.NextDouble());
        var lengths = new Noisy(plan, arc >> 1, random.Next(Noise.Length), unused);
        if (!search.Search(corridors.Heads[arc], corridors.Heads[arc ^ 1], lengths))
            return false;
        var path = search.PathTo(corridors.Heads[arc ^ 1]);
        path.CopyTo(arcs);
        (arcs[path.Length], length) = (arc, path.Length + 1);
        return true;
    }

    /// <summary>Chooses a stretch of the cycle and how much leaves it. False if that is nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool DrawShift(FlowPlan plan, Random random)
    {
        corridors.Steps.Moves++;
        if (random.Next(2) == 0)
            Reverse();
        var first = random.Next(length);
        Pivot = arcs[first];
        var bothWays = corridors.DirectionOf(Pivot) != LinkDirection.Directed || random.Next(2) == 0;
        if (plan.LoadOn(Pivot) == 0 && (!bothWays || plan.LoadOn(Pivot ^ 1) == 0))
            return false;
        Lanes.Along(plan.RowOf(Pivot >> 1), Pivot, bothWays, Shift);
        var stretch = random.Next(2) == 0 ? 1 : 1 + random.Next(length - 1);
        for (var step = 1; step < stretch; step++)
            Lanes.Narrow(plan.RowOf(At(first + step) >> 1), At(first + step), Shift);
        corridors.Steps.Rows += stretch + 1;
        var (forth, back) = Lanes.Loads(Shift);
        Empties = stretch == 1;
        if (forth + back == 0 || random.Next(2) == 0)
            return forth + back > 0;

        // Only so much moves that one link of the stretch drops a level, or one of the others is just filled.
        var place = random.Next(length);
        var gauge = At(first + place);
        var (mostForth, mostBack) = place < stretch ? ToLower(plan, gauge, random) : ToFill(plan, gauge ^ 1, random);
        if (corridors.DirectionOf(gauge) == LinkDirection.Undirected)
            (mostForth, mostBack) = (Math.Min(forth, mostForth), mostForth - Math.Min(forth, mostForth));
        if (mostForth >= forth && mostBack >= back)
            return true;
        Lanes.Ration(Shift, random.Next(Shift.Length), Math.Max(0, mostForth), Math.Max(0, mostBack));
        corridors.Steps.Rows += 8;
        Empties = false;
        return Math.Min(forth, mostForth) > 0 || Math.Min(back, mostBack) > 0;
    }

    private static double[] DrawNoise()
    {
        var random = new Random(0);
        return [.. Enumerable.Range(0, 1 << 12).Select(_ => Math.Exp(2 * random.NextDouble()))];
    }

    private int At(int place) => arcs[place < length ? place : place - length];

    private void Reverse()
    {
        arcs.AsSpan(0, length).Reverse();
        for (var place = 0; place < length; place++)
            arcs[place] ^= 1;
    }

    /// <summary>What must leave an arc, and what its opposite, for their link to drop by a level or a few.</summary>
    private (int Along, int Against) ToLower(FlowPlan plan, int arc, Random random)
    {
        var (along, against) = RoomAt(plan, arc, -1 - Leap(random));
        return (-along, -against);
    }

    /// <summary>What can join an arc, and what its opposite, at their link's level or a few above.</summary>
    private (int Along, int Against) ToFill(FlowPlan plan, int arc, Random random) => RoomAt(plan, arc, Leap(random));

    private static int Leap(Random random) => random.Next(2) == 0 ? 0 : random.Next(LongestLeap);

    /// <summary>What an arc and its opposite could take on if their link rose by so many levels; negative for less.</summary>
    private (int Along, int Against) RoomAt(FlowPlan plan, int arc, int levels)
    {
        if (corridors.LinkOf[arc] < 0)
            return (0, 0);
        var (tariff, need) = (corridors.TariffOf(arc), plan.NeedOf(arc));
        var level = tariff.LevelFor(need) + (need > tariff.Most ? 1 : 0) + levels;
        var room = tariff.Capacity(Math.Clamp(level, tariff.Stairs.Lowest, tariff.Stairs.Top)) - need;
        var excess = plan.LoadOn(arc) - plan.LoadOn(arc ^ 1);
        return corridors.DirectionOf(arc) == LinkDirection.Bidirected
            ? (room + Math.Max(0, -excess), room + Math.Max(0, excess))
            : (room, 0);
    }

    private readonly struct Noisy(FlowPlan plan, int barred, int offset, double unused) : IArcLengths
    {
        public double Of(int arc) => arc >> 1 == barred ? double.PositiveInfinity
            : Noise[(offset + (arc >> 1)) & (Noise.Length - 1)] * (plan.IsUsed(arc >> 1) ? 1 : unused);
    }
}
