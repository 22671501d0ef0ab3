using System.Text.RegularExpressions;
using NetDesign.Formats;
using Serilog;

namespace NetDesign.Cluster.Coordination;

/// <summary>The files to which a run may save its search, and its locks on them. One thread at a time.</summary>
internal sealed partial class CheckpointPlaces : IDisposable
{
    private readonly SolveOptions options;
    private readonly ILogger log;
    private readonly string[] refuges = KeptFiles.Refuges("search", ".checkpoint");
    private CheckpointLock? fileLock;
    private string? continuation;

    /// <exception cref="InputException">The named file cannot be written, or another run is using it.</exception>
    public CheckpointPlaces(SolveOptions options, ILogger log)
    {
        (this.options, this.log) = (options, log);
        if (Named is null)
            return;
        AtomicFile.CheckWritable(Named);
        fileLock = CheckpointLock.Take(Named, log);
    }

    /// <summary>The file that the user named, or null.</summary>
    public string? Named => options.CheckpointPath;

    /// <summary>The run to which the named file now belongs, or null.</summary>
    public LockHolder? Successor => Named is null ? null : fileLock?.Successor;

    /// <summary>
    /// The files to try in turn where none is named, or the named one fails. A run that only resumes a file must leave it as it
    /// is, and so begins with a new name beside it.
    /// </summary>
    public IEnumerable<string> Others()
    {
        if (Named is null && options.ResumePath is { } resumed)
            continuation ??= ClaimBeside(resumed);
        return continuation is null ? refuges : refuges.Prepend(continuation);
    }

    /// <summary>Moves what the named file holds to a name of its own, and returns that. Null if it holds nothing.</summary>
    public string? MoveNamedAside() => Named is not null && KeptFiles.HasContent(Named) ? KeptFiles.MoveAside(Named) : null;

    public void Dispose() => fileLock?.Dispose();

    [GeneratedRegex(@"\.continued-[0-9]+$")]
    private static partial Regex ContinuationSuffix();

    /// <summary>The first of FILE.continued-1, FILE.continued-2 and so on that is free; null if the folder takes no file.</summary>
    private string? ClaimBeside(string resumed)
    {
        try
        {
            for (var number = 1; !AtomicFile.IsDevice(resumed); number++)
            {
                // The lock comes first, because another run of the same file may be about to write under this name.
                var path = $"{ContinuationSuffix().Replace(resumed, "")}.continued-{number}";
                fileLock = CheckpointLock.TryTake(path, LockHolder.ThisProcess(), log);
                if (fileLock is not null && !Path.Exists(path))
                    return path;
                fileLock?.Dispose();
                fileLock = null;
            }
        }
        catch (Exception failure) when (FileFailure.Cause(failure) is { } cause)
        {
            log.Warning("Cannot save the search beside {Path}: {Cause}", resumed, cause);
        }

        return null;
    }
}
