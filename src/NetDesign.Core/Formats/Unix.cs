using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace NetDesign.Formats;

/// <summary>
/// The calls of the C library that .NET lacks, or whose errors it drops. They are looked up in the whole process, as .NET's own
/// are. An import from "libc" would pass by a preloaded library, and some cluster file systems are reached through one.
/// </summary>
internal static class Unix
{
    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    public delegate int OnFile(int descriptor);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    public delegate int OnFileWithFlags(int descriptor, int flags);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate int OnPath([MarshalAs(UnmanagedType.LPUTF8Str)] string path, int flags);

    public static OnFile Fsync => field ??= Find<OnFile>("fsync");

    public static OnFileWithFlags Flock => field ??= Find<OnFileWithFlags>("flock");

    private static OnPath Open => field ??= Find<OnPath>("open");

    /// <summary>Opens a file or a folder for reading, and takes no lock on it. Null if that fails, and on Windows.</summary>
    public static SafeFileHandle? TryOpen(string path) =>
        !OperatingSystem.IsWindows() && Open(path, flags: 0) is >= 0 and var descriptor ? new(descriptor, ownsHandle: true) : null;

    public static int DescriptorOf(SafeHandle file) => (int)file.DangerousGetHandle();

    private static T Find<T>(string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), name));
}
