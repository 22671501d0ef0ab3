using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;
using NetDesign.Evaluation;
using NetDesign.Jobs;
using Serilog;

namespace NetDesign.Cluster.Simulation;

/// <summary>
/// The workers of a deterministic run. Each has a thread, so that its job can wait in the middle, but only as many run as
/// there are cores. One more thread hands their reports to the coordinator in the order of the <see cref="Timeline"/>.
/// </summary>
internal sealed class VirtualCluster : IDisposable
{
    private const int WorkersPerHost = 32;

    /// <summary>A running job does not announce its progress, so what waits for it looks again this often.</summary>
    private const int PollMilliseconds = 1;

    private readonly object gate = new();
    private readonly CancellationTokenSource cancellation = new();
    private readonly VirtualWorker[] workers;
    private readonly VirtualHost[] hosts;
    private readonly Timeline timeline;

    /// <summary>Lets a worker's thread run. Null until it has its first job.</summary>
    private readonly SemaphoreSlim?[] turns;
    private int cores;
    private volatile bool closed;

    public VirtualCluster(int size, Func<WarmStartCache, IEvaluator> newEvaluator, long cacheBytes, ILogger log)
    {
        workers = [.. Enumerable.Range(0, size).Select(number => new VirtualWorker(number, newEvaluator, log))];
        hosts =
        [
            .. workers.Chunk(WorkersPerHost).Select(
                (own, index) => new VirtualHost($"virtual-{index + 1}", own, cacheBytes / size * own.Length, this)),
        ];
        (timeline, turns) = (new Timeline(workers), new SemaphoreSlim?[size]);
    }

    /// <summary>
    /// Joins the run. The coordinator must have handled a message, and given its orders, when <paramref name="post"/>
    /// returns.
    /// </summary>
    public void Start(Action<object> post, int threads)
    {
        foreach (var host in hosts)
            post(new CrewJoined(host));
        cores = threads;
        new Thread(() => Deliver(post)) { IsBackground = true, Name = "virtual time" }.Start();
    }

    /// <summary>Has the coordinator spend this many seconds, and then send something.</summary>
    public void Send(double cost, Action<Timeline> send)
    {
        lock (gate)
        {
            timeline.Spend(cost);
            send(timeline);
        }
    }

    /// <summary>Cancels all jobs. What they found is then delivered as it comes, because the run is over.</summary>
    public void Stop()
    {
        cancellation.Cancel();
        lock (gate)
        {
            timeline.IsInOrder = false;
            Monitor.Pulse(gate);
        }
    }

    /// <summary>Lets the threads end, without waiting for them. They may still use their semaphores and the cancellation.</summary>
    public void Dispose()
    {
        closed = true;
        Stop();
        lock (gate)
            Array.ForEach(turns, turn => turn?.Release());
    }

    /// <summary>Gives free cores to the earliest jobs. The caller holds the gate.</summary>
    private void Dispatch()
    {
        while (!closed && timeline.Running < cores && timeline.Next() is { } worker)
        {
            if (turns[worker.Number] is null)
            {
                var turn = turns[worker.Number] = new SemaphoreSlim(0);
                new Thread(() => Compute(worker, turn), WorkerThread.StackBytes) { IsBackground = true, Name = "worker" }.Start();
            }

            turns[worker.Number]!.Release();
        }
    }

    private void Compute(VirtualWorker worker, SemaphoreSlim turn)
    {
        while (AwaitTurn())
        {
            var (report, end) = worker.Run(Tell, Listen, cancellation.Token);
            Tell(report, end);
        }

        worker.Dispose();

        bool AwaitTurn() => !closed && turn.Wait(Timeout.Infinite) && !closed;

        void Tell(Report report, double time) => Change(() => timeline.Tell(worker, report, time));

        void Listen()
        {
            Change(() => timeline.Listen(worker));
            AwaitTurn();
        }
    }

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            Dispatch();
            Monitor.Pulse(gate);
        }
    }

    private void Deliver(Action<object> post)
    {
        while (Receive() is { } delivery)
        {
            if (delivery.Report is LastReport)
                hosts[delivery.Worker.Number / WorkersPerHost].Collect(delivery);
            post(new VirtualTime(timeline.Now));
            post(delivery.Report);
        }
    }

    private Delivery? Receive()
    {
        lock (gate)
        {
            timeline.IsHandling = false;
            while (!closed)
            {
                Dispatch();
                if (timeline.Receive() is { } delivery)
                    return delivery;

                // While every core is at work, the next job that stops will do to wake this thread.
                Monitor.Wait(gate, timeline.Running < cores ? PollMilliseconds : Timeout.Infinite);
            }

            return null;
        }
    }
}
