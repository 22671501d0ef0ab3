namespace NetDesign.Mip;

/// <summary>
/// Runs a MIP solver on a thread of its own. Neither HiGHS nor SCIP hears an interrupt inside an LP, which can take
/// minutes; so a cancelled caller waits only briefly, and the thread ends and frees its solver when that LP does.
/// </summary>
internal static class SolverThread
{
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    /// <summary>The solvers recurse deeply, and expect the stack of a main thread.</summary>
    private const int StackBytes = 16 << 20;

    /// <summary>The result, or null if the solver was left behind.</summary>
    public static MipResult? Run(Func<MipResult> solve, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
            return null;
        var result = new TaskCompletionSource<MipResult>();
        new Thread(Solve, StackBytes) { IsBackground = true, Name = "MIP solver" }.Start();
        var finished = ((IAsyncResult)result.Task).AsyncWaitHandle;
        WaitHandle.WaitAny([finished, cancellation.WaitHandle]);
        return finished.WaitOne(Grace) ? result.Task.GetAwaiter().GetResult() : null;

        void Solve()
        {
            try
            {
                result.SetResult(solve());
            }
            catch (Exception failure)
            {
                result.SetException(failure);
            }
        }
    }
}
