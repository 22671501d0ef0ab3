using System.Runtime.InteropServices;
using System.Text;

namespace NetDesign.Formats;

/// <summary>What .NET hides of Unix file locks: it passes over a lock that fails, and cannot read a file that is locked.</summary>
internal static class FileLocks
{
    private const int Exclusive = 2, WithoutWaiting = 4;
    private const int MostBytesRead = 1024;

    /// <summary>A lock that another holds: EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static readonly int HeldByAnother =
        OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35;

    public static bool IsHeldByAnother(IOException failure) => failure.HResult == HeldByAnother;

    /// <summary>Makes sure of the lock on a file that was opened unshared. Returns why there can be none, or null.</summary>
    /// <exception cref="IOException">Another holds the lock.</exception>
    public static string? Confirm(FileStream file)
    {
        if (OperatingSystem.IsWindows() || Unix.Flock(Unix.DescriptorOf(file.SafeFileHandle), Exclusive | WithoutWaiting) == 0)
            return null;
        var error = Marshal.GetLastPInvokeError();
        var cause = Marshal.GetPInvokeErrorMessage(error);
        return error == HeldByAnother ? throw new IOException(cause, error) : cause;
    }

    /// <summary>The start of a text file, whoever has locked it. Null if it cannot be read, as on Windows.</summary>
    public static string? Peek(string path)
    {
        using var file = Unix.TryOpen(path);
        if (file is null)
            return null;
        try
        {
            var bytes = new byte[MostBytesRead];
            return Encoding.UTF8.GetString(bytes, 0, RandomAccess.Read(file, bytes, 0));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
