using System.Runtime.InteropServices;
using static NetDesign.Lp.ClpNative;

namespace NetDesign.Lp;

/// <summary>An LP in Clp, through its C interface. <c>initialSolve</c> is never called: it takes over the process's SIGINT handler.</summary>
internal sealed unsafe class ClpProgram : ILinearProgram
{
    private const byte Basic = 1, AtLower = 3, StatusBits = 7;
    private const int Optimal = 0, Infeasible = 1, Stopped = 3;
    private const int NoScaling = 0, AutomaticScaling = 3, PerturbWhenStalled = 100;

    /// <summary>Clp aborts the process on a cost of 1e25.</summary>
    private const double LargestCost = 1e24;

    private readonly PendingAdditions pending = new();
    private readonly SolutionVector values = new(), activities = new(), duals = new(), reducedCosts = new();
    private readonly bool scale;
    private nint model;
    private int loadedRows, loadedColumns;

    /// <summary>
    /// Clp frees its work arrays after each solve, and glibc would return their pages to the kernel each time, at a third of a
    /// short solve's cost. Having freed one large block, glibc keeps up to twice that size for reuse.
    /// </summary>
    static ClpProgram() => NativeMemory.Free(NativeMemory.Alloc(24 << 20));

    public ClpProgram(bool scale, double tolerance)
    {
        this.scale = scale;
        model = IsAvailable ? Clp_newModel() : throw new PlatformNotSupportedException("Clp does not load on this machine.");
        Clp_setLogLevel(model, 0);
        Clp_loadProblem(model, 0, 0, [0], 0, 0, 0, 0, 0, 0, 0);
        Clp_scaling(model, scale ? AutomaticScaling : NoScaling);
        Clp_setPrimalTolerance(model, tolerance);
        Clp_setDualTolerance(model, tolerance);
    }

    public int RowCount => loadedRows + pending.RowLower.Count;

    public int ColumnCount => loadedColumns + pending.Costs.Count;

    public int Iterations { get; private set; }

    public double Objective { get; private set; }

    public ReadOnlySpan<double> Values => values.Span;

    public ReadOnlySpan<double> Activities => activities.Span;

    public ReadOnlySpan<double> Duals => duals.Span;

    public ReadOnlySpan<double> ReducedCosts => reducedCosts.Span;

    private nint Model => model != 0 ? model : throw new ObjectDisposedException(nameof(ClpProgram));

    private Span<byte> ColumnStatus => new(Clp_statusArray(Model), loadedColumns);

    private Span<byte> RowStatus => new(Clp_statusArray(Model) + loadedColumns, loadedRows);

    public int AddRow(double lower, double upper, ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients)
    {
        RequireBelow(ColumnCount, columns);
        pending.AddRow(Bound(lower), Bound(upper), columns, coefficients);
        return RowCount - 1;
    }

    public int AddColumn(double cost, double lower, double upper, ReadOnlySpan<int> rows, ReadOnlySpan<double> coefficients)
    {
        RequireBelow(RowCount, rows);
        pending.AddColumn(ColumnCount, loadedRows, Cost(cost), Bound(lower), Bound(upper), rows, coefficients);
        return ColumnCount - 1;
    }

    public void Remove(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        RequireBelow(RowCount, rows);
        RequireBelow(ColumnCount, columns);
        Flush();
        if (!columns.IsEmpty)
            Clp_deleteColumns(model, columns.Length, columns);
        if (!rows.IsEmpty)
            Clp_deleteRows(model, rows.Length, rows);
        loadedRows -= rows.Length;
        loadedColumns -= columns.Length;
    }

    public void SetCost(int column, double cost) => Set(Clp_objective(Model), loadedColumns, pending.Costs, column, Cost(cost));

    public void SetColumnBounds(int column, double lower, double upper)
    {
        Set(Clp_columnLower(Model), loadedColumns, pending.ColumnLower, column, Bound(lower));
        Set(Clp_columnUpper(Model), loadedColumns, pending.ColumnUpper, column, Bound(upper));
    }

    public void SetRowBounds(int row, double lower, double upper)
    {
        Set(Clp_rowLower(Model), loadedRows, pending.RowLower, row, Bound(lower));
        Set(Clp_rowUpper(Model), loadedRows, pending.RowUpper, row, Bound(upper));
    }

    public bool IsColumnBasic(int column) => column < loadedColumns && (ColumnStatus[column] & StatusBits) == Basic;

    public bool IsRowBasic(int row) => row >= loadedRows || (RowStatus[row] & StatusBits) == Basic;

    public object? SaveBasis() => new Basis(ColumnStatus.ToArray(), RowStatus.ToArray());

    public void RestoreBasis(object? basis)
    {
        if (basis is not Basis saved)
            return;
        UseSlackBasis();
        saved.Columns.CopyTo(ColumnStatus);
        saved.Rows.CopyTo(RowStatus);
    }

    public LpStatus Solve(Simplex simplex, int iterationLimit, CancellationToken cancellation)
    {
        Flush();
        Iterations = 0;
        Clp_setMaximumSeconds(model, -1);

        // Clp reads its time limit at every iteration, so the cancelling thread stops it by setting that to zero. Solving in
        // slices instead would throw away the pricing weights and the perturbation at the end of each slice.
        int status;
        using (cancellation.UnsafeRegister(static program => Clp_setMaximumSeconds(((ClpProgram)program!).model, 0), this))
            status = SolveWithRecovery(simplex, iterationLimit, cancellation);
        ReadSolution();
        return status switch
        {
            Optimal => LpStatus.Optimal,
            Infeasible => LpStatus.Infeasible,
            _ => cancellation.IsCancellationRequested || Iterations >= iterationLimit ? LpStatus.Stopped : LpStatus.Failed,
        };
    }

    public void Dispose()
    {
        if (model != 0)
            Clp_deleteModel(model);
        model = 0;
    }

    private int SolveWithRecovery(Simplex simplex, int iterationLimit, CancellationToken cancellation)
    {
        var status = Run(simplex);

        // The primal only weighs infeasibility against cost, and large costs make it give up on a feasible LP.
        if (status == Infeasible && simplex == Simplex.Primal)
            status = Run(Simplex.Dual);
        if (status == Optimal && scale && Clp_secondaryStatus(model) is 2 or 3 or 4)
        {
            // Optimal as scaled, but not within tolerance as given.
            Clp_scaling(model, NoScaling);
            status = Run(Clp_secondaryStatus(model) == 3 ? Simplex.Primal : Simplex.Dual);
            Clp_scaling(model, AutomaticScaling);
        }

        if (status is Optimal or Infeasible || cancellation.IsCancellationRequested || Iterations >= iterationLimit)
            return status;
        UseSlackBasis();
        return Run(simplex == Simplex.Primal ? Simplex.Dual : Simplex.Primal);

        int Run(Simplex variant)
        {
            if (cancellation.IsCancellationRequested)
                return Stopped;

            // No sound solve comes near this many iterations; it ends one that cycles.
            var patience = 100_000 + 100L * (loadedRows + loadedColumns);
            Clp_setMaximumIterations(model, (int)Math.Clamp(iterationLimit - Iterations, 0, patience));
            Clp_setNumberIterations(model, 0);
            Clp_setPerturbation(model, PerturbWhenStalled);
            _ = variant == Simplex.Primal ? Clp_primal(model, 0) : Clp_dual(model, 0);
            Iterations += Clp_numberIterations(model);
            return Clp_status(model);
        }
    }

    private void ReadSolution()
    {
        values.Set(new(Clp_primalColumnSolution(model), loadedColumns));
        reducedCosts.Set(new(Clp_dualColumnSolution(model), loadedColumns));

        // With no entries at all, Clp puts each row at one of its bounds.
        activities.Set(Clp_getNumElements(model) == 0 ? new double[loadedRows] : new Span<double>(Clp_primalRowSolution(model), loadedRows));
        duals.Set(new(Clp_dualRowSolution(model), loadedRows));
        var costs = Clp_objective(model);
        var objective = 0.0;
        foreach (var value in Values)
            objective += *costs++ * value;
        Objective = objective;
    }

    private void Flush()
    {
        (loadedRows, loadedColumns) = (RowCount, ColumnCount);
        pending.MoveInto(Model);
    }

    private void UseSlackBasis()
    {
        ColumnStatus.Fill(AtLower);
        RowStatus.Fill(Basic);
    }

    private static void Set(double* loaded, int loadedCount, List<double> waiting, int index, double value)
    {
        if ((uint)index < loadedCount)
            loaded[index] = value;
        else
            waiting[index - loadedCount] = value;
    }

    private static double Bound(double bound) => Math.Abs(bound) > 1e27 ? Math.CopySign(double.MaxValue, bound) : Number(bound);

    private static double Cost(double cost) => Math.Clamp(Number(cost), -LargestCost, LargestCost);

    private static double Number(double value) => double.IsNaN(value) ? throw new ArgumentException("An LP cannot hold NaN.") : value;

    private static void RequireBelow(int count, ReadOnlySpan<int> indices)
    {
        foreach (var index in indices)
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)count, nameof(indices));
    }

    private sealed record Basis(byte[] Columns, byte[] Rows);
}
