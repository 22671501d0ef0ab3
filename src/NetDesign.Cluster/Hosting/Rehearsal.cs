using NetDesign.Evaluation;
using NetDesign.Generation;
using NetDesign.Jobs;
using NetDesign.Search;

namespace NetDesign.Cluster.Hosting;

/// <summary>
/// Most of a short run's time goes to compiling the solver: generic and vector code cannot be compiled ahead of time. So while
/// a process still reads its options and its instance, a spare core searches a tiny network, and the code is ready when the
/// real search needs it. Nothing of the rehearsal reaches that search.
/// </summary>
internal sealed class Rehearsal : IJobListener, IDisposable
{
    private readonly CancellationTokenSource cancellation = new();
    private readonly Thread? thread;

    public Rehearsal()
    {
        if (Environment.ProcessorCount == 1)
            return;
        thread = new Thread(Attempt, Working.WorkerThread.StackBytes) { IsBackground = true, Name = "rehearsal" };
        thread.Start();
    }

    /// <summary>Does the first jobs of a search, and returns their kinds.</summary>
    public List<JobKind> Run()
    {
        var network = InstanceGenerator.Generate(new InstanceRecipe(5, 14, 6, 8, 0.1, 1));
        var state = new SearchState(SearchStart.Prepare(network, new SolveOptions { NodeLimit = 3 }, TimeProvider.System, presolve: true));
        using var evaluator = new Evaluator(Problem.Of(state.Network), state.Settings, new WarmStartCache(1 << 20));
        var (worker, kinds) = (state.Join("", ""), new List<JobKind>());
        while (!cancellation.IsCancellationRequested && state.NextJob(worker) is { } job)
        {
            state.Accept(evaluator.Run(job, state.Knowledge, this, cancellation.Token), default);
            kinds.Add(job.Kind);
        }

        return kinds;
    }

    /// <summary>A process should not exit while a native library is being loaded.</summary>
    public void Dispose()
    {
        cancellation.Cancel();
        thread?.Join(TimeSpan.FromSeconds(1));
    }

    void IJobListener.Found(Design design)
    {
    }

    void IJobListener.Proved(double bound)
    {
    }

    private void Attempt()
    {
        try
        {
            Run();
        }
        catch (Exception)
        {
            // Whatever is wrong, the real search will meet it and report it.
        }
    }
}
