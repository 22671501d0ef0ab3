using NetDesign.Jobs;
using NetDesign.Presolve;
using NetDesign.Search.Checkpoints;
using NetDesign.Search.Disk;

namespace NetDesign.Search;

// How a search begins, afresh or from a checkpoint, and how it is saved.
internal sealed partial class SearchState
{
    /// <summary>More leases than a coordinator can hand out in a millisecond.</summary>
    private const long LeasesPerMillisecond = 128;

    private readonly PresolvedNetwork presolved;
    private readonly Network network;
    private readonly SolveOptions options;
    private readonly TimeProvider clock;
    private readonly long started;
    private readonly double earlierSeconds;
    private readonly double? upperBound;
    private readonly KnowledgeBase knowledge;
    private readonly Scheduler scheduler;
    private readonly History history;

    public SearchState(SearchStart start)
    {
        (options, clock, started, disk, presolved) = (start.Options, start.Clock, start.Timestamp, start.Disk, start.Presolved);
        (Settings, upperBound, network) = (start.Settings, start.UpperBound, presolved.Reduced);
        (memory, cold) = (new MemoryGauge(options), new ColdPool(network, disk));
        (tree, Inspector) = (new SearchTree(cold), new DesignInspector(presolved));
        foreach (var note in start.Notes)
            notes.Add(note);
        var earlier = start.Earlier;
        knowledge = new KnowledgeBase(network, Settings, upperBound);
        scheduler = new Scheduler(Settings, options.NodeLimit, tree, knowledge, workers, failures);
        history = new History(earlier?.Summary.History.Select(point => point.ToPoint()) ?? []);
        earlierSeconds = earlier?.Summary.Seconds ?? 0;
        earlierVirtualSeconds = earlier?.Summary.VirtualSeconds ?? earlierSeconds;
        tree.Prune(Knowledge.Cutoff);
        if (earlier is not null)
            Restore(earlier);
        else
            Plant(start.Obstacles);
        if (start.Design is { } design)
            Consider(design);
        Settle();
    }

    /// <summary>The network that jobs and outcomes speak of, and that workers must be given.</summary>
    public Network Network => network;

    public DesignInspector Inspector { get; }

    /// <summary>
    /// The whole state, leased nodes included. It is immutable, so another thread can write it while the search goes on.
    /// </summary>
    public Checkpoint Snapshot()
    {
        var summary = new CheckpointSummary
        {
            Settings = Settings,
            UpperBound = upperBound,
            Bound = proven,
            Discarded = tree.Discarded,
            Incumbent = knowledge.Incumbent?.Design,
            Elites = Knowledge.Elites,
            Fixings = Knowledge.Fixings,
            LevelBounds = knowledge.PendingLevelBounds,
            Pseudocosts = knowledge.CopyPseudocosts(),
            Guide = Knowledge.Guide,
            Seconds = Seconds,
            NodesEvaluated = nodesEvaluated,
            Work = scheduler.Work,
            RootWork = scheduler.RootWork,
            JobsMade = jobsMade,
            NextLease = nextLease,
            History = [.. history.Until(0).Select(SavedPoint.From)],
            WorkerSeconds = workerSeconds,
            VirtualSeconds = VirtualSeconds,
        };
        return IsRefuted
            ? Resumption.FromTheRoot(new Checkpoint(presolved, summary with { History = [] }, []))
            : new Checkpoint(presolved, summary, tree.Snapshot()) { Blocks = [.. cold.Blocks] };
    }

    private void Plant(IReadOnlyList<string> obstacles)
    {
        if (network is { TotalDemand: 0, Timeline: null } && DesignChecker.Fit(network, [], out _) is { } empty)
            Consider(empty.Design);
        foreach (var obstacle in obstacles)
            notes.Add(obstacle);

        // No cost is negative, so the constant is the first bound.
        if (obstacles.Count == 0)
            tree.Add(new OpenNode(null, network.ConstantCost));
    }

    private void Restore(Checkpoint earlier)
    {
        var summary = earlier.Summary;
        (proven, nodesEvaluated, jobsMade) = (summary.Bound, summary.NodesEvaluated, summary.JobsMade);
        (scheduler.Work, scheduler.RootWork) = (summary.Work, summary.RootWork);
        workerSeconds = summary.WorkerSeconds ?? summary.Work * WorkUnit.Seconds;

        // The earlier run went on after its checkpoint, and others may have resumed from it; the date tells them all apart.
        // Where the clock has been set back, a long jump must do.
        var byDate = clock.GetUtcNow().ToUnixTimeMilliseconds() * LeasesPerMillisecond;
        nextLease = byDate > summary.NextLease ? byDate : summary.NextLease + uint.MaxValue;
        knowledge.Restore(summary.Elites, summary.Fixings, summary.Pseudocosts, summary.Guide);
        knowledge.Add(summary.LevelBounds);
        if (summary.Incumbent is { } design)
            Consider(design);
        tree.Discard(summary.Discarded);
        foreach (var node in earlier.Nodes)
            tree.Add(node);
        foreach (var block in earlier.Blocks)
            cold.Add(block);
        tree.Prune(Knowledge.Cutoff);
        if (double.IsPositiveInfinity(proven))
            Reachability.Problems(presolved.Original).ForEach(notes.Add);
    }
}
