using NetDesign.Cluster.Wire;
using NetDesign.Cluster.Working;

namespace NetDesign.Cluster.Simulation;

/// <summary>A report on its way to the coordinator, with the order that it is about.</summary>
internal sealed record Delivery(VirtualWorker Worker, Order Order, Report Report);

/// <summary>What the coordinator has told a worker beside its orders.</summary>
/// <param name="Cutoff">The lowest cutoff.</param>
/// <param name="Recalled">The latest lease that is recalled.</param>
internal readonly record struct Notice(double Cutoff = double.PositiveInfinity, long Recalled = 0);

/// <summary>
/// Puts the jobs and messages of virtual workers in the order of virtual time. Jobs may be computed in any order and at any
/// speed, because a report is handed over only when every unfinished job has passed the time at which it was sent, and a job
/// that listens goes on only when all that can have reached it is known. One thread at a time.
/// </summary>
internal sealed class Timeline(IReadOnlyList<VirtualWorker> workers)
{
    private readonly Lane[] lanes = [.. workers.Select(_ => new Lane())];

    /// <summary>The jobs that can start, and those that have stopped to listen.</summary>
    private readonly PriorityQueue<VirtualWorker, (double Time, int Worker)> ready = new();
    private readonly List<VirtualWorker> running = [];
    private readonly PriorityQueue<Delivery, (double Sent, int Worker, long Serial)> reports = new();
    private long serial;

    /// <summary>The coordinator's time. It does one thing at a time, so reports wait while it is busy.</summary>
    public double Now { get; private set; }

    /// <summary>Whether the coordinator is handling a report, and so may still send something at <see cref="Now"/>.</summary>
    public bool IsHandling { get; set; } = true;

    /// <summary>Once the run is over, nothing waits for its turn any more.</summary>
    public bool IsInOrder { get; set; } = true;

    public int Running => running.Count;

    /// <summary>Charges the coordinator this many seconds.</summary>
    public void Spend(double seconds) => Now += seconds;

    public void Send(VirtualWorker worker, Order order)
    {
        var orders = lanes[worker.Number].Orders;
        orders.Enqueue((order, Now + MessageCosts.Latency));
        if (orders.Count == 1)
            MakeReady(worker);
    }

    public void Send(VirtualWorker worker, Notice notice) => lanes[worker.Number].Notices.Enqueue((notice, Now + MessageCosts.Latency));

    /// <summary>Lets the earliest job start or go on, which is the one that reports wait for. Null if none can.</summary>
    public VirtualWorker? Next()
    {
        if (!ready.TryPeek(out var worker, out var rank))
            return null;
        var lane = lanes[worker.Number];
        if (lane.IsListening && IsInOrder && MayStillArrive(rank.Time))
            return null;
        if (!lane.IsListening)
            worker.Begin(lane.Orders.Peek().Order, rank.Time);
        while (lane.IsListening && lane.Notices.TryPeek(out var next) && next.Arrival <= rank.Time)
            worker.Hear(lane.Notices.Dequeue().Notice);
        lane.IsListening = false;
        running.Add(ready.Dequeue());
        return worker;
    }

    /// <summary>Stops a running job until it can be told all that has reached it by now.</summary>
    public void Listen(VirtualWorker worker)
    {
        running.Remove(worker);
        lanes[worker.Number].IsListening = true;
        ready.Enqueue(worker, (worker.Now, worker.Number));
    }

    /// <summary>Takes a report of a worker's running job. A last report ends the job.</summary>
    public void Tell(VirtualWorker worker, Report report, double time)
    {
        var lane = lanes[worker.Number];
        reports.Enqueue(new Delivery(worker, lane.Orders.Peek().Order, report), (time, worker.Number, serial++));
        if (report is not LastReport)
            return;
        running.Remove(worker);
        lane.Orders.Dequeue();
        lane.FreeFrom = time;
        if (lane.Orders.Count > 0)
            MakeReady(worker);
    }

    /// <summary>The earliest report, unless a job could still send an earlier one.</summary>
    public Delivery? Receive()
    {
        if (!reports.TryPeek(out var delivery, out var rank) || (IsInOrder && SomeJobIsAtOrBefore(rank.Sent)))
            return null;
        (Now, IsHandling) = (Math.Max(Now, rank.Sent + MessageCosts.Latency) + MessageCosts.OfReceiving(delivery.Report), true);
        return reports.Dequeue();
    }

    private bool SomeJobIsAtOrBefore(double time) =>
        (ready.TryPeek(out _, out var next) && next.Time <= time) || running.Exists(worker => worker.Now <= time);

    /// <summary>The coordinator sends only in answer to a report, so nothing arrives sooner than two delays after one.</summary>
    private bool MayStillArrive(double time)
    {
        var lastCause = time - 2 * MessageCosts.Latency;
        return Now + MessageCosts.Latency <= time
            && (IsHandling || SomeJobIsAtOrBefore(lastCause) || (reports.TryPeek(out _, out var first) && first.Sent <= lastCause));
    }

    private void MakeReady(VirtualWorker worker)
    {
        var lane = lanes[worker.Number];
        ready.Enqueue(worker, (Math.Max(lane.FreeFrom, lane.Orders.Peek().Arrival), worker.Number));
    }

    /// <summary>One worker's unfinished orders and unheard notices, and when it finished the order before.</summary>
    private sealed class Lane
    {
        public Queue<(Order Order, double Arrival)> Orders { get; } = [];

        public Queue<(Notice Notice, double Arrival)> Notices { get; } = [];

        public double FreeFrom { get; set; }

        public bool IsListening { get; set; }
    }
}
