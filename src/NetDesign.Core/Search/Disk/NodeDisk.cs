using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;
using NetDesign.Formats;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Search.Disk;

/// <summary>Temporary files for the open nodes that memory has no room for. None is made until it is needed.</summary>
internal sealed class NodeDisk(string folder) : IDisposable
{
    /// <summary>Files are only appended to. Their room comes back when the garbage collector finds no block in one.</summary>
    private const long BytesPerFile = 256L << 20;

    private readonly List<WeakReference<SafeFileHandle>> files = [];
    private SafeFileHandle? current;
    private long length;

    public string Folder => folder;

    /// <summary>Why the latest write failed; null if it did not.</summary>
    public string? WriteFailure { get; private set; }

    /// <summary>Beside the checkpoint, which the user has put where there is room, or else in the temporary folder.</summary>
    public static NodeDisk For(SolveOptions options) =>
        new(options.CheckpointPath is { } path ? Path.GetDirectoryName(Path.GetFullPath(path))! : Path.GetTempPath());

    /// <summary>Writes one or more nodes, without their warm starts and strikes. Null if that failed.</summary>
    public NodeBlock? TryWrite(OpenNode[] nodes)
    {
        var bytes = NodeRecords.Pack(nodes);
        try
        {
            if (current is null || length >= BytesPerFile)
                (current, length) = (Create(), 0);
            RandomAccess.Write(current, bytes, length);

            // The nodes leave memory now, and a file server would report a full quota only later.
            DiskFlush.File(current);
        }
        catch (Exception failure) when (FileFailure.Cause(failure) is { } cause)
        {
            WriteFailure = cause;
            return null;
        }

        var (least, mean) = (nodes.Min(node => node.Bound), nodes.Average(node => node.Bound));
        var block = new NodeBlock(current, length, bytes.Length, SHA256.HashData(bytes), nodes.Length, least, mean);
        (length, WriteFailure) = (length + bytes.Length, null);
        return block;
    }

    public void Dispose()
    {
        foreach (var file in files)
        {
            if (file.TryGetTarget(out var handle))
                handle.Dispose();
        }
    }

    /// <summary>The file loses its name at once where that is possible, so that even a killed process leaves nothing.</summary>
    private SafeFileHandle Create()
    {
        var path = Path.Combine(folder, $".netdesign-{Path.GetRandomFileName()}.nodes");
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var handle = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, options);
        files.RemoveAll(file => !file.TryGetTarget(out _));
        files.Add(new WeakReference<SafeFileHandle>(handle));
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return handle;
    }
}
