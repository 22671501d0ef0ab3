using System.Diagnostics;
using NetDesign.Cluster.Runtime;
using NetDesign.Formats;
using NetDesign.Search.Checkpoints;
using Serilog;

namespace NetDesign.Cluster.Coordination;

/// <summary>
/// Writes checkpoints beside the search, one at a time. A failed write keeps the previous file and the run. A run that neither
/// names nor resumes a file writes none until it is asked for one, and from then on saves to a file of this writer's choice.
/// </summary>
/// <exception cref="InputException">The file cannot be written, or another run is using it.</exception>
internal sealed class CheckpointWriter(SolveOptions options, CheckpointControl control, ILogger log) : IDisposable
{
    private readonly CheckpointPlaces places = new(options, log);
    private readonly Every period = new(options.CheckpointInterval);
    private bool isWanted = options.CheckpointPath is not null;
    private Task writing = Task.CompletedTask;

    /// <summary>Moves a file of another search out of the way. Call it once nothing can refuse the run any more.</summary>
    public void KeepEarlierFile()
    {
        if (places.Named is not { } path || (options.ResumePath is { } resumed && FileIdentity.Of(resumed) == FileIdentity.Of(path)))
            return;
        try
        {
            if (places.MoveNamedAside() is { } kept)
                log.Warning("This run does not resume {Path}, so that file is kept as {Kept}; --resume continues it", path, kept);
        }
        catch (Exception failure) when (FileFailure.Cause(failure) is { } cause)
        {
            throw new InputException(
                $"{path} is not resumed by this run, and cannot be kept under another name: {cause}", failure);
        }
    }

    public bool IsDue() => writing.IsCompleted && (control.TakeRequest() || ((isWanted || options.ResumePath is not null) && period.IsDue()));

    /// <summary>On a thread of its own, because a slow disk must not hold one that heartbeats need.</summary>
    public void Begin(Checkpoint checkpoint)
    {
        isWanted = true;
        writing = Task.Factory.StartNew(
            () => WriteNamed(checkpoint) || ((places.Named is null || places.Successor is not null) && WriteElsewhere(checkpoint) is not null),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Returns what the result should note, or null if the checkpoint is where the user expects it.</summary>
    /// <param name="snapshot">Gives the checkpoint, if one is to be written.</param>
    /// <param name="isNeeded">Whether work would be lost without one, so that it is written although nobody asked.</param>
    public async Task<string?> WriteLastAsync(Func<Checkpoint> snapshot, bool isNeeded)
    {
        await writing.ConfigureAwait(false);
        if (!(isWanted || isNeeded || control.TakeRequest()))
            return null;
        var checkpoint = snapshot();
        if (WriteNamed(checkpoint))
            return null;
        if (WriteElsewhere(checkpoint) is not { } other)
        {
            control.LastWasLost = true;
            log.Error("The last checkpoint could not be written anywhere");
            return "The last checkpoint could not be written anywhere. Any earlier one is kept.";
        }

        return places.Named is { } path ? $"The last checkpoint could not be written to {path}. It is in {other}."
            : options.ResumePath is { } resumed ? $"{resumed} is left as it was. The last checkpoint is in {other}."
            : $"The last checkpoint is in {other}.";
    }

    /// <summary>Keeps this run's earlier checkpoints from being replaced by a last one that holds less.</summary>
    public async Task KeepWrittenFilesAsync()
    {
        await writing.ConfigureAwait(false);
        var written = places.Successor is null ? places.Named : null;
        foreach (var path in places.Others().Prepend(written).OfType<string>().Where(KeptFiles.HasContent))
            log.Warning("The checkpoint from before the failure is kept as {Kept}", KeptFiles.MoveAside(path));
    }

    public void Dispose() => places.Dispose();

    private bool WriteNamed(Checkpoint checkpoint)
    {
        if (places.Successor is not { } successor)
            return places.Named is { } path && Write(checkpoint, path);
        log.Warning("{Path} has been taken over by {Holder}, and is left to that run", places.Named, successor.ToString());
        return false;
    }

    /// <summary>Returns the path, or null if no place took it.</summary>
    private string? WriteElsewhere(Checkpoint checkpoint)
    {
        if (places.Others().FirstOrDefault(path => Write(checkpoint, path)) is not { } other)
            return null;
        other = Path.GetFullPath(other);
        log.Warning("The checkpoint is in {Path}; --resume continues it", other);
        return other;
    }

    private bool Write(Checkpoint checkpoint, string path)
    {
        var start = Stopwatch.GetTimestamp();
        try
        {
            CheckpointFile.Write(checkpoint, path);
            log.Information(
                "Checkpoint written to {Path} in {Seconds:0.00} s", path, Stopwatch.GetElapsedTime(start).TotalSeconds);
            return true;
        }
        catch (Exception error)
        {
            log.Warning("Cannot write the checkpoint {Path}; any earlier one is kept: {Cause}", path, error.Message);
            return false;
        }
    }
}
