using System.Diagnostics;
using NetDesign.Cluster.Wire;
using NetDesign.Jobs;
using Serilog;

namespace NetDesign.Cluster.Working;

/// <summary>Runs orders in turn on one evaluator.</summary>
internal sealed class WorkerThread : IDisposable
{
    /// <summary>The native solvers recurse deeply, and expect as much stack as a main thread has.</summary>
    public const int StackBytes = 16 << 20;

    private readonly Queue<Order> orders = new();
    private readonly CancellationTokenSource cancellation = new();
    private readonly Func<IEvaluator> newEvaluator;
    private readonly Action<Report> report;
    private readonly ILogger log;
    private IEvaluator? evaluator;
    private long recalled;
    private double cutoff = double.PositiveInfinity;
    private bool closed;

    /// <summary>The order that has been taken from the queue and not yet answered. Guarded by the queue's lock.</summary>
    private Order? running;

    public WorkerThread(string name, Func<IEvaluator> newEvaluator, Action<Report> report, ILogger log)
    {
        (this.newEvaluator, this.report, this.log) = (newEvaluator, report, log.ForContext("Worker", name));

        // A background thread, so that a job that ignores its cancellation cannot keep the process alive.
        new Thread(Work, StackBytes) { IsBackground = true, Name = "worker" }.Start();
    }

    public void Enqueue(Order order)
    {
        lock (orders)
        {
            if (!closed)
            {
                orders.Enqueue(order);
                Monitor.Pulse(orders);
                return;
            }
        }

        report(new Returned(order.Job.Lease));
    }

    public void Lower(double newCutoff) => Volatile.Write(ref cutoff, Math.Min(cutoff, newCutoff));

    /// <summary>Leases are numbered in their order, so this also recalls any that the worker has to finish first.</summary>
    public void Recall(long lease) => Volatile.Write(ref recalled, Math.Max(recalled, lease));

    /// <summary>
    /// Answers all orders now, in place of a thread that may never do so. If its job does end, only its designs are
    /// heard.
    /// </summary>
    public void Abandon()
    {
        Order[] unanswered;
        lock (orders)
        {
            unanswered = running is null ? [.. orders] : [running, .. orders];
            (running, closed) = (null, true);
            orders.Clear();
            Monitor.Pulse(orders);
        }

        // Cancelling calls into the native solver, which may be what hangs.
        _ = cancellation.CancelAsync();
        foreach (var order in unanswered)
            report(new Returned(order.Job.Lease));
    }

    /// <summary>Cancels the running job and all later ones.</summary>
    public void Cancel() => cancellation.Cancel();

    /// <summary>
    /// Lets the thread end, without waiting for it. The source of cancellation holds no timer, and the job may still read
    /// it.
    /// </summary>
    public void Dispose()
    {
        Cancel();
        lock (orders)
        {
            closed = true;
            Monitor.Pulse(orders);
        }
    }

    private void Work()
    {
        while (Take() is { } order)
        {
            var answer = cancellation.IsCancellationRequested ? new Returned(order.Job.Lease) : Run(order);
            if (ClaimAnswer())
                report(answer);
        }

        DropEvaluator();
    }

    private Order? Take()
    {
        lock (orders)
        {
            while (orders.Count == 0 && !closed)
                Monitor.Wait(orders);
            return running = closed ? null : orders.Dequeue();
        }
    }

    /// <summary>False if the running order was answered when the thread was abandoned.</summary>
    private bool ClaimAnswer()
    {
        lock (orders)
        {
            var isUnanswered = running is not null;
            running = null;
            return isUnanswered;
        }
    }

    private LastReport Run(Order order)
    {
        var lease = order.Job.Lease;
        var start = Stopwatch.GetTimestamp();
        try
        {
            evaluator ??= newEvaluator();
            var news = new News(this, lease);
            return news.End(evaluator.Run(order.Job, order.Knowledge, news, cancellation.Token), Stopwatch.GetElapsedTime(start));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return new Returned(lease);
        }
        catch (Exception error)
        {
            log.Warning(error, "A {Kind} job failed; its worker starts afresh", order.Job.Kind);
            DropEvaluator();
            return new Failed(lease, $"{error.GetType().Name}: {error.Message}");
        }
    }

    private void DropEvaluator()
    {
        Evaluators.Free(evaluator, log);
        evaluator = null;
    }

    private sealed class News(WorkerThread worker, long lease) : JobNews(lease, worker.report)
    {
        public override double Cutoff => Volatile.Read(ref worker.cutoff);

        public override bool IsRecalled() => Lease <= Volatile.Read(ref worker.recalled);
    }
}
