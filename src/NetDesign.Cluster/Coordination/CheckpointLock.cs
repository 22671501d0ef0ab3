using System.Text;
using NetDesign.Formats;
using Serilog;

namespace NetDesign.Cluster.Coordination;

/// <summary>
/// Keeps a second run off a checkpoint. Each write replaces the checkpoint, so the lock is on a file beside it, which also says
/// who holds it. The operating system frees the lock when the process ends, so the file that a killed run leaves means nothing.
/// But a file server keeps the lock of a host that has died, and the only way past that is a new file under the same name.
/// </summary>
internal sealed class CheckpointLock : IDisposable
{
    private readonly string path;
    private readonly FileStream file;
    private readonly LockHolder? signature;

    private CheckpointLock(string path, FileStream file) =>
        (this.path, this.file, signature) = (path, file, LockHolder.Parse(FileLocks.Peek(path)));

    /// <summary>The run that has taken the lock over from this one, or null.</summary>
    public LockHolder? Successor => LockHolder.Parse(FileLocks.Peek(path)) is { } holder && holder != signature ? holder : null;

    /// <summary>Null for a device, which holds nothing to protect.</summary>
    /// <exception cref="InputException">Another run holds the lock, or the lock's file cannot be opened.</exception>
    public static CheckpointLock? Take(string checkpoint, ILogger log)
    {
        if (AtomicFile.IsDevice(checkpoint))
            return null;
        var (path, self) = (PathBeside(checkpoint), LockHolder.ThisProcess());
        try
        {
            if (TryTake(checkpoint, self, log) is { } free)
                return free;
            var holder = LockHolder.Parse(FileLocks.Peek(path));
            if (holder is not null && self.Succeeds(holder))
            {
                log.Warning("This job was requeued, so it takes {Path} over from {Holder}", checkpoint, holder.ToString());
                File.Delete(path);
                if (TryTake(checkpoint, self, log) is { } inherited)
                    return inherited;
            }

            throw new InputException(
                $"{checkpoint} is in use by another run{(holder is null ? "" : $" ({holder})")}; stop that run, or give this one "
                + $"another --checkpoint. If that run's host is dead, delete {path}");
        }
        catch (Exception failure) when (FileFailure.Cause(failure) is { } cause)
        {
            throw new InputException($"cannot lock {checkpoint} through {path}: {cause}", failure);
        }
    }

    /// <summary>Null if another run holds the lock.</summary>
    public static CheckpointLock? TryTake(string checkpoint, LockHolder self, ILogger log)
    {
        var path = PathBeside(checkpoint);
        FileStream? file = null;
        try
        {
            file = Open(path);
            if (FileLocks.Confirm(file) is { } cause)
                log.Warning("{Path} cannot be locked ({Cause}), so nothing keeps a second run from writing to it", checkpoint, cause);

            // A run that ended between the opening and the locking has deleted the file, and a lock on that keeps nobody out.
            if (!Sign(file, self) || OperatingSystem.IsWindows() || File.Exists(path))
                return new CheckpointLock(path, file);
            file.Dispose();
            return TryTake(checkpoint, self, log);
        }
        catch (IOException failure) when (FileLocks.IsHeldByAnother(failure))
        {
            file?.Dispose();
            return null;
        }
    }

    public void Dispose()
    {
        try
        {
            if (!OperatingSystem.IsWindows() && Successor is null)
                File.Delete(path);
        }
        catch (Exception failure) when (FileFailure.Cause(failure) is not null)
        {
            // A file that stays behind blocks nobody.
        }

        file.Dispose();
    }

    private static string PathBeside(string checkpoint)
    {
        var file = AtomicFile.Resolve(checkpoint);
        return Path.Combine(Path.GetDirectoryName(file)!, $".{Path.GetFileName(file)}.lock");
    }

    private static FileStream Open(string path)
    {
        // On Unix, closing would delete whichever file has the name by then, and that may be a successor's.
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
        }
        catch (UnauthorizedAccessException)
        {
            // Another user's run left the file. Only NFS needs write access for a lock.
            return new(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None, bufferSize: 0, options);
        }
    }

    /// <summary>Returns false if the file takes no writing. The lock holds all the same.</summary>
    private static bool Sign(FileStream file, LockHolder self)
    {
        try
        {
            file.SetLength(0);
            file.Write(Encoding.UTF8.GetBytes(self.Text));
            DiskFlush.File(file);
            return true;
        }
        catch (Exception failure) when (failure is IOException or NotSupportedException)
        {
            return false;
        }
    }
}
