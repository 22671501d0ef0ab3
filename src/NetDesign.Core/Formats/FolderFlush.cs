using System.Runtime.InteropServices;

namespace NetDesign.Formats;

/// <summary>On Unix a rename survives a power cut only once its folder is on disk, and .NET cannot open a folder.</summary>
internal static partial class FolderFlush
{
    /// <summary>False on Windows, for a folder that may not be read, and on file systems that do not flush folders.</summary>
    public static bool Try(string path)
    {
        var folder = OperatingSystem.IsWindows() ? 0 : Open(path);
        if (folder == 0)
            return false;
        var flushed = Flush(DescriptorOf(folder)) == 0;
        _ = Close(folder);
        return flushed;
    }

    [LibraryImport("libc", EntryPoint = "opendir", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Open(string path);

    [LibraryImport("libc", EntryPoint = "dirfd")]
    private static partial int DescriptorOf(nint folder);

    [LibraryImport("libc", EntryPoint = "fsync")]
    private static partial int Flush(int descriptor);

    [LibraryImport("libc", EntryPoint = "closedir")]
    private static partial int Close(nint folder);
}
