using System.Runtime.InteropServices;
using static NetDesign.Mip.HighsNative;

namespace NetDesign.Mip;

/// <summary>HiGHS through its C interface, because OR-Tools' wrapper drops its options.</summary>
internal sealed unsafe class HighsSolver
{
    private const int Error = -1, ByColumns = 1, Minimise = 1, FeasibleSolution = 2;
    private const int ImprovingSolutionEvent = 4, InterruptEvent = 6;

    private readonly CancellationToken cancellation;
    private volatile MipResult latest = MipResult.Nothing;
    private int columns;

    private HighsSolver(CancellationToken cancellation) => this.cancellation = cancellation;

    /// <summary>Solves a model. A cancelled call returns the best so far within about a quarter of a second.</summary>
    public static MipResult Solve(MipModel model, MipOptions options, CancellationToken cancellation) => model.Columns.Count == 0
        ? WithoutColumns(model)
        : Solve(highs => Pass(highs, model), options, cancellation);

    public static MipResult SolveFile(string mpsPath, MipOptions options, CancellationToken cancellation) =>
        Solve(highs => Highs_readModel(highs, mpsPath), options, cancellation);

    private static MipResult Solve(Func<nint, int> load, MipOptions options, CancellationToken cancellation)
    {
        if (!IsAvailable)
            throw new PlatformNotSupportedException("HiGHS does not load on this machine.");
        var solver = new HighsSolver(cancellation);
        return SolverThread.Run(() => solver.Run(load, options), cancellation) ?? solver.latest;
    }

    /// <summary>HiGHS calls such a model empty, and looks at neither its rows nor its offset.</summary>
    private static MipResult WithoutColumns(MipModel model) => model.Rows.All(row => row.Lower <= 0 && row.Upper >= 0)
        ? new MipResult(MipStatus.Optimal, model.Offset, model.Offset, model.Offset, 0, [])
        : MipResult.Nothing with { Status = MipStatus.Infeasible, Bound = double.PositiveInfinity };

    private static int Pass(nint highs, MipModel model)
    {
        var (columns, rows, entries) = (model.Columns, model.Rows, model.Entries.ToArray());
        return Highs_passMip(
            highs, columns.Count, rows.Count, entries.Length, ByColumns, Minimise, model.Offset,
            [.. columns.Select(column => column.Cost)], [.. columns.Select(column => column.Lower)], [.. columns.Select(column => column.Upper)],
            [.. rows.Select(row => row.Lower)], [.. rows.Select(row => row.Upper)],
            model.Starts, [.. entries.Select(entry => entry.Row)], [.. entries.Select(entry => entry.Coefficient)],
            [.. columns.Select(column => column.IsInteger ? 1 : 0)]);
    }

    private static void Configure(nint highs, MipOptions options)
    {
        Require(Highs_setBoolOptionValue(highs, "output_flag", 0));
        Require(Highs_setIntOptionValue(highs, "threads", options.Threads));
        Require(Highs_setDoubleOptionValue(highs, "mip_rel_gap", options.Gap));
        Require(Highs_setDoubleOptionValue(highs, "mip_abs_gap", 0));
        if (options.TimeLimit is { } time)
            Require(Highs_setDoubleOptionValue(highs, "time_limit", time.TotalSeconds));
        if (options.NodeLimit is { } nodes)
            Require(Highs_setIntOptionValue(highs, "mip_max_nodes", nodes));
        if (options.Tolerance is { } tolerance)
            Require(Highs_setDoubleOptionValue(highs, "mip_feasibility_tolerance", tolerance));
    }

    private static void Require(int status)
    {
        if (status == Error)
            throw new InvalidOperationException("HiGHS refused an option or a request.");
    }

    [UnmanagedCallersOnly]
    private static void OnEvent(int kind, nint message, nint data, int* interrupt, nint handle)
    {
        var solver = (HighsSolver)GCHandle.FromIntPtr(handle).Target!;
        var bound = *(double*)Highs_getCallbackDataOutItem(data, "mip_dual_bound");
        var nodes = *(long*)Highs_getCallbackDataOutItem(data, "mip_node_count");
        if (kind == InterruptEvent)
        {
            solver.latest = solver.latest with { Bound = bound, Nodes = nodes, RootBound = nodes == 0 ? bound : solver.latest.RootBound };
            *interrupt = solver.cancellation.IsCancellationRequested ? 1 : 0;
            return;
        }

        solver.latest = solver.latest with
        {
            Objective = *(double*)Highs_getCallbackDataOutItem(data, "objective_function_value"),
            Values = new Span<double>(Highs_getCallbackDataOutItem(data, "mip_solution"), solver.columns).ToArray(),
        };
    }

    private MipResult Run(Func<nint, int> load, MipOptions options)
    {
        using var quiet = new NativeOutputGuard();
        var (highs, handle) = (Highs_create(), GCHandle.Alloc(this));
        try
        {
            Configure(highs, options);
            if (load(highs) == Error)
                return latest with { Status = MipStatus.Failed };
            columns = Highs_getNumCol(highs);
            Require(Highs_setCallback(highs, &OnEvent, GCHandle.ToIntPtr(handle)));
            Require(Highs_startCallback(highs, InterruptEvent));
            Require(Highs_startCallback(highs, ImprovingSolutionEvent));
            return Highs_run(highs) == Error ? latest with { Status = MipStatus.Failed } : Read(highs);
        }
        finally
        {
            Highs_destroy(highs);
            handle.Free();
        }
    }

    private MipResult Read(nint highs)
    {
        // 9 is "unbounded or infeasible", and no model of ours is unbounded. 13 to 17 are limits and the interrupt.
        var status = Highs_getModelStatus(highs) switch
        {
            7 => MipStatus.Optimal,
            8 or 9 => MipStatus.Infeasible,
            13 or 14 or 16 or 17 => MipStatus.Stopped,
            _ => MipStatus.Failed,
        };
        if (status == MipStatus.Infeasible)
            return MipResult.Nothing with { Status = status, Bound = double.PositiveInfinity, Nodes = latest.Nodes };
        var result = latest with { Status = status };
        if (Highs_getIntInfoValue(highs, "primal_solution_status", out var solution) == 0 && solution == FeasibleSolution)
        {
            result = result with { Objective = Highs_getObjectiveValue(highs), Values = new double[columns] };
            Require(Highs_getSolution(highs, result.Values, 0, 0, 0));
        }

        // A model without integers is solved as an LP, and then the node count is -1.
        var searched = Highs_getInt64InfoValue(highs, "mip_node_count", out var nodes) == 0 && nodes >= 0;
        if (searched && Highs_getDoubleInfoValue(highs, "mip_dual_bound", out var bound) == 0)
            result = result with { Bound = bound, Nodes = nodes };
        else if (status == MipStatus.Optimal)
            result = result with { Bound = Highs_getObjectiveValue(highs) };
        var rootBound = result.Nodes <= 1 ? result.Bound : result.RootBound;
        return result with { RootBound = rootBound > double.NegativeInfinity ? rootBound : null };
    }
}
