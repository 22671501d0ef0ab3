using System.Runtime.InteropServices;

namespace NetDesign.Lp;

/// <summary>The part of Clp's C interface that we use, under its own names.</summary>
internal static unsafe partial class ClpNative
{
    public static bool IsAvailable { get; } = NativeLibraries.Load(NativeLibraries.Clp) != 0;

    [LibraryImport(NativeLibraries.Clp)]
    public static partial nint Clp_newModel();

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_deleteModel(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_loadProblem(nint model, int columns, int rows, ReadOnlySpan<int> starts, nint indices, nint values,
        nint columnLower, nint columnUpper, nint costs, nint rowLower, nint rowUpper);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_addRows(nint model, int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_addColumns(nint model, int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper,
        ReadOnlySpan<double> costs, ReadOnlySpan<int> starts, ReadOnlySpan<int> rows, ReadOnlySpan<double> coefficients);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_deleteRows(nint model, int count, ReadOnlySpan<int> rows);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_deleteColumns(nint model, int count, ReadOnlySpan<int> columns);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_setLogLevel(nint model, int level);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_scaling(nint model, int mode);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_setPerturbation(nint model, int mode);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_setPrimalTolerance(nint model, double tolerance);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_setDualTolerance(nint model, double tolerance);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_setMaximumIterations(nint model, int iterations);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_setMaximumSeconds(nint model, double seconds);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial int Clp_dual(nint model, int valuesPass);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial int Clp_primal(nint model, int valuesPass);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial int Clp_getNumElements(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial int Clp_status(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial int Clp_secondaryStatus(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial int Clp_numberIterations(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial void Clp_setNumberIterations(nint model, int iterations);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial byte* Clp_statusArray(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_objective(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_columnLower(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_columnUpper(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_rowLower(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_rowUpper(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_primalColumnSolution(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_primalRowSolution(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_dualColumnSolution(nint model);

    [LibraryImport(NativeLibraries.Clp)]
    public static partial double* Clp_dualRowSolution(nint model);
}
