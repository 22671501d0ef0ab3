using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Splits the flow of one origin into paths. It keeps count of the flow on each arc that paths have taken already.
/// </summary>
internal sealed class PathTracer(Corridors corridors)
{
    private readonly int[] taken = new int[corridors.Heads.Length];
    private readonly int[] trace = new int[corridors.ArcsFrom.Length + 1], places = new int[corridors.ArcsFrom.Length];
    private readonly List<(int Arc, int Quanta)> journal = [];

    /// <summary>The row of each corridor.</summary>
    public int[][] Rows { get; set; } = [];

    public int Lane { get; private set; }

    /// <summary>Turns to an origin, of whose flow nothing is taken yet.</summary>
    public void Begin(int[][] rows, int lane)
    {
        (Rows, Lane) = (rows, lane);
        Array.Clear(taken);
        Keep();
    }

    /// <summary>The flow on an arc that no path has taken. It is negative if paths hold more than these rows have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Left(int arc) => Math.Max(0, Lanes.Sign(arc) * Rows[arc >> 1][Lane]) - taken[arc];

    /// <summary>
    /// Takes a path from the origin to a node that flow still ends at. The arcs are valid until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Take(int destination, int most, out int quanta)
    {
        var (origin, first) = (corridors.Demands.Origins[Lane], trace.Length);
        for (var node = destination; node != origin;)
        {
            places[node] = first;
            var (widest, width) = (-1, 0);
            foreach (var arc in corridors.ArcsFrom[node])
            {
                if (Left(arc ^ 1) is var left && left > width)
                    (widest, width) = (arc ^ 1, left);
            }

            (trace[--first], node) = (widest, corridors.Heads[widest ^ 1]);

            // Flow that goes round in a circle serves nobody, and is dropped.
            if (places[node] > first && corridors.Heads[trace[places[node] - 1]] == node)
            {
                TakeAlong(trace.AsSpan(first..places[node]), int.MaxValue);
                first = places[node];
            }
        }

        quanta = TakeAlong(trace.AsSpan(first), most);
        return trace.AsSpan(first);
    }

    /// <summary>Makes what has been taken so far the state that <see cref="Undo"/> returns to.</summary>
    public void Keep() => journal.Clear();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        foreach (var (arc, quanta) in journal)
            taken[arc] -= quanta;
        Keep();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeAlong(ReadOnlySpan<int> arcs, int most)
    {
        foreach (var arc in arcs)
            most = Math.Min(most, Left(arc));
        Count(arcs, most);
        return most;
    }

    /// <summary>Counts so much of each arc's flow as taken. A negative amount gives it back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(ReadOnlySpan<int> arcs, int quanta)
    {
        foreach (var arc in arcs)
        {
            taken[arc] += quanta;
            journal.Add((arc, quanta));
        }

        corridors.Steps.Arcs += 6 * arcs.Length;
    }
}
