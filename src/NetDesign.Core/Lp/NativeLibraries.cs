using System.Runtime.InteropServices;

namespace NetDesign.Lp;

/// <summary>Finds the engines that the Google.OrTools runtime package ships, whose file names carry versions.</summary>
internal static class NativeLibraries
{
    public const string Clp = "Clp";
    public const string Highs = "highs";

    static NativeLibraries() => NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, (name, _, _) => Load(name));

    /// <summary>The library's handle, or zero where it does not load. Call this before the library's first function.</summary>
    public static nint Load(string name)
    {
        if (name is not (Clp or Highs))
            return 0;
        var file = OperatingSystem.IsWindows() ? $"{name}.dll" : OperatingSystem.IsMacOS() ? $"lib{name}.1.dylib" : $"lib{name}.so.1";
        return NativeLibrary.TryLoad(file, typeof(NativeLibraries).Assembly, null, out var handle) ? handle : 0;
    }
}
