using NetDesign.Cluster.Hosting;

namespace NetDesign;

/// <summary>Solves network design instances.</summary>
public static class Solver
{
    /// <summary>Searches for the cheapest design, on worker threads in this process. No port is opened.</summary>
    /// <param name="network">The instance.</param>
    /// <param name="options">Limits and choices; null searches on every core until the optimum is proven.</param>
    /// <param name="progress">
    /// Told a few times a second where the run stands. The search waits for it, so it must return quickly.
    /// </param>
    /// <param name="cancellationToken">
    /// Ends the run with <see cref="SolveStatus.Interrupted"/> and its result, not an exception.
    /// </param>
    /// <returns>The best design found, and a proven lower bound.</returns>
    /// <exception cref="InputException">An option is out of range, or a start design or checkpoint cannot be used.</exception>
    /// <remarks>
    /// If the search fails, or <paramref name="progress"/> throws, the run saves a checkpoint before the exception reaches the
    /// caller. The exception's <c>Data["SolveResult"]</c> then holds the result so far.
    /// </remarks>
    public static Task<SolveResult> SolveAsync(
        Network network, SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(network);

        // Reading a checkpoint can take seconds, which a caller's user interface should not wait for.
        return Task.Run(() => RunAsync(
            network, options ?? new(), new RunContext { Progress = progress }, cancellationToken), CancellationToken.None);
    }

    /// <summary>The same run with logs, snapshots of the result and remote workers.</summary>
    internal static Task<SolveResult> RunAsync(
        Network network, SolveOptions options, RunContext context, CancellationToken cancellation) =>
        ExplainedRun.RunAsync(network, options, context, cancellation);
}
