using NetDesign.Cli.Terminal;
using NetDesign.Formats;

namespace NetDesign.Cli.Output;

/// <summary>
/// Writes the result where the user asked, or failing that wherever it can: days of search must not end in an error
/// alone.
/// </summary>
internal static class ResultOutput
{
    public const string StandardOutput = "-";

    /// <summary>
    /// Returns whether the result went to <paramref name="path"/>.
    /// With <paramref name="keepsBetter"/>, a file there that says more than this result moves to another name first.
    /// </summary>
    public static bool Write(string path, SolveResult result, InstanceSettings settings, bool keepsBetter = false)
    {
        if (((keepsBetter ? TryKeepBetter(path, result) : null) ?? TryWrite(path, result, settings)) is not { } failure)
            return true;

        StandardError.WriteLine($"netdesign: {failure}");
        Rescue(result, settings, failedPath: path);
        return false;
    }

    /// <summary>Saves the result in the first place that takes it, and says where.</summary>
    public static void Rescue(SolveResult result, InstanceSettings settings, string? failedPath)
    {
        var refuge = KeptFiles.Refuges("result", ".json").Append(StandardOutput)
            .FirstOrDefault(other => other != failedPath && TryWrite(other, result, settings) is null);
        if (refuge is null)
        {
            StandardError.WriteLine("netdesign: the result could not be saved anywhere else either");
            return;
        }

        var where = refuge == StandardOutput ? "on standard output" : $"in {Path.GetFullPath(refuge)}";
        StandardError.WriteLine($"netdesign: the result is {where}{(failedPath is null ? "" : " instead")}");
    }

    /// <summary>Returns what went wrong, or null.</summary>
    private static string? TryKeepBetter(string path, SolveResult result)
    {
        try
        {
            if (path != StandardOutput && KeptFiles.HasContent(path) && Merit(path, result) is { } merit)
                StandardError.WriteLine($"warning: {path} {merit}, so that file is kept as {KeptFiles.MoveAside(path)}");
            return null;
        }
        catch (Exception failure) when (FileFailure.Cause(failure) is { } cause)
        {
            return $"cannot keep the earlier {path} under another name: {cause}";
        }
    }

    /// <summary>What would be lost with the file, or null. Two proofs of one optimum differ by up to the optimal gap.</summary>
    private static string? Merit(string path, SolveResult result)
    {
        try
        {
            var earlier = ResultFile.Read(path);
            return earlier.Objective < (result.Objective
                ?? double.PositiveInfinity) * (1 - 1e-3 * Tolerances.OptimalGap) ? "has a cheaper design"
                : earlier.Bound * (1 - Tolerances.OptimalGap) > result.Bound ? "has a higher bound"
                : null;
        }
        catch (InputException)
        {
            return "is not a result that can be compared with this one";
        }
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
