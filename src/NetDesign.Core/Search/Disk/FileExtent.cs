using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace NetDesign.Search.Disk;

/// <summary>Bytes that a <see cref="NodeDisk"/> has written.</summary>
/// <param name="File">Stays open for as long as an extent refers to it.</param>
/// <param name="Offset">Where the bytes start.</param>
/// <param name="Length">How many they are.</param>
/// <param name="Hash">Their SHA-256. A changed bit could raise a bound, and so must not pass.</param>
internal sealed record FileExtent(SafeFileHandle File, long Offset, int Length, byte[] Hash)
{
    /// <exception cref="IOException">The disk does not give back what was written.</exception>
    public byte[] Read()
    {
        var (bytes, done) = (new byte[Length], 0);
        while (done < Length && RandomAccess.Read(File, bytes.AsSpan(done), Offset + done) is > 0 and var count)
            done += count;
        return SHA256.HashData(bytes).SequenceEqual(Hash)
            ? bytes
            : throw new IOException("the file of open nodes no longer holds what was written to it");
    }
}
