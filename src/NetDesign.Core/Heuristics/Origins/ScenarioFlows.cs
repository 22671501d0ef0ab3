using System.Runtime.CompilerServices;

namespace NetDesign.Heuristics;

/// <summary>
/// The flow of every origin in every scenario. A failure changes few corridors, so a scenario shares the rows of its demand
/// table until it changes them.
/// </summary>
internal sealed class ScenarioFlows
{
    private readonly Corridors corridors;
    private readonly int[][][] shared, rows;
    private readonly int[][] loads;

    /// <summary>Every scenario starts from the rows of its table, as if nothing had failed. They are never written to.</summary>
    public ScenarioFlows(Problem problem, Corridors corridors, int[][][] tables)
    {
        var scratch = new int[corridors.Demands.Width];
        var tableLoads = Array.ConvertAll(
            tables, table => table.Select(row => Lanes.Add(row, 0, row, scratch)).SelectMany(both => new[] { both.Forth, both.Back }).ToArray());
        (this.corridors, shared) = (corridors, Array.ConvertAll(problem.Scenarios, scenario => tables[scenario.Table]));
        rows = Array.ConvertAll(shared, table => (int[][])[.. table]);
        loads = Array.ConvertAll(problem.Scenarios, scenario => (int[])[.. tableLoads[scenario.Table]]);
    }

    /// <summary>How many rows the scenarios have of their own.</summary>
    public long OwnRows { get; private set; }

    /// <summary>The row of each corridor. Two scenarios that have the same array there have the same flows.</summary>
    public int[][] RowsOf(int scenario) => rows[scenario];

    /// <summary>The row that a scenario started from.</summary>
    public int[] SharedRowOf(int scenario, int corridor) => shared[scenario][corridor];

    /// <summary>The load of each arc.</summary>
    public int[] LoadsOf(int scenario) => loads[scenario];

    /// <summary>Adds each origin's lane of <paramref name="shift"/>, times the sign, to its flow along these arcs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int scenario, ReadOnlySpan<int> arcs, int sign, int[] shift)
    {
        foreach (var arc in arcs)
        {
            var row = rows[scenario][arc >> 1];
            if (row == shared[scenario][arc >> 1])
                (rows[scenario][arc >> 1], OwnRows) = (new int[corridors.Demands.Width], OwnRows + 1);
            (loads[scenario][arc & ~1], loads[scenario][arc | 1]) = Lanes.Add(row, sign * Lanes.Sign(arc), shift, rows[scenario][arc >> 1]);
        }

        corridors.Steps.Rows += arcs.Length;
    }
}
