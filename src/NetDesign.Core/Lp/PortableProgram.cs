using Google.OrTools.LinearSolver;
using static System.FormattableString;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace NetDesign.Lp;

/// <summary>
/// An LP in GLOP, which OR-Tools ships for every platform. GLOP keeps its basis between solves by itself, but from C# it
/// can neither be given one nor lose a row, so a removal builds the LP again and the next solve starts cold.
/// </summary>
internal sealed class PortableProgram(bool scale, double tolerance) : ILinearProgram
{
    private readonly SolutionVector values = new(), activities = new(), duals = new(), reducedCosts = new();
    private OrSolver solver = OrSolver.CreateSolver("GLOP");
    private List<Column> columns = [];
    private List<Row> rows = [];

    public int RowCount => rows.Count;

    public int ColumnCount => columns.Count;

    public int Iterations { get; private set; }

    public double Objective { get; private set; }

    public ReadOnlySpan<double> Values => values.Span;

    public ReadOnlySpan<double> Activities => activities.Span;

    public ReadOnlySpan<double> Duals => duals.Span;

    public ReadOnlySpan<double> ReducedCosts => reducedCosts.Span;

    public int AddRow(double lower, double upper, ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients)
    {
        rows.Add(new Row(solver.MakeConstraint(lower, upper)));
        for (var entry = 0; entry < columns.Length; entry++)
            SetCoefficient(RowCount - 1, columns[entry], coefficients[entry]);
        return RowCount - 1;
    }

    public int AddColumn(double cost, double lower, double upper, ReadOnlySpan<int> rows, ReadOnlySpan<double> coefficients)
    {
        columns.Add(new Column(solver.MakeNumVar(lower, upper, "")));
        SetCost(ColumnCount - 1, cost);
        for (var entry = 0; entry < rows.Length; entry++)
            SetCoefficient(rows[entry], ColumnCount - 1, coefficients[entry]);
        return ColumnCount - 1;
    }

    public void Remove(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        if (!rows.IsEmpty || !columns.IsEmpty)
            RebuildWithout(rows, columns);
    }

    public void SetCost(int column, double cost)
    {
        columns[column].Cost = cost;
        solver.Objective().SetCoefficient(columns[column].Variable, cost);
    }

    public void SetColumnBounds(int column, double lower, double upper) => columns[column].Variable.SetBounds(lower, upper);

    public void SetRowBounds(int row, double lower, double upper) => rows[row].Constraint.SetBounds(lower, upper);

    public bool IsColumnBasic(int column) => columns[column].IsBasic;

    public bool IsRowBasic(int row) => rows[row].IsBasic;

    public object? SaveBasis() => null;

    public void RestoreBasis(object? basis)
    {
    }

    public LpStatus Solve(Simplex simplex, int iterationLimit, CancellationToken cancellation)
    {
        Iterations = 0;
        var status = Run(simplex, iterationLimit, cancellation);
        if (status == LpStatus.Failed)
        {
            RebuildWithout([], []);
            status = Run(simplex == Simplex.Primal ? Simplex.Dual : Simplex.Primal, iterationLimit, cancellation);
        }

        ReadSolution(status == LpStatus.Optimal);
        return status;
    }

    public void Dispose() => solver.Dispose();

    private LpStatus Run(Simplex simplex, int iterationLimit, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
            return LpStatus.Stopped;

        // GLOP refuses crossed bounds as an invalid model.
        if (columns.Any(column => column.Variable.Lb() > column.Variable.Ub()) || rows.Any(row => row.Constraint.Lb() > row.Constraint.Ub()))
            return LpStatus.Infeasible;
        solver.SetSolverSpecificParametersAsString(string.Join(
            ' ',
            "use_preprocessing:false change_status_to_imprecise:false",
            Invariant($"use_scaling:{scale} use_dual_simplex:{simplex == Simplex.Dual} max_number_of_iterations:{iterationLimit - Iterations}"),
            Invariant($"primal_feasibility_tolerance:{tolerance} dual_feasibility_tolerance:{tolerance}")));
        OrSolver.ResultStatus status;
        using (new RepeatedInterrupt(() => solver.InterruptSolve(), cancellation))
            status = solver.Solve();
        Iterations += (int)Math.Max(0, solver.Iterations());
        return status switch
        {
            OrSolver.ResultStatus.OPTIMAL => LpStatus.Optimal,
            OrSolver.ResultStatus.INFEASIBLE => LpStatus.Infeasible,
            _ => cancellation.IsCancellationRequested || Iterations >= iterationLimit ? LpStatus.Stopped : LpStatus.Failed,
        };
    }

    /// <summary>OR-Tools logs an error for each value that is asked of an unfinished solve, so those read as zero.</summary>
    private void ReadSolution(bool optimal)
    {
        values.Set([.. columns.Select(column => optimal ? column.Variable.SolutionValue() : 0)]);
        duals.Set([.. rows.Select(row => optimal ? row.Constraint.DualValue() : 0)]);
        var (sums, reduced) = (new double[RowCount], new double[ColumnCount]);
        Objective = 0;
        foreach (var (index, column) in columns.Index())
        {
            Objective += column.Cost * Values[index];
            reduced[index] = column.Cost;
            foreach (var (row, coefficient) in column.Entries)
            {
                sums[row] += coefficient * Values[index];
                reduced[index] -= coefficient * Duals[row];
            }
        }

        activities.Set(sums);
        reducedCosts.Set(reduced);
        if (!optimal)
            return;
        columns.ForEach(column => column.IsBasic = column.Variable.BasisStatus() == OrSolver.BasisStatus.BASIC);
        rows.ForEach(row => row.IsBasic = row.Constraint.BasisStatus() == OrSolver.BasisStatus.BASIC);
    }

    private void SetCoefficient(int row, int column, double coefficient)
    {
        rows[row].Constraint.SetCoefficient(columns[column].Variable, coefficient);
        columns[column].Entries.Add((row, coefficient));
    }

    private void RebuildWithout(ReadOnlySpan<int> removedRows, ReadOnlySpan<int> removedColumns)
    {
        using var old = solver;
        var (oldRows, oldColumns) = (rows, columns);
        (solver, rows, columns) = (OrSolver.CreateSolver("GLOP"), [], []);
        var newIndex = new int[oldRows.Count];
        foreach (var (index, row) in oldRows.Index())
        {
            newIndex[index] = removedRows.BinarySearch(index) >= 0 ? -1 : AddRow(row.Constraint.Lb(), row.Constraint.Ub(), [], []);
            if (newIndex[index] >= 0)
                rows[^1].IsBasic = row.IsBasic;
        }

        foreach (var (index, column) in oldColumns.Index())
        {
            if (removedColumns.BinarySearch(index) >= 0)
                continue;
            AddColumn(column.Cost, column.Variable.Lb(), column.Variable.Ub(), [], []);
            columns[^1].IsBasic = column.IsBasic;
            foreach (var (row, coefficient) in column.Entries.Where(entry => newIndex[entry.Row] >= 0))
                SetCoefficient(newIndex[row], ColumnCount - 1, coefficient);
        }
    }

    private sealed record Column(Variable Variable)
    {
        public List<(int Row, double Coefficient)> Entries { get; } = [];

        public double Cost { get; set; }

        public bool IsBasic { get; set; }
    }

    private sealed record Row(Constraint Constraint)
    {
        public bool IsBasic { get; set; } = true;
    }
}
