using NetDesign.Evaluation;
using NetDesign.Jobs;
using NetDesign.Search;
using NetDesign.Search.Disk;

namespace NetDesign.Tests;

/// <summary>
/// Runs a search with several evaluators on one thread. A job is computed when it starts, on what was known then, and
/// its outcome arrives when its work would have been done, so the run is concurrent in effect and repeats exactly.
/// </summary>
internal static class SerialSolver
{
    /// <summary>
    /// Solves with <see cref="SolveOptions.Workers"/> evaluators, one by default. A time limit counts work, not wall
    /// time.
    /// </summary>
    public static SolveResult Solve(
        Network network, SolveOptions options, Func<RunSettings, IEvaluator> createEvaluator,
        Action<SearchState> afterOutcome = null, NodeDisk disk = null)
    {
        var clock = new ManualClock();
        return Run(new SearchState(SearchStart.Prepare(network, options, clock, disk)), clock, options, createEvaluator, afterOutcome);
    }

    /// <summary>Solves as the product does: with presolve, and with the real evaluator.</summary>
    public static SolveResult SolvePresolved(Network network, SolveOptions options, Action<SearchState> afterOutcome = null)
    {
        var (clock, cache) = (new ManualClock(), new WarmStartCache(256 << 20));
        var state = new SearchState(SearchStart.Prepare(network, options, clock, presolve: true));
        return Run(state, clock, options, settings => new Evaluator(Problem.Of(state.Network), settings, cache), afterOutcome);
    }

    /// <summary>Runs a search that has been set up on this clock.</summary>
    public static SolveResult Run(
        SearchState state, ManualClock clock, SolveOptions options, Func<RunSettings, IEvaluator> createEvaluator,
        Action<SearchState> afterOutcome = null)
    {
        var workers = Enumerable.Range(1, options.Workers ?? 1)
            .Select(number => state.Join($"worker-{number}", "serial"))
            .ToDictionary(worker => worker, _ => (Evaluator: createEvaluator(state.Settings), Jobs: new Queue<Job>()));
        var running = new PriorityQueue<(int Worker, Outcome Outcome, Reports Reports), (TimeSpan End, long Lease)>();
        try
        {
            while (state.Status is null)
            {
                foreach (var (worker, job) in state.Assign())
                {
                    workers[worker].Jobs.Enqueue(job);
                    if (workers[worker].Jobs.Count == 1)
                        Start(worker);
                }

                Assert.True(running.TryDequeue(out var done, out var time), "The search is not over, yet no worker has a job.");
                clock.Now = time.End;
                done.Reports.ForEach(deliver => deliver(state));
                state.Accept(done.Outcome, Duration(done.Outcome));
                afterOutcome?.Invoke(state);
                workers[done.Worker].Jobs.Dequeue();
                if (workers[done.Worker].Jobs.Count > 0 && state.Status is null)
                    Start(done.Worker);
            }
        }
        finally
        {
            foreach (var worker in workers.Values)
                worker.Evaluator.Dispose();
        }

        return state.Result();

        void Start(int worker)
        {
            var (evaluator, jobs) = workers[worker];
            var reports = new Reports(jobs.Peek().Lease);
            var outcome = evaluator.Run(jobs.Peek(), state.Knowledge, reports, CancellationToken.None);
            running.Enqueue((worker, outcome, reports), (clock.Now + Duration(outcome), outcome.Lease));
        }
    }

    private static TimeSpan Duration(Outcome outcome) => TimeSpan.FromMicroseconds(Math.Max(1, outcome.Work));

    /// <summary>What a job says while it runs, held back until just before its outcome.</summary>
    private sealed class Reports(long lease) : List<Action<SearchState>>, IJobListener
    {
        public void Found(Design design) => Add(state => state.Offer(design));

        public void Proved(double bound) => Add(state => state.Prove(lease, bound));
    }
}
