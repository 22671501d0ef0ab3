using NetDesign.Jobs;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;

namespace NetDesign.Relaxation.Routes;

/// <summary>The number of a flow's parts that take one path.</summary>
internal sealed class RouteColumn(int[] arcs) : LpItem
{
    public int[] Arcs => arcs;

    public bool IsBarred { get; set; }
}

/// <summary>The share of one level of a link.</summary>
internal sealed class LevelShare(int level) : LpItem
{
    public int Level => level;

    public bool IsBarred { get; set; }
}

/// <summary>
/// A row that every design obeys: what the levels give, less what flows take on some arcs of one scenario, is at least the
/// right side. Flows never give, so the row's price only makes arcs longer, and a shortest path prices a flow.
/// </summary>
/// <param name="levels">The terms on levels, and the right side.</param>
internal sealed class RouteRow(Cut levels) : LpItem
{
    public Cut Levels => levels;

    public int Scenario { get; init; }

    public int[] Arcs { get; init; } = [];

    /// <summary>The only flow that takes anything, at 1 for each part; null if the row is shared.</summary>
    public MasterFlow? Owner { get; init; }

    /// <summary>In a link's capacity row, what a unit of load takes.</summary>
    public double PerLoad { get; init; }

    /// <summary>In any other shared row, what a part of each commodity takes.</summary>
    public int[]? PerPart { get; init; }

    /// <summary>Keeps the LP feasible, at a high cost. Rows that an empty routing meets have none.</summary>
    public LpItem? Artificial { get; set; }

    /// <summary>Terms that follow from the problem alone. They stay with the worker that made them, so they need no definition.</summary>
    public static Cut Local(double rightSide, params CutTerm[] terms) => new(new LocalDefinition(), rightSide, terms, []);

    public double TakenBy(ScenarioFlow flow) => Owner is not null ? 1 : PerPart?[flow.Commodity] ?? PerLoad * flow.LoadOn(Arcs[0]);

    private sealed record LocalDefinition : CutDefinition;
}

/// <summary>The row of the <see cref="PrefixBound"/>s on one beginning of a path. It binds only in the nodes that have them.</summary>
internal sealed class PrefixRow(int[] arcs) : LpItem
{
    public int[] Arcs => arcs;

    public (int Least, int Most) Range { get; set; }

    public LpItem? Artificial { get; set; }
}

/// <summary>A flow with its columns and its own rows. As an item of the LP, it is the row that has all its parts carried.</summary>
internal sealed class MasterFlow(ScenarioFlow flow) : LpItem
{
    public ScenarioFlow Flow => flow;

    public List<RouteColumn> Columns { get; } = [];

    public List<RouteRow> Rows { get; } = [];

    public List<PrefixRow> Prefixes { get; } = [];

    /// <summary>Those of <see cref="Prefixes"/> that the current node bounds.</summary>
    public List<PrefixRow> Bounded { get; } = [];
}

/// <summary>Where the route master begins, with the split on routes that its last solution calls for.</summary>
/// <param name="Basis">Null to go on from the master's present basis.</param>
/// <param name="Split">The upper bound of one side and the lower bound of the other; null if the routes are all decided.</param>
internal sealed record RouteStart(SavedBasis? Basis = null, (PrefixBound Down, PrefixBound Up)? Split = null) : WarmStart
{
    public override long OtherBytes => 200 + (Basis?.OtherBytes ?? 0);
}
