using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace NetDesign.Formats;

/// <summary>Puts files and folders on disk in the ways that .NET does not offer on Unix.</summary>
internal static class DiskFlush
{
    /// <summary>EINTR, which asks for the call to be repeated.</summary>
    private const int Interrupted = 4;

    /// <summary>EINVAL, ENOSYS and ENOTSUP. A file system that cannot flush has lost nothing by saying so.</summary>
    private static readonly int[] Unsupported = OperatingSystem.IsLinux() ? [22, 38, 95] : [22, 78, 45];

    /// <summary>
    /// Returns once all that was written is on disk. A file server may accept every write and report a full quota only now.
    /// .NET's own flush ignores that report, and the system gives it only once, so our call must be the first.
    /// </summary>
    /// <exception cref="IOException">The data may be lost.</exception>
    public static void File(SafeFileHandle file)
    {
        while (!OperatingSystem.IsWindows() && Unix.Fsync(Unix.DescriptorOf(file)) != 0)
        {
            var error = Marshal.GetLastPInvokeError();
            if (Unsupported.Contains(error))
                break;
            if (error != Interrupted)
                throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }

        // Windows reports a failure here, and macOS empties the drive's own cache only here.
        if (!OperatingSystem.IsLinux())
            RandomAccess.FlushToDisk(file);
    }

    /// <inheritdoc cref="File(SafeFileHandle)"/>
    public static void File(FileStream file)
    {
        file.Flush();
        File(file.SafeFileHandle);
    }

    /// <summary>
    /// A rename survives a power cut only once its folder is on disk. Returns false on Windows, for a folder that may not be
    /// read, and on file systems that do not flush folders.
    /// </summary>
    public static bool TryFolder(string path)
    {
        using var folder = Unix.TryOpen(path);
        return folder is not null && Unix.Fsync(Unix.DescriptorOf(folder)) == 0;
    }
}
