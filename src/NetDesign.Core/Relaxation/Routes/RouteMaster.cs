using NetDesign.Jobs;
using NetDesign.Lp;
using NetDesign.Relaxation.Cuts;
using NetDesign.Relaxation.Master;

namespace NetDesign.Relaxation.Routes;

/// <summary>
/// The LP over the levels and the paths that have been generated so far. Each link's shares add up to 1, each flow's paths
/// carry its parts, and <see cref="RouteRow"/>s join the two. Artificial columns keep it feasible in every node.
/// </summary>
internal sealed class RouteMaster : IDisposable
{
    /// <summary>A row or column that has played no part in this many solves is dropped by the next sweep.</summary>
    private const int MostIdle = 12;

    /// <summary>A link with no more levels than this has all their columns from the start.</summary>
    private const int FewLevels = 8;

    /// <summary>The typical cost in the LP's terms. An artificial column starts at this cost too.</summary>
    private const double TypicalValue = 1e3;

    private readonly Problem problem;
    private readonly WorkMeter meter;
    private readonly KeyedLp lp = new();
    private readonly LpItem[] choices;
    private readonly List<(RouteRow Row, CutTerm Term)>[] rowsOfLink;
    private readonly Dictionary<(int Scenario, int Arc), List<RouteRow>> sharedRows = [];
    private readonly Dictionary<RouteRow, double> sums = [];
    private readonly List<LpItem> artificials = [];
    private readonly Dictionary<(int Scenario, int Commodity), MasterFlow> byCommodity;
    private double penalty = TypicalValue;
    private int sizeAfterSweep;

    public RouteMaster(Problem problem, double typicalCost, WorkMeter meter)
    {
        (this.problem, this.meter, CostUnit) = (problem, meter, typicalCost / TypicalValue);
        choices = Array.ConvertAll(problem.Links, _ => lp.AddRow(new LpItem(), 1, 1));
        Levels = Array.ConvertAll(problem.Links, _ => new List<LevelShare>());
        rowsOfLink = Array.ConvertAll(problem.Links, _ => new List<(RouteRow, CutTerm)>());
        Flows = Array.ConvertAll(problem.ScenarioFlows, flow => lp.AddRow(new MasterFlow(flow), flow.Parts, flow.Parts));
        Array.ForEach(Flows, flow => AddArtificial(flow));
        byCommodity = Flows.ToDictionary(flow => (flow.Flow.Scenario, flow.Flow.Commodity));
        FlowsIn = Flows.ToLookup(flow => flow.Flow.Scenario);
        foreach (var (link, stairs) in problem.Staircases.Index().Where(each => each.Item.Top <= FewLevels))
        {
            for (var level = stairs.Lowest; level <= stairs.Top; level++)
                AddLevel(link, level);
        }
    }

    public MasterFlow[] Flows { get; }

    public ILookup<int, MasterFlow> FlowsIn { get; }

    public List<LevelShare>[] Levels { get; }

    public List<RouteRow> Rows { get; } = [];

    /// <summary>The cost that counts as 1 in the LP.</summary>
    public double CostUnit { get; }

    public double Value => problem.ConstantCost + CostUnit * lp.Engine.Objective;

    public bool UsesArtificials => artificials.Exists(column => ValueOf(column) > 1e-9);

    /// <summary>The value of a column in the last solution; 0 for one that has been added since.</summary>
    public double ValueOf(LpItem column) => lp.Engine.Values is var values && column.Index < values.Length ? values[column.Index] : 0;

    /// <summary>The dual of a row in the last solution, in the problem's costs.</summary>
    public double PriceOf(LpItem row) =>
        lp.Engine.Duals is var duals && row.Index < duals.Length && double.IsFinite(duals[row.Index]) ? CostUnit * duals[row.Index] : 0;

    public double PriceOfLink(int link) => PriceOf(choices[link]);

    /// <summary>Whether a column with this reduced cost would improve the LP by more than its tolerance.</summary>
    public bool Improves(double reducedCost) => reducedCost < -0.1 * Tolerances.Simplex * CostUnit;

    /// <summary>Moves to a node. False if its decisions contradict each other.</summary>
    public bool Start(Domain domain, SavedBasis? basis)
    {
        SetPenalty(TypicalValue);
        if (lp.Engine.RowCount + lp.Engine.ColumnCount > 1.3 * sizeAfterSweep + 200)
            Sweep();
        for (var link = 0; link < Levels.Length; link++)
        {
            AddLevel(link, domain.Lowest(link));
            AddLevel(link, domain.Highest(link));
            foreach (var column in Levels[link].Where(column => column.IsBarred == domain.Allows(link, column.Level)))
                lp.Engine.SetColumnBounds(column.Index, 0, (column.IsBarred = !column.IsBarred) ? 0 : double.PositiveInfinity);
        }

        var tops = problem.CapacitiesOf([.. Enumerable.Range(0, domain.Links).Select(domain.Highest)]);
        foreach (var flow in Flows)
        {
            flow.Bounded.ForEach(row => lp.Engine.SetRowBounds(row.Index, -1, flow.Flow.Parts + 1));
            flow.Bounded.Clear();
            foreach (var column in flow.Columns)
            {
                if (column.IsBarred != IsTooNarrow(flow.Flow, column.Arcs, tops))
                    lp.Engine.SetColumnBounds(column.Index, 0, (column.IsBarred = !column.IsBarred) ? 0 : double.PositiveInfinity);
            }
        }

        meter.Add(5 + 0.04 * lp.Engine.ColumnCount);
        var isConsistent = PrefixBound.Read(domain.RouteDecisions).All(Impose);
        lp.RestoreBasis(basis);
        return isConsistent;
    }

    public LpStatus Solve(Simplex simplex, double mostWork)
    {
        var perIteration = 2 + 0.012 * lp.Engine.RowCount + 0.001 * lp.Nonzeros;
        var status = lp.Engine.Solve(simplex, (int)Math.Clamp(mostWork / perIteration, 1, int.MaxValue), meter.Cancellation);
        meter.Add(60 + 0.25 * (lp.Engine.RowCount + lp.Engine.ColumnCount) + 0.03 * lp.Nonzeros + perIteration * lp.Engine.Iterations);
        return status;
    }

    /// <summary>Makes the artificial columns dearer, unless they are as dear as simplex can bear.</summary>
    public bool RaisePenalty() => penalty < 1e14 && SetPenalty(30 * penalty);

    /// <summary>Ends a solve: notes which rows and columns played a part, and returns the basis.</summary>
    public SavedBasis Finish()
    {
        foreach (var row in Rows.Concat<LpItem>(Flows.SelectMany(flow => flow.Prefixes)))
            row.Idle = lp.Engine.IsRowBasic(row.Index) ? row.Idle + 1 : 0;
        foreach (var column in lp.Columns)
            column.Idle = lp.Engine.IsColumnBasic(column.Index) ? 0 : column.Idle + 1;
        return lp.SaveBasis();
    }

    /// <summary>Adds a level's column. False if it is there already.</summary>
    public bool AddLevel(int link, int level)
    {
        foreach (var known in Levels[link])
        {
            if (known.Level == level)
                return false;
        }

        lp.Put(choices[link], 1);
        foreach (var (row, term) in rowsOfLink[link])
            lp.Put(row, term.LevelCoefficient(level));
        Levels[link].Add(lp.AddColumn(new LevelShare(level), problem.Staircases[link].Cost(level) / CostUnit, double.PositiveInfinity));
        return true;
    }

    /// <summary>Adds a path's column. False if it is there already.</summary>
    public bool AddRoute(MasterFlow flow, int[] arcs)
    {
        if (flow.Columns.Exists(column => column.Arcs.AsSpan().SequenceEqual(arcs)))
            return false;
        sums.Clear();
        foreach (var arc in arcs)
        {
            var shared = sharedRows.GetValueOrDefault((flow.Flow.Scenario, arc)) ?? [];
            foreach (var row in shared.Concat(flow.Rows.Where(row => row.Arcs.Contains(arc))))
                sums[row] = sums.GetValueOrDefault(row) - row.TakenBy(flow.Flow);
        }

        lp.Put(flow, 1);
        foreach (var (row, sum) in sums)
            lp.Put(row, sum);
        flow.Prefixes.ForEach(row => lp.Put(row, arcs.AsSpan().StartsWith(row.Arcs) ? 1 : 0));
        flow.Columns.Add(lp.AddColumn(new RouteColumn(arcs), arcs.Sum(flow.Flow.CostOn) / CostUnit, double.PositiveInfinity));
        meter.Add(1 + 0.1 * sums.Count);
        return true;
    }

    public void AddRow(RouteRow row)
    {
        foreach (var term in row.Levels.Terms)
        {
            rowsOfLink[term.Link].Add((row, term));
            Levels[term.Link].ForEach(column => lp.Put(column, term.LevelCoefficient(column.Level)));
        }

        var columns = 0;
        foreach (var flow in row.Owner is { } owner ? [owner] : row.Arcs.Length > 0 ? FlowsIn[row.Scenario] : [])
        {
            foreach (var column in flow.Columns)
                lp.Put(column, -row.TakenBy(flow.Flow) * Crossings(column.Arcs, row.Arcs));
            columns += flow.Columns.Count;
        }

        Rows.Add(lp.AddRow(row, row.Levels.RightSide, double.PositiveInfinity));
        row.Owner?.Rows.Add(row);
        foreach (var arc in row.Owner is null ? row.Arcs : [])
        {
            sharedRows.TryAdd((row.Scenario, arc), []);
            sharedRows[(row.Scenario, arc)].Add(row);
        }

        row.Artificial = row.Arcs.Length == 0 ? AddArtificial(row) : null;
        meter.Add(2 + 0.03 * columns);
    }

    public void Dispose() => lp.Dispose();

    private static int Crossings(int[] path, int[] arcs)
    {
        var count = 0;
        foreach (var arc in arcs)
            count += path.AsSpan().Count(arc);
        return count;
    }

    private static bool IsTooNarrow(ScenarioFlow flow, int[] arcs, double[] tops)
    {
        foreach (var arc in arcs)
        {
            if (arc >> 1 < tops.Length && tops[arc >> 1] < flow.LoadOn(arc) && flow.MostOn(arc, tops[arc >> 1]) == 0)
                return true;
        }

        return false;
    }

    private bool Impose(PrefixBound bound)
    {
        var flow = byCommodity[(bound.Scenario, bound.Commodity)];
        if (flow.Prefixes.Find(known => known.Arcs.AsSpan().SequenceEqual(bound.Arcs)) is not { } row)
        {
            flow.Columns.ForEach(column => lp.Put(column, column.Arcs.AsSpan().StartsWith(bound.Arcs) ? 1 : 0));
            flow.Prefixes.Add(row = lp.AddRow(new PrefixRow(bound.Arcs), -1, flow.Flow.Parts + 1));
            row.Artificial = AddArtificial(row);
        }

        if (!flow.Bounded.Contains(row))
        {
            flow.Bounded.Add(row);
            row.Range = (0, flow.Flow.Parts);
        }

        var (least, most) = row.Range;
        (least, most) = row.Range = bound.IsLower ? (Math.Max(least, bound.Count), most) : (least, Math.Min(most, bound.Count));
        lp.Engine.SetRowBounds(row.Index, Math.Min(least, most), most);
        return least <= most;
    }

    private LpItem AddArtificial(LpItem row)
    {
        lp.Put(row, 1);
        artificials.Add(lp.AddColumn(new LpItem(), penalty, double.PositiveInfinity));
        return artificials[^1];
    }

    private bool SetPenalty(double cost)
    {
        if (cost != penalty)
            artificials.ForEach(column => lp.Engine.SetCost(column.Index, cost));
        penalty = cost;
        return true;
    }

    /// <summary>Drops what has long been idle, but for capacities and the rows that the problem states.</summary>
    private void Sweep()
    {
        var (rows, columns) = (new List<LpItem>(), new List<LpItem>());
        foreach (var row in Rows.Where(row => row.PerLoad == 0 && !row.Levels.Definition.IsStated()))
            DropRow(row, row.Artificial);
        foreach (var flow in Flows)
        {
            flow.Prefixes.ForEach(row => DropRow(row, row.Artificial));
            columns.AddRange(flow.Columns.Where(IsStale));
        }

        columns.AddRange(Levels.Where(levels => levels.Count > FewLevels + 1).SelectMany(levels => levels).Where(IsStale));
        if (rows.Count + columns.Count > 0)
            lp.Remove(rows, columns);
        foreach (var flow in Flows)
        {
            flow.Columns.RemoveAll(IsGone);
            flow.Rows.RemoveAll(IsGone);
            flow.Prefixes.RemoveAll(IsGone);
            flow.Bounded.RemoveAll(IsGone);
        }

        Array.ForEach(Levels, levels => levels.RemoveAll(IsGone));
        Array.ForEach(rowsOfLink, entries => entries.RemoveAll(entry => IsGone(entry.Row)));
        foreach (var shared in sharedRows.Values.Append(Rows))
            shared.RemoveAll(IsGone);
        artificials.RemoveAll(IsGone);
        sizeAfterSweep = lp.Engine.RowCount + lp.Engine.ColumnCount;
        meter.Add(0.3 * sizeAfterSweep);

        bool IsStale(LpItem column) => column.Idle > MostIdle && !lp.Engine.IsColumnBasic(column.Index);

        static bool IsGone(LpItem item) => item.Index < 0;

        void DropRow(LpItem row, LpItem? artificial)
        {
            if (row.Idle <= MostIdle || !lp.Engine.IsRowBasic(row.Index))
                return;
            rows.Add(row);
            if (artificial is not null)
                columns.Add(artificial);
        }
    }
}
