namespace NetDesign.Formats;

/// <summary>Replaces files so that a reader, or a crash, finds the old content or the new and never a part.</summary>
internal static class AtomicFile
{
    /// <summary>Throws an <see cref="InputException"/> now if <see cref="Write"/> would fail later. Changes nothing.</summary>
    public static void CheckWritable(string path)
    {
        try
        {
            var target = Resolve(path);
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
                throw new InputException($"cannot write {path}: it is a folder");
            if (IsDevice(path) && File.Exists(path))
                return;

            // Asking for the attributes also fails on a name that the file system cannot hold. An absent file has -1.
            if (new FileInfo(target).Attributes is > 0 and var attributes && attributes.HasFlag(FileAttributes.ReadOnly))
                throw new InputException($"cannot write {path}: it is read-only");
            new FileStream(TemporaryBeside(
                target), FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (FileFailure.Cause(failure) is { } cause)
        {
            throw new InputException($"cannot write {path}: {cause}", failure);
        }
    }

    /// <summary>
    /// Writes beside the file, flushes to disk and renames. On an <see cref="IOException"/> the old file is intact.
    /// </summary>
    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            if (!WriteThrough(path, write))
                Replace(Resolve(path), write);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"cannot write {path}: {FileFailure.Cause(failure)}", failure);
        }
    }

    private static void Replace(string target, Action<Stream> write)
    {
        var temporary = TemporaryBeside(target);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                write(stream);
                DiskFlush.File(stream);
            }

            File.Move(temporary, target, overwrite: true);

            // The new file is in place, so a folder that cannot be flushed is no failure to write.
            _ = DiskFlush.TryFolder(Path.GetDirectoryName(target)!);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>Writes to a device or a named pipe, which a rename would destroy. Both show as empty files.</summary>
    private static bool WriteThrough(string path, Action<Stream> write)
    {
        if (!IsDevice(path) && new FileInfo(Resolve(path)) is not { Exists: true, Length: 0 })
            return false;
        using var stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
        if (stream.CanSeek && !IsDevice(path))
            return false;
        write(stream);
        return true;
    }

    public static bool IsDevice(string path) =>
        new[] { Path.GetFullPath(path), Resolve(path) }
            .Any(name => Path.GetDirectoryName(name) is "/dev" or "/dev/fd" or "/dev/pts" or "/proc/self/fd");

    /// <summary>Follows symbolic links, so that the link stays and its target is replaced.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static string TemporaryBeside(string target) =>
        Path.Combine(Path.GetDirectoryName(target) ?? ".", $".netdesign-{Path.GetRandomFileName()}.tmp");
}
