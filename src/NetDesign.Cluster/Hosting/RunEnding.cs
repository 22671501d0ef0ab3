using System.Reflection;
using System.Runtime.ExceptionServices;
using NetDesign.Cluster.Coordination;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Cluster.Hosting;

/// <summary>Makes the result and the last checkpoint of a search that has stopped, whether in good order or by a failure.</summary>
internal sealed class RunEnding(SearchState state, SolveOptions options, Reporter reporter, CheckpointWriter checkpoints)
{
    private static readonly string? Version =
        typeof(RunEnding).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    /// <summary>Returns the result, or throws the run's failure with the result attached; see <see cref="FailedRun"/>.</summary>
    /// <param name="stopped">The coordinator's task, which fails if the search broke in the middle of an event.</param>
    /// <param name="failure">What has failed around the search, if anything.</param>
    public async Task<SolveResult> ConcludeAsync(Task stopped, Exception? failure)
    {
        await stopped.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var breakage = stopped.Exception?.InnerException;
        var result = state.Result() with { SolverVersion = Version, Method = options.Method, Seed = options.Seed };
        if (breakage is null)
            reporter.Conclude(result);
        failure = breakage ?? failure ?? (state.Error is { } error ? new InvalidOperationException(error) : reporter.Failure);
        var hasMoreToResume = options.ResumePath is not null && !IsProof(result);
        if (failure is null)
            return With(result, await checkpoints.WriteLastAsync(state.Snapshot, hasMoreToResume).ConfigureAwait(false));

        // A search that broke may have mislaid nodes, and then seems to have run out of them.
        if (!IsProof(result))
            result = result with { Status = SolveStatus.Interrupted };
        if (failure.Message != state.Error)
            result = With(result, $"The run failed: {failure.Message}");
        var (treeIsSound, isNeeded) = (breakage is null && !state.IsRefuted, result.Objective is not null || hasMoreToResume);
        FailedRun.Attach(failure, With(result, await SaveAfterFailureAsync(treeIsSound, isNeeded).ConfigureAwait(false)));
        ExceptionDispatchInfo.Throw(failure);
        return result;
    }

    private static bool IsProof(SolveResult result) => result.Status is SolveStatus.Optimal or SolveStatus.Infeasible or SolveStatus.Cutoff;

    private static SolveResult With(SolveResult result, string? note) => note is null ? result : result with { Notes = [.. result.Notes, note] };

    /// <summary>Returns what the result should note. A tree that may lack nodes is not saved, since it could prove a wrong bound.</summary>
    private async Task<string?> SaveAfterFailureAsync(bool treeIsSound, bool isNeeded)
    {
        try
        {
            if (!treeIsSound)
                await checkpoints.KeepWrittenFilesAsync().ConfigureAwait(false);
            Checkpoint Snapshot() => treeIsSound ? state.Snapshot() : Resumption.FromTheRoot(state.Snapshot());
            return await checkpoints.WriteLastAsync(Snapshot, isNeeded).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            // The design must still reach the user, and so must the first failure.
            return $"No last checkpoint could be made: {error.Message}";
        }
    }
}
