using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// The flow of every origin in every scenario. A failure changes few corridors, so a scenario shares the rows of its demand
/// table until it changes them.
/// </summary>
internal sealed class ScenarioFlows
{
    private readonly Corridors corridors;
    private readonly int[][][] first, rows;
    private readonly int[][] loads;

    /// <summary>Rows that others may hold, and which are therefore replaced and never written to.</summary>
    private int[][][] kept;

    /// <summary>Every scenario starts from the rows of its table, as if nothing had failed.</summary>
    public ScenarioFlows(Problem problem, Corridors corridors, int[][][] tables)
    {
        var tableLoads = Array.ConvertAll(
            tables, table => table.Select(Lanes.Loads).SelectMany(both => new[] { both.Forth, both.Back }).ToArray());
        (this.corridors, first) = (corridors, Array.ConvertAll(problem.Scenarios, scenario => tables[scenario.Table]));
        (kept, rows) = (first, Copy(first));
        loads = Array.ConvertAll(problem.Scenarios, scenario => (int[])[.. tableLoads[scenario.Table]]);
    }

    /// <summary>The row of each corridor. Two scenarios that have the same array there have the same flows.</summary>
    public int[][] RowsOf(int scenario) => rows[scenario];

    /// <summary>The row that a scenario started from.</summary>
    public int[] FirstRowOf(int scenario, int corridor) => first[scenario][corridor];

    /// <summary>The load of each arc.</summary>
    public int[] LoadsOf(int scenario) => loads[scenario];

    /// <summary>The rows of all scenarios as they are now. Later changes leave them alone.</summary>
    public int[][][] Keep() => kept = Copy(rows);

    /// <summary>Adds each origin's lane of <paramref name="shift"/>, times the sign, to its flow along these arcs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int scenario, ReadOnlySpan<int> arcs, int sign, int[] shift)
    {
        var (own, ownLoads) = (rows[scenario], loads[scenario]);
        foreach (var arc in arcs)
        {
            var row = own[arc >> 1];
            if (row == kept[scenario][arc >> 1])
            {
                own[arc >> 1] = GC.AllocateUninitializedArray<int>(row.Length);
                corridors.Steps.Rows += 10;
            }

            (ownLoads[arc & ~1], ownLoads[arc | 1]) = Lanes.Add(row, sign * Lanes.Sign(arc), shift, own[arc >> 1]);
        }

        corridors.Steps.Rows += 2 * arcs.Length;
    }

    private int[][][] Copy(int[][][] all)
    {
        corridors.Steps.Arcs += (long)all.Length * corridors.Count;
        return Array.ConvertAll(all, own => (int[][])[.. own]);
    }
}
