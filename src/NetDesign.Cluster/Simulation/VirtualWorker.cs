using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;
using NetDesign.Evaluation;
using NetDesign.Jobs;
using Serilog;

namespace NetDesign.Cluster.Simulation;

/// <summary>
/// A worker whose time is its counted work. What it reports, and when, follows from what it is sent alone: it hears notices
/// only where its job asks whether it is recalled.
/// </summary>
internal sealed class VirtualWorker(int number, Func<WarmStartCache, IEvaluator> newEvaluator, ILogger log) : IDisposable
{
    /// <summary>Each worker has this many bits of keys for its warm starts.</summary>
    private const int KeyBits = 40;

    private volatile IEvaluator? evaluator;
    private Order order = null!;
    private Notice heard = new(double.PositiveInfinity);
    private double started;
    private double workBefore;

    public int Number => number;

    /// <summary>The warm starts of the orders that it holds, and of the outcomes that have not been delivered.</summary>
    public WarmStartCache Desk { get; } = new(long.MaxValue, (number + 1L) << KeyBits);

    /// <summary>How far the running job has come. Another thread may ask, and is never told too late a time.</summary>
    public double Now => started + Math.Max(0, (evaluator?.WorkDone ?? 0) - workBefore) * WorkUnit.Seconds;

    public void Begin(Order next, double time) => (order, started, workBefore) = (next, time, evaluator?.WorkDone ?? 0);

    public void Hear(Notice notice) =>
        heard = new Notice(Math.Min(heard.Cutoff, notice.Cutoff), Math.Max(heard.Recalled, notice.Recalled));

    /// <summary>Runs the order that has begun.</summary>
    /// <param name="tell">Takes news on the way, with its time.</param>
    /// <param name="listen">Returns once the worker has heard all notices up to <see cref="Now"/>.</param>
    /// <param name="cancellation">Ends the run.</param>
    public (LastReport Report, double End) Run(Action<Report, double> tell, Action listen, CancellationToken cancellation)
    {
        var lease = order.Job.Lease;
        try
        {
            cancellation.ThrowIfCancellationRequested();
            var news = new News(this, lease, report => tell(report, Now), listen);
            var outcome = (evaluator ??= newEvaluator(Desk)).Run(order.Job, order.Knowledge, news, cancellation);
            var seconds = outcome.Work * WorkUnit.Seconds;
            return (news.End(outcome, TimeSpan.FromSeconds(seconds)), Math.Max(Now, started + seconds));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return (new Returned(lease), Now);
        }
        catch (Exception error)
        {
            log.Warning(error, "A {Kind} job failed; its worker starts afresh", order.Job.Kind);
            var end = Now;
            Dispose();
            return (new Failed(lease, $"{error.GetType().Name}: {error.Message}"), end);
        }
    }

    public void Dispose() => Evaluators.Free(Interlocked.Exchange(ref evaluator, null), log);

    private sealed class News(VirtualWorker worker, long lease, Action<Report> tell, Action listen) : JobNews(lease, tell)
    {
        public override double Cutoff => worker.heard.Cutoff;

        public override bool IsRecalled()
        {
            listen();
            return Lease <= worker.heard.Recalled;
        }
    }
}
