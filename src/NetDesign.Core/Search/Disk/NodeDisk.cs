using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;
using NetDesign.Formats;

namespace NetDesign.Search.Disk;

/// <summary>Temporary files for the open nodes that memory has no room for. None is made until it is needed.</summary>
/// <param name="folder">Where the files go.</param>
/// <param name="inBackground">Runs the writing beside the search. Without it, the search waits for each write.</param>
internal sealed class NodeDisk(string folder, Action<Action>? inBackground = null) : IDisposable
{
    /// <summary>Files are only appended to. Their room comes back when the garbage collector finds no block in one.</summary>
    private const long BytesPerFile = 256L << 20;

    private readonly List<WeakReference<SafeFileHandle>> files = [];
    private readonly ConcurrentQueue<NodeBlock> unwritten = new();
    private readonly Lock writing = new();
    private SafeFileHandle? current;
    private long length;
    private long unwrittenNodes;
    private bool isClosed;

    public string Folder => folder;

    /// <summary>Why the latest write failed; null if it did not.</summary>
    public string? WriteFailure { get; private set; }

    /// <summary>Beside the checkpoint, which the user has put where there is room, or else in the temporary folder.</summary>
    public static NodeDisk For(SolveOptions options, Action<Action> inBackground) =>
        new(options.CheckpointPath is { } path ? Path.GetDirectoryName(Path.GetFullPath(path))! : Path.GetTempPath(), inBackground);

    /// <summary>Has blocks written. It waits only for earlier ones, so that a slow disk cannot fill the memory.</summary>
    public void Store(List<NodeBlock> blocks)
    {
        var nodes = blocks.Sum(block => (long)block.Count);
        WriteDownTo(nodes);
        Interlocked.Add(ref unwrittenNodes, nodes);
        blocks.ForEach(unwritten.Enqueue);
        (inBackground ?? (work => work()))(() => WriteDownTo(0));
    }

    /// <summary>Null if the write failed.</summary>
    public FileExtent? TryWrite(byte[] bytes)
    {
        var hash = SHA256.HashData(bytes);
        lock (writing)
        {
            if (isClosed)
                return null;
            try
            {
                if (current is null || length >= BytesPerFile)
                    (current, length) = (Create(), 0);
                RandomAccess.Write(current, bytes, length);
            }
            catch (Exception failure) when (FileFailure.Cause(failure) is { } cause)
            {
                WriteFailure = cause;
                return null;
            }

            (length, WriteFailure) = (length + bytes.Length, null);
            return new FileExtent(current, length - bytes.Length, bytes.Length, hash);
        }
    }

    public void Dispose()
    {
        lock (writing)
        {
            isClosed = true;
            foreach (var file in files)
            {
                if (file.TryGetTarget(out var handle))
                    handle.Dispose();
            }
        }
    }

    /// <summary>A block that cannot be written stays in memory, and is tried again with the next ones.</summary>
    private void WriteDownTo(long nodes)
    {
        while (Interlocked.Read(ref unwrittenNodes) > nodes && unwritten.TryDequeue(out var block))
        {
            if (TryWrite(block.Read()) is not { } extent)
            {
                unwritten.Enqueue(block);
                return;
            }

            block.MoveTo(extent);
            Interlocked.Add(ref unwrittenNodes, -block.Count);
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
