using NetDesign.Cli.Output;
using NetDesign.Formats;

namespace NetDesign.Cli.Commands;

/// <summary>An output that the command line names: a file, which is replaced atomically, or standard output.</summary>
internal static class Destination
{
    /// <summary>Refuses, before any work is done, an output that cannot be written or would replace an input or another output.</summary>
    public static void Check(FileRoles roles, string option, string? path)
    {
        roles.Writes(option, path);
        if (path is not (null or ResultOutput.StandardOutput))
            AtomicFile.CheckWritable(path);
    }

    public static void Write(string path, Action<Stream> write)
    {
        if (path != ResultOutput.StandardOutput)
        {
            AtomicFile.Write(path, write);
            return;
        }

        using var output = Console.OpenStandardOutput();
        write(output);
    }
}
