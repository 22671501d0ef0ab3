using System.IO.Compression;

namespace NetDesign.Formats.Text;

/// <summary>Reads a file's bytes, expanding gzip, and never holds more than the size limit.</summary>
internal static class InputBytes
{
    private static ReadOnlySpan<byte> EndMark => "\0end of the compressed input\0"u8;

    public static ReadOnlyMemory<byte> Load(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"cannot read {path}: it is a folder");
        try
        {
            // Spreadsheets keep their file open for writing while it is shown.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var size = stream.CanSeek ? stream.Length : 0;
            using var content = new MemoryStream(size <= Limits.FileBytes ? (int)size : throw TooLarge(path, "is larger than"));
            if (Copy(stream, content, Limits.FileBytes) < 0)
                throw TooLarge(path, "is larger than");
            var bytes = content.GetBuffer().AsMemory(0, (int)content.Length);
            return bytes.Span is [0x1F, 0x8B, ..] ? Expand(path, content) : bytes;
        }
        catch (Exception failure) when (FileFailure.Cause(failure) is { } cause)
        {
            throw new InputException($"cannot read {path}: {cause}", failure);
        }
    }

    /// <summary>
    /// GZipStream takes the end of a truncated file for a proper one. So a member of our own is appended, which comes
    /// out only if all before it were whole. The first pass only counts, so that a refusal costs no memory.
    /// </summary>
    private static ReadOnlyMemory<byte> Expand(string path, MemoryStream compressed)
    {
        using (var appender = new GZipStream(compressed, CompressionLevel.Fastest, leaveOpen: true))
            appender.Write(EndMark);
        try
        {
            var size = ExpandInto(Stream.Null);
            using var content = new MemoryStream(size >= 0 ? size : throw TooLarge(path, "expands past"));
            ExpandInto(content);
            if (content.GetBuffer().AsSpan(0, size).EndsWith(EndMark))
                return content.GetBuffer().AsMemory(0, size - EndMark.Length);
        }
        catch (InvalidDataException)
        {
            // Damage shows either way, and has the same message.
        }

        throw new Place(path).Error("the gzip data is truncated or damaged");

        int ExpandInto(Stream target)
        {
            compressed.Position = 0;
            using var expanded = new GZipStream(compressed, CompressionMode.Decompress, leaveOpen: true);
            return Copy(expanded, target, Limits.FileBytes + EndMark.Length);
        }
    }

    /// <summary>Returns the number of bytes copied, or -1 as soon as there are more than <paramref name="most"/>.</summary>
    private static int Copy(Stream source, Stream target, int most)
    {
        var buffer = new byte[1 << 16];
        var total = 0;
        while (source.Read(buffer) is > 0 and var count)
        {
            total += count;
            if (total > most)
                return -1;
            target.Write(buffer, 0, count);
        }

        return total;
    }

    private static InputException TooLarge(string path, string verb) =>
        new Place(path).Error($"the file {verb} the limit of {Limits.FileBytes >> 20} MB");
}
