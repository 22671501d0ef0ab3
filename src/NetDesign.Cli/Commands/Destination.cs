using NetDesign.Formats;

namespace NetDesign.Cli.Commands;

/// <summary>An output that the command line names: a file, which is replaced atomically, or standard output.</summary>
internal static class Destination
{
    public const string StandardOutput = "-";

    /// <summary>Refuses, before any work is done, outputs that cannot be written or would replace an input or each other.</summary>
    public static void Check(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        var taken = inputs.Select(AtomicFile.Resolve).ToHashSet();
        foreach (var path in outputs)
        {
            if (path != StandardOutput)
                AtomicFile.CheckWritable(path);
            if (!taken.Add(path == StandardOutput ? path : AtomicFile.Resolve(path)))
                throw new InputException($"cannot write {path}: the command already reads or writes it");
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        if (path != StandardOutput)
        {
            AtomicFile.Write(path, write);
            return;
        }

        using var output = Console.OpenStandardOutput();
        write(output);
    }
}
