using NetDesign.Cli.Terminal;
using NetDesign.Formats;

namespace NetDesign.Cli.Output;

/// <summary>Writes the result where the user asked, or failing that wherever it can: days of search must not end in an error alone.</summary>
internal static class ResultOutput
{
    public const string StandardOutput = "-";

    /// <summary>Returns whether the result went to <paramref name="path"/>.</summary>
    public static bool Write(string path, SolveResult result, InstanceSettings settings)
    {
        if (TryWrite(path, result, settings) is not { } failure)
            return true;

        StandardError.WriteLine($"netdesign: {failure}");
        Rescue(result, settings, failedPath: path);
        return false;
    }

    /// <summary>Saves the result in the first place that takes it, and says where.</summary>
    public static void Rescue(SolveResult result, InstanceSettings settings, string failedPath)
    {
        var name = $"netdesign-result-{Path.GetFileNameWithoutExtension(Path.GetRandomFileName())}.json";
        var refuge = new[] { name, Path.Combine(Path.GetTempPath(), name), StandardOutput }
            .FirstOrDefault(other => other != failedPath && TryWrite(other, result, settings) is null);
        if (refuge is null)
            return;
        var where = refuge == StandardOutput ? "on standard output" : $"in {Path.GetFullPath(refuge)}";
        StandardError.WriteLine($"netdesign: the result is {where} instead");
    }

    /// <summary>Returns what went wrong, or null.</summary>
    private static string? TryWrite(string path, SolveResult result, InstanceSettings settings)
    {
        try
        {
            if (path == StandardOutput)
            {
                using var output = Console.OpenStandardOutput();
                ResultFile.Write(result, output, settings);
            }
            else
            {
                AtomicFile.Write(path, stream => ResultFile.Write(result, stream, settings));
            }

            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return path == StandardOutput ? $"cannot write to standard output: {failure.Message}" : failure.Message;
        }
    }
}
