using System.Diagnostics;
using Google.OrTools.LinearSolver;
using NetDesign.Lp;
using static System.FormattableString;
using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace NetDesign.Mip;

/// <summary>SCIP through OR-Tools, which tells its bound only beside a solution, and its root bound only if it stopped there.</summary>
internal static class ScipSolver
{
    public static MipResult Solve(MipModel model, MipOptions options, CancellationToken cancellation) =>
        Solve(model, options, out _, cancellation);

    /// <summary>Also tells how much of the call went into handing the model to OR-Tools, one coefficient at a time.</summary>
    public static MipResult Solve(MipModel model, MipOptions options, out TimeSpan loading, CancellationToken cancellation)
    {
        var (clock, loaded) = (Stopwatch.StartNew(), TimeSpan.Zero);
        var result = SolverThread.Run(
            () =>
            {
                using var solver =
                    OrSolver.CreateSolver("SCIP") ?? throw new PlatformNotSupportedException("SCIP does not load on this machine.");
                var variables = Load(solver, model);
                loaded = clock.Elapsed;
                return Run(solver, variables, options, cancellation);
            },
            cancellation);
        loading = loaded;
        return result ?? MipResult.Nothing;
    }

    private static Variable[] Load(OrSolver solver, MipModel model)
    {
        var constraints = model.Rows.Select(row => solver.MakeConstraint(row.Lower, row.Upper)).ToArray();
        var variables = model.Columns.Select(column => solver.MakeVar(column.Lower, column.Upper, column.IsInteger, "")).ToArray();
        var objective = solver.Objective();
        objective.SetOffset(model.Offset);
        foreach (var (index, variable) in variables.Index())
        {
            objective.SetCoefficient(variable, model.Columns[index].Cost);
            foreach (var entry in model.EntriesOf(index))
                constraints[entry.Row].SetCoefficient(variable, entry.Coefficient);
        }

        return variables;
    }

    private static MipResult Run(OrSolver solver, Variable[] variables, MipOptions options, CancellationToken cancellation)
    {
        if (options.TimeLimit is { } time)
            solver.SetTimeLimit(Math.Max(1, (long)time.TotalMilliseconds));
        if (options.Threads > 1)
            solver.SetNumThreads(options.Threads);

        // SCIP would otherwise replace the process's own Ctrl-C handler.
        var settings = Invariant($"misc/catchctrlc = FALSE\nlimits/totalnodes = {options.NodeLimit ?? -1}\n");
        if (!solver.SetSolverSpecificParametersAsString(settings))
            throw new InvalidOperationException("SCIP refused an option.");
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, options.Gap);
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, options.Tolerance ?? 1e-6);
        OrSolver.ResultStatus status;
        using (new RepeatedInterrupt(() => solver.InterruptSolve(), cancellation))
            status = solver.Solve(parameters);
        if (status is not (OrSolver.ResultStatus.OPTIMAL or OrSolver.ResultStatus.FEASIBLE))
        {
            var limited = cancellation.IsCancellationRequested || options.TimeLimit is not null || options.NodeLimit is not null;
            return status == OrSolver.ResultStatus.INFEASIBLE
                ? MipResult.Nothing with { Status = MipStatus.Infeasible, Bound = double.PositiveInfinity }
                : MipResult.Nothing with { Status = limited ? MipStatus.Stopped : MipStatus.Failed };
        }

        var (bound, nodes) = (solver.Objective().BestBound(), solver.Nodes());
        var hasBound = bound > -1e19;

        // On several threads SCIP races copies of itself, and does not count their nodes.
        var atRoot = options.NodeLimit == 1 || (nodes <= 1 && options.Threads == 1);
        return new MipResult(
            status == OrSolver.ResultStatus.OPTIMAL ? MipStatus.Optimal : MipStatus.Stopped,
            solver.Objective().Value(),
            hasBound ? bound : double.NegativeInfinity,
            hasBound && atRoot ? bound : null,
            nodes,
            Array.ConvertAll(variables, variable => variable.SolutionValue()));
    }
}
