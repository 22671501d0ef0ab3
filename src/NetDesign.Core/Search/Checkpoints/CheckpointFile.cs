using MessagePack;
using NetDesign.Formats;
using NetDesign.Formats.Results;
using NetDesign.Jobs;
using NetDesign.Presolve;
using NetDesign.Search.Disk;

namespace NetDesign.Search.Checkpoints;

/// <summary>Writes and reads checkpoints. docs/checkpoint-format.md describes the format.</summary>
internal static class CheckpointFile
{
    /// <summary>What is written. Version 1 is still read; it has no presolve, and no blocks of nodes from the disk.</summary>
    public const int Version = 2;

    public static readonly MessagePackSerializerOptions Packing =
        MessagePackSerializerOptions.Standard.WithSecurity(MessagePackSecurity.UntrustedData);

    public static ReadOnlySpan<byte> Magic => "netdesign-checkpoint\n"u8;

    /// <summary>Replaces the file in one step, once the new one is on the disk. A failure leaves the old one.</summary>
    public static void Write(Checkpoint checkpoint, string path) => AtomicFile.Write(path, stream => Write(checkpoint, stream));

    public static void Write(Checkpoint checkpoint, Stream stream) => stream.Write(Fingerprint.Checksummed(stream, writer =>
    {
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write(Fingerprint.OfInstance(checkpoint.Presolved.Original));
        writer.Write(Fingerprint.OfModel(checkpoint.Presolved.Original));
        var summary = MessagePackSerializer.Serialize(Described(checkpoint), Packing);
        writer.Write(summary.Length);
        writer.Write(summary);
        NodeRecords.Write(writer, checkpoint.Nodes);
        writer.Write(checkpoint.Blocks.Length);
        foreach (var block in checkpoint.Blocks)
            writer.Write(block.Read());
    }));

    /// <summary>
    /// Reads a checkpoint for a run on this network with these settings. Nodes that were on disk go to
    /// <paramref name="disk"/>, or to memory if that takes none.
    /// </summary>
    /// <exception cref="InputException">The file cannot be used; the message says why.</exception>
    public static Checkpoint Read(string path, Network network, RunSettings settings, NodeDisk? disk = null) =>
        Open(path, file => Read(file, path, network, settings, disk));

    /// <summary>
    /// Has a checkpoint read, and puts all that can go wrong into the user's terms. A run may replace the file meanwhile.
    /// </summary>
    public static T Open<T>(string path, Func<CheckpointReader, T> read)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, 1 << 16);
            using var reader = new BinaryReader(stream);
            return read(new CheckpointReader(reader, path));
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

    /// <summary>What a summary says of the network takes long to work out for a large one, so it is left to the writer.</summary>
    private static CheckpointSummary Described(Checkpoint checkpoint) => checkpoint.Summary with
    {
        Options = RecordedOptions.Of(checkpoint.Presolved.Original),
        Parts = RecordedParts.Of(checkpoint.Presolved.Original),
        PresolveSteps = checkpoint.Presolved.Steps,
        PresolvedHash = Fingerprint.OfPresolved(checkpoint.Presolved),
    };

    private static Checkpoint Read(CheckpointReader file, string path, Network network, RunSettings settings, NodeDisk? disk)
    {
        var summary = file.ReadSummary();
        if (SummaryRules.Violation(summary) is { } damage)
            throw new InvalidDataException(damage);
        var sameInstance = file.InstanceHash.SequenceEqual(Fingerprint.OfInstance(network));
        var sameModel = file.ModelHash.SequenceEqual(Fingerprint.OfModel(network));
        if (!(sameInstance && sameModel)
            && RecordedOptions.Difference(summary.Options, network, RecordedParts.Difference(summary.Parts, network)) is { } difference)
            throw new InputException($"{path}: {difference}");
        if (!sameInstance)
            throw new InputException($"{path}: the checkpoint is of another instance: the nodes, links or demands differ, or the order of their rows");
        if (!sameModel)
            throw new InputException(
                $"{path}: the checkpoint has other model options (--max-modules, --model, --direction), or other costs or capacities");
        var presolved = PresolvedNetwork.Replay(network, summary.PresolveSteps ?? []);
        if (presolved is null || !Fingerprint.OfPresolved(presolved).AsSpan().SequenceEqual(summary.PresolvedHash))
            throw new InputException($"{path}: the checkpoint was presolved in a way that this netdesign cannot repeat");
        if (SummaryRules.Violation(presolved.Reduced, summary) is { } violation)
            throw new InvalidDataException(violation);
        if ((summary.Settings.Method, summary.Settings.RootOnly) != (settings.Method, settings.RootOnly))
            throw new InputException(
                $"{path}: the checkpoint was written with {Flags(summary.Settings)}, and this run has {Flags(settings)}");
        var (nodes, blocks) = (new List<OpenNode>(), new List<NodeBlock>());
        file.ReadLists(list =>
        {
            if (list > 0 && disk is not null && TryCopyList(file, disk) is { } block)
                blocks.Add(block);
            else
                nodes.AddRange(NodeRecords.Read(file.Reader, presolved.Reduced, file.Length));
        });
        var checkpoint = new Checkpoint(presolved, summary, [.. nodes]) { Blocks = [.. blocks] };
        return summary.Guide is null && checkpoint.OpenNodes > 1
            ? throw new InvalidDataException("its nodes do not add up")
            : checkpoint;
    }

    /// <summary>
    /// Copies the next list to the disk as it is, which is many times quicker than unpacking it. Its decisions are checked
    /// when the block is read back. If it is not copied, it stays the next list.
    /// </summary>
    private static NodeBlock? TryCopyList(CheckpointReader file, NodeDisk disk)
    {
        var (stream, bounds) = (file.Reader.BaseStream, new List<double>());
        var start = stream.Position;
        NodeRecords.ReadBounds(file.Reader, file.Length, bounds.Add);
        var length = (int)Math.Min(stream.Position - start, int.MaxValue);
        stream.Position = start;
        if (bounds.Count > 0 && length < Array.MaxLength && disk.TryWrite(file.Reader.ReadBytes(length)) is { } extent)
            return new NodeBlock(extent, bounds);
        stream.Position = start;
        return null;
    }

    private static string Flags(RunSettings settings) =>
        $"--method {ResultFormat.NameOf(settings.Method)}" + (settings.RootOnly ? " --root-only" : "");
}
