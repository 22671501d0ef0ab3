namespace NetDesign.Search;

/// <summary>One evaluator thread, from when it joins until it leaves.</summary>
internal sealed class Worker(int id, string name, string process, double joined)
{
    public int Id { get; } = id;

    public string Name { get; } = name;

    /// <summary>Workers of one process share their warm starts.</summary>
    public string Process { get; } = process;

    public double Joined { get; } = joined;

    /// <summary>The running job first, then the prefetched one.</summary>
    public List<Lease> Leases { get; } = [];

    /// <summary>When its first lease became the first.</summary>
    public double JobStarted { get; set; }

    /// <summary>The seconds spent on the running job, which no outcome has reported yet.</summary>
    public double RunningFor(double now) => Leases.Count > 0 ? now - JobStarted : 0;
}

/// <summary>Who is in the run, who wants a job, and what each has done.</summary>
internal sealed class WorkerRoster
{
    private readonly Dictionary<int, Worker> present = [];
    private readonly SortedSet<int> idle = [];
    private readonly SortedSet<int> mayPrefetch = [];
    private readonly OrderedDictionary<string, (long Nodes, double Busy, double Stayed)> totals = [];
    private HashSet<string> resting = [];
    private int nextId;

    public ProcessHealth Health { get; } = new();

    public IEnumerable<Worker> Present => present.Values;

    public int Count => present.Count;

    public int Busy => present.Values.Count(worker => worker.Leases.Count > 0);

    public int Idle => idle.Count;

    public Worker? FirstIdle => idle.Count > 0 ? present[idle.Min] : null;

    public Worker? Find(int id) => present.GetValueOrDefault(id);

    public Worker Join(string name, string process, double now)
    {
        var worker = new Worker(nextId++, name, process, now);
        present.Add(worker.Id, worker);
        totals.TryAdd(name, default);
        Refile(worker);
        return worker;
    }

    public void Leave(Worker worker, double now)
    {
        present.Remove(worker.Id);
        idle.Remove(worker.Id);
        mayPrefetch.Remove(worker.Id);
        var total = totals[worker.Name];
        totals[worker.Name] = total with { Stayed = total.Stayed + now - worker.Joined };
    }

    public void Hold(Lease lease, double now)
    {
        if (lease.Worker.Leases.Count == 0)
            lease.Worker.JobStarted = now;
        lease.Worker.Leases.Add(lease);
        Refile(lease.Worker);
    }

    public void Drop(Lease lease, double now)
    {
        if (lease.Worker.Leases[0].Id == lease.Id)
            lease.Worker.JobStarted = now;
        lease.Worker.Leases.RemoveAll(held => held.Id == lease.Id);
        Refile(lease.Worker);
    }

    /// <summary>
    /// A worker that has come to hold one job. Each is offered once, so that an event costs little among many workers.
    /// </summary>
    public Worker? TakePrefetcher()
    {
        if (mayPrefetch.Count == 0)
            return null;
        var worker = present[mayPrefetch.Min];
        mayPrefetch.Remove(worker.Id);
        return worker;
    }

    public bool IsResting(Worker worker) => resting.Contains(worker.Process);

    /// <summary>Decides anew which failing processes get no jobs.</summary>
    public void Review(long work)
    {
        if ((!Health.HasErrors && resting.Count == 0) || resting.SetEquals(Health.Resting(Present, work)))
            return;
        resting = [.. Health.Resting(Present, work)];
        foreach (var worker in Present)
            Refile(worker);
    }

    public void Credit(Worker worker, long nodes, TimeSpan busy)
    {
        var total = totals[worker.Name];
        totals[worker.Name] = (total.Nodes + nodes, total.Busy + busy.TotalSeconds, total.Stayed);
    }

    /// <summary>Counts the time of a running job that will give no outcome.</summary>
    public void CreditUnfinished(Worker worker, double now) => Credit(worker, 0, TimeSpan.FromSeconds(worker.RunningFor(now)));

    /// <summary>One entry a name: a worker that rejoins adds to its earlier stay.</summary>
    public WorkerResult[] Results(double now)
    {
        var staying = present.Values.ToLookup(worker => worker.Name);
        return
        [
            .. from entry in totals
               let stayed = entry.Value.Stayed + staying[entry.Key].Sum(worker => now - worker.Joined)
               let busy = entry.Value.Busy + staying[entry.Key].Sum(worker => worker.RunningFor(now))
               select new WorkerResult(entry.Key, entry.Value.Nodes, stayed > 0 ? Math.Clamp(busy / stayed, 0, 1) : 0),
        ];
    }

    private void Refile(Worker worker)
    {
        idle.Remove(worker.Id);
        mayPrefetch.Remove(worker.Id);
        if (worker.Leases.Count < 2 && !IsResting(worker))
            (worker.Leases.Count == 0 ? idle : mayPrefetch).Add(worker.Id);
    }
}
