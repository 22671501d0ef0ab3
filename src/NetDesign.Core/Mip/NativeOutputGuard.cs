using System.Runtime.InteropServices;

namespace NetDesign.Mip;

/// <summary>
/// Sends C's <c>stdout</c> to standard error while any guard lives. HiGHS 1.12 prints a stray debugging line whatever its
/// options say, which would end up inside a result on standard output. .NET's own output does not go through C's streams.
/// </summary>
internal sealed unsafe class NativeOutputGuard : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly nint* Output = Find("stdout", "__stdoutp"), Error = Find("stderr", "__stderrp");
    private static nint original;
    private static int guards;

    public NativeOutputGuard()
    {
        lock (Gate)
        {
            if (guards++ == 0 && Output != null && Error != null)
                (original, *Output) = (*Output, *Error);
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            if (--guards == 0 && original != 0)
                *Output = original;
        }
    }

    /// <summary>Only glibc and macOS keep the streams in variables that may be written.</summary>
    private static nint* Find(string glibcName, string macName)
    {
        var process = NativeLibrary.GetMainProgramHandle();
        var name = NativeLibrary.TryGetExport(process, "gnu_get_libc_version", out _) ? glibcName : macName;
        return NativeLibrary.TryGetExport(process, name, out var address) ? (nint*)address : null;
    }
}
