using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// The flow of every origin through every corridor, with each link on the cheapest level that carries it. A link that may
/// fail has a backup path between its ends, which then takes all its flow. Links fail one at a time, so their backups share
/// capacity. Changes since the last <see cref="Commit"/> can be undone.
/// </summary>
internal sealed class FlowPlan
{
    private readonly Corridors corridors;
    private readonly State[] states, saved;
    private readonly bool[] isTouched;
    private readonly List<int> touched = [];
    private readonly int[]?[] backups;
    private readonly List<(int Link, int[]? Path)> oldBackups = [];
    private readonly int[] moved, scratch;
    private (double Cost, double Usage) committed;
    private long changes;

    public FlowPlan(Corridors corridors, int[][] rows)
    {
        this.corridors = corridors;
        (moved, scratch) = (new int[corridors.Demands.Width], new int[corridors.Demands.Width]);
        states = Array.ConvertAll(rows, row => new State { Row = [.. row], Loads = Lanes.Loads(row) });
        saved = Array.ConvertAll(rows, row => new State { Row = new int[row.Length] });
        (isTouched, backups) = (new bool[rows.Length], new int[]?[corridors.ArcOf.Length]);
        for (var corridor = 0; corridor < rows.Length; corridor++)
            Price(corridor);
        Commit();
    }

    /// <summary>What the levels and the flow cost, with a penalty where a link is loaded beyond its top level.</summary>
    public double Cost { get; private set; }

    /// <summary>What the loads would cost if capacity were sold by the quantum.</summary>
    public double Usage { get; private set; }

    public int[] RowOf(int corridor) => states[corridor].Row;

    /// <summary>The rows of all corridors, valid until the plan next changes.</summary>
    public int[][] Rows() => Array.ConvertAll(states, state => state.Row);

    /// <summary>The load of an arc with nothing failed.</summary>
    public int LoadOn(int arc) => (arc & 1) == 0 ? states[arc >> 1].Loads.Forth : states[arc >> 1].Loads.Back;

    /// <summary>The capacity that the link of an arc needs, for its own flow and for the backups that take it.</summary>
    public int NeedOf(int arc) => (arc & 1) == 0 || corridors.DirectionOf(arc) != LinkDirection.Directed
        ? states[arc >> 1].Peak.First
        : states[arc >> 1].Peak.Second;

    /// <summary>Whether a corridor is used, with or without a failure.</summary>
    public bool IsUsed(int corridor) => states[corridor].Peak != (0, 0);

    public bool Carries(int link) => corridors.ArcOf[link] is >= 0 and var arc
        && (LoadOn(arc) > 0 || (corridors.LinkOf[arc ^ 1] == link && LoadOn(arc ^ 1) > 0));

    /// <summary>
    /// The arcs from a link's first node to its second that take its flow when it fails; null if it has none.
    /// </summary>
    public int[]? BackupOf(int link) => backups[link];

    /// <summary>The links whose backups take a corridor.</summary>
    public ReadOnlySpan<Guest> GuestsOf(int corridor) => states[corridor].Guests.AsSpan(0, states[corridor].GuestCount);

    /// <summary>
    /// Sends each origin's lane of <paramref name="shift"/> around a cycle, against the direction of its arcs. The links of
    /// the cycle must have no backups, and there must be a commit or an undo before the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Withdraw(ReadOnlySpan<int> cycle, int[] shift)
    {
        foreach (var arc in cycle)
        {
            // The sum goes into the spare row, and the old row stays as it is for an undo.
            var (state, old) = (Touch(arc >> 1), saved[arc >> 1]);
            state.Loads = Lanes.Add(state.Row, -Lanes.Sign(arc), shift, old.Row);
            (state.Row, old.Row, state.HasNewRow) = (old.Row, state.Row, true);
            foreach (ref var guest in state.Guests.AsSpan(0, state.GuestCount))
            {
                Prepare(guest.Link);
                guest.Needs = NeedsOn(guest.Arc);
            }

            Price(arc >> 1);
        }

        corridors.Steps.Rows += cycle.Length;
    }

    /// <summary>Gives a link that has no backup this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Protect(int link, int[] path)
    {
        oldBackups.Add((link, null));
        backups[link] = path;
        Prepare(link);
        foreach (var arc in path)
        {
            var state = Touch(arc >> 1);
            if (state.GuestCount == state.Guests.Length)
                Array.Resize(ref state.Guests, 2 * state.GuestCount + 4);
            state.Guests[state.GuestCount++] = new Guest(link, arc, NeedsOn(arc));
            Price(arc >> 1);
        }
    }

    /// <summary>Takes away a link's backup, if it has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expose(int link)
    {
        if (backups[link] is not { } path)
            return;
        oldBackups.Add((link, path));
        backups[link] = null;
        foreach (var arc in path)
        {
            var (state, place) = (Touch(arc >> 1), 0);
            while (state.Guests[place].Link != link)
                place++;
            state.Guests[place] = state.Guests[--state.GuestCount];
            Price(arc >> 1);
        }

        corridors.Steps.Rows += path.Length;
    }

    /// <summary>Names the link whose backup <see cref="Quote"/> is about, until the plan next changes.</summary>
    public void Prepare(int link)
    {
        var arc = corridors.ArcOf[link];
        Lanes.Along(RowOf(arc >> 1), arc, bothWays: corridors.LinkOf[arc ^ 1] == link, moved);
        corridors.Steps.Rows++;
    }

    /// <summary>How much the cost and the usage would rise if the backup took this arc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Cost, double Usage) Quote(int arc)
    {
        var (state, needs) = (states[arc >> 1], NeedsOn(arc));
        var peak = (Math.Max(state.Peak.First, needs.First), Math.Max(state.Peak.Second, needs.Second));
        return peak == state.Peak
            ? (0, 0)
            : (corridors.Cost(arc >> 1, peak) - state.CapacityCost, UsageOf(arc >> 1, peak) - state.Usage);
    }

    /// <summary>
    /// Becomes the same as another plan. Only one of the two may ever make moves, and it must have committed them.
    /// </summary>
    public void CopyFrom(FlowPlan other)
    {
        for (var corridor = 0; corridor < states.Length; corridor++)
        {
            var (state, source) = (states[corridor], other.states[corridor]);
            if (state.Version == source.Version)
                continue;
            source.Row.CopyTo(state.Row, 0);
            state.CopyAllButRow(source);
            corridors.Steps.Rows += 2;
        }

        other.backups.CopyTo(backups, 0);
        committed = (Cost, Usage) = (other.Cost, other.Usage);
        corridors.Steps.Arcs += 2 * states.Length;
    }

    public void Commit()
    {
        foreach (var corridor in touched)
            (isTouched[corridor], states[corridor].HasNewRow) = (false, false);
        touched.Clear();
        oldBackups.Clear();
        committed = (Cost, Usage);
    }

    public void Undo()
    {
        foreach (var corridor in touched)
        {
            var (state, old) = (states[corridor], saved[corridor]);
            if (!state.HasNewRow)
                (state.Row, old.Row) = (old.Row, state.Row);
            (states[corridor], saved[corridor]) = (old, state);
        }

        for (var entry = oldBackups.Count - 1; entry >= 0; entry--)
            backups[oldBackups[entry].Link] = oldBackups[entry].Path;
        (Cost, Usage) = committed;
        Commit();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int First, int Second) NeedsOn(int arc)
    {
        corridors.Steps.Rows++;
        return corridors.Needs(arc >> 1, Lanes.Add(RowOf(arc >> 1), Lanes.Sign(arc), moved, scratch));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UsageOf(int corridor, (int First, int Second) peak) => corridors.TariffOf(2 * corridor).Price * peak.First
        + corridors.Prices[2 * corridor + 1] * peak.Second;

    /// <summary>
    /// Saves a corridor's state before its first change. Its row is not copied: a new one goes into the spare.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private State Touch(int corridor)
    {
        var (state, old) = (states[corridor], saved[corridor]);
        if (isTouched[corridor])
            return state;
        isTouched[corridor] = true;
        touched.Add(corridor);
        old.CopyAllButRow(state);
        state.Version = ++changes;
        return state;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Price(int corridor)
    {
        var state = states[corridor];
        var peak = corridors.Needs(corridor, state.Loads);
        foreach (ref readonly var guest in GuestsOf(corridor))
            peak = (Math.Max(peak.First, guest.Needs.First), Math.Max(peak.Second, guest.Needs.Second));
        var (cost, usage) = (corridors.Cost(corridor, peak), UsageOf(corridor, peak));
        var (forth, back) = state.Loads;
        var flowCost = corridors.UnitCosts[2 * corridor] * forth + corridors.UnitCosts[2 * corridor + 1] * back;
        Cost += cost - state.CapacityCost + (flowCost - state.FlowCost);
        Usage += usage - state.Usage;
        (state.Peak, state.CapacityCost, state.FlowCost, state.Usage) = (peak, cost, flowCost, usage);
    }

    /// <summary>A link whose backup takes this arc, and the capacity that the arc's corridor then needs.</summary>
    internal record struct Guest(int Link, int Arc, (int First, int Second) Needs);

    private sealed class State
    {
        public required int[] Row;
        public bool HasNewRow;
        public (int Forth, int Back) Loads;
        public Guest[] Guests = [];
        public int GuestCount;

        /// <summary>The most capacity that the loads need, with nothing failed or with any one guest.</summary>
        public (int First, int Second) Peak;
        public double CapacityCost, FlowCost, Usage;

        /// <summary>The number of the change that made this state, so that a copy can skip what it has already.</summary>
        public long Version;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void CopyAllButRow(State other)
        {
            (Loads, Peak, GuestCount, Version) = (other.Loads, other.Peak, other.GuestCount, other.Version);
            (CapacityCost, FlowCost, Usage) = (other.CapacityCost, other.FlowCost, other.Usage);
            if (Guests.Length < GuestCount)
                Guests = new Guest[other.Guests.Length];
            if (GuestCount > 0)
                Array.Copy(other.Guests, Guests, GuestCount);
        }
    }
}
