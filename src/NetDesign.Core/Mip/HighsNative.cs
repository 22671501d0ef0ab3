using System.Runtime.InteropServices;
using NetDesign.Lp;

namespace NetDesign.Mip;

/// <summary>The part of HiGHS's C interface that we use, under its own names.</summary>
internal static unsafe partial class HighsNative
{
    public static bool IsAvailable { get; } = NativeLibraries.Load(NativeLibraries.Highs) != 0;

    [LibraryImport(NativeLibraries.Highs)]
    public static partial nint Highs_create();

    [LibraryImport(NativeLibraries.Highs)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(NativeLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setBoolOptionValue(nint highs, string name, int value);

    [LibraryImport(NativeLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setIntOptionValue(nint highs, string name, int value);

    [LibraryImport(NativeLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setDoubleOptionValue(nint highs, string name, double value);

    [LibraryImport(NativeLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_readModel(nint highs, string path);

    [LibraryImport(NativeLibraries.Highs)]
    public static partial int Highs_passMip(nint highs, int columns, int rows, int entries, int format, int sense, double offset,
        double[] costs, double[] columnLower, double[] columnUpper, double[] rowLower, double[] rowUpper,
        ReadOnlySpan<int> starts, int[] indices, double[] values, int[] integrality);

    [LibraryImport(NativeLibraries.Highs)]
    public static partial int Highs_setCallback(nint highs, delegate* unmanaged<int, nint, nint, int*, nint, void> callback, nint data);

    [LibraryImport(NativeLibraries.Highs)]
    public static partial int Highs_startCallback(nint highs, int kind);

    [LibraryImport(NativeLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void* Highs_getCallbackDataOutItem(nint data, string name);

    [LibraryImport(NativeLibraries.Highs)]
    public static partial int Highs_run(nint highs);

    [LibraryImport(NativeLibraries.Highs)]
    public static partial int Highs_getModelStatus(nint highs);

    [LibraryImport(NativeLibraries.Highs)]
    public static partial int Highs_getNumCol(nint highs);

    [LibraryImport(NativeLibraries.Highs)]
    public static partial double Highs_getObjectiveValue(nint highs);

    [LibraryImport(NativeLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(nint highs, string name, out int value);

    [LibraryImport(NativeLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getInt64InfoValue(nint highs, string name, out long value);

    [LibraryImport(NativeLibraries.Highs, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getDoubleInfoValue(nint highs, string name, out double value);

    [LibraryImport(NativeLibraries.Highs)]
    public static partial int Highs_getSolution(nint highs, Span<double> values, nint reducedCosts, nint activities, nint duals);
}
