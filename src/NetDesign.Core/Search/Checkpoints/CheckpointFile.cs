using System.Security.Cryptography;
using MessagePack;
using NetDesign.Formats;
using NetDesign.Jobs;

namespace NetDesign.Search.Checkpoints;

/// <summary>Writes and reads checkpoints. docs/checkpoints.md describes the format.</summary>
internal static class CheckpointFile
{
    public const int Version = 1;

    private const int HashBytes = SHA256.HashSizeInBytes;

    private static readonly MessagePackSerializerOptions Packing =
        MessagePackSerializerOptions.Standard.WithSecurity(MessagePackSecurity.UntrustedData);

    private static ReadOnlySpan<byte> Magic => "netdesign-checkpoint\n"u8;

    /// <summary>Replaces the file in one step, once the new one is on the disk. A failure leaves the old one.</summary>
    public static void Write(Checkpoint checkpoint, string path) => AtomicFile.Write(path, stream => Write(checkpoint, stream));

    public static void Write(Checkpoint checkpoint, Stream stream) => stream.Write(Fingerprint.Checksummed(stream, writer =>
    {
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write(Fingerprint.OfInstance(checkpoint.Network));
        writer.Write(Fingerprint.OfModel(checkpoint.Network));
        var summary = MessagePackSerializer.Serialize(checkpoint.Summary, Packing);
        writer.Write(summary.Length);
        writer.Write(summary);
        NodeRecords.Write(writer, checkpoint.Nodes);
    }));

    /// <summary>Reads a checkpoint for a run on this network with these settings.</summary>
    /// <exception cref="InputException">The file cannot be used; the message says why.</exception>
    public static Checkpoint Read(string path, Network network, RunSettings settings)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, 1 << 16);
            return Read(stream, path, network, settings);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: there is no such checkpoint", error);
        }
        catch (Exception error)
            when (error is InvalidDataException or EndOfStreamException or FormatException or MessagePackSerializationException)
        {
            var cause = error is InvalidDataException ? error.Message : "its contents cannot be decoded";
            throw new InputException($"{path}: the checkpoint is damaged: {cause}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "it is a folder" : error.Message;
            throw new InputException($"{path}: the checkpoint cannot be read: {cause}", error);
        }
    }

    private static Checkpoint Read(FileStream stream, string path, Network network, RunSettings settings)
    {
        using var reader = new BinaryReader(stream);
        var length = stream.Length;
        var start = reader.ReadBytes(Magic.Length);
        if (!Magic.StartsWith(start))
            throw new InputException($"{path}: this is not a netdesign checkpoint, or its start is damaged");
        VerifyChecksum(stream, length);
        stream.Position = Magic.Length;
        var version = reader.ReadInt32();
        if (version > Version)
            throw new InputException($"{path}: the checkpoint has format version {version}, which is newer than this netdesign's {Version}");
        if (version < 1)
            throw new InvalidDataException("its version is invalid");
        if (!reader.ReadBytes(HashBytes).SequenceEqual(Fingerprint.OfInstance(network)))
            throw new InputException($"{path}: the checkpoint is of another instance: the nodes, links or demands differ");
        if (!reader.ReadBytes(HashBytes).SequenceEqual(Fingerprint.OfModel(network)))
            throw new InputException($"{path}: the checkpoint has other model options (--max-modules, --model), or other costs or capacities");
        var packed = reader.ReadBytes(NodeRecords.AtMost(reader.ReadInt32(), length));
        var summary = MessagePackSerializer.Deserialize<CheckpointSummary>(packed, Packing);
        if (SummaryRules.Violation(network, summary) is { } violation)
            throw new InvalidDataException(violation);
        if ((summary.Settings.Method, summary.Settings.RootOnly) != (settings.Method, settings.RootOnly))
            throw new InputException($"{path}: the checkpoint was written with {Flags(summary.Settings)}, and this run has {Flags(settings)}");
        var nodes = NodeRecords.Read(reader, network, length);
        if (stream.Position != length - HashBytes || (summary.Guide is null && nodes.Length > 1))
            throw new InvalidDataException("its nodes do not add up");
        return new Checkpoint(network, summary, nodes);
    }

    private static string Flags(RunSettings settings) =>
        $"--method {(settings.Method == SolveMethod.RootHeuristic ? "root-heuristic" : settings.Method.ToString().ToLowerInvariant())}"
        + (settings.RootOnly ? " --root-only" : "");

    private static void VerifyChecksum(FileStream stream, long length)
    {
        if (length < Magic.Length + HashBytes)
            throw new InvalidDataException("it is cut short");
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        stream.Position = 0;
        for (var left = length - HashBytes; left > 0; left -= buffer.Length)
        {
            var block = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(block);
            hash.AppendData(block);
        }

        stream.ReadExactly(buffer, 0, HashBytes);
        if (!buffer.AsSpan(0, HashBytes).SequenceEqual(hash.GetHashAndReset()))
            throw new InvalidDataException("its checksum is wrong, so it was cut short or changed");
    }
}
