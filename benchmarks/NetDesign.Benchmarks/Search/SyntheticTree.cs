using NetDesign.Jobs;

namespace NetDesign.Benchmarks.Search;

/// <summary>Stands in for an evaluator on a tree that is too large to finish. Each branching raises the bound by 0.5 to 1.5.</summary>
internal sealed class SyntheticTree(double nodeMilliseconds, double rootSeconds, double designStepSeconds)
{
    public const double RootBound = 1000;

    private readonly Random random = new(1);

    /// <summary>A ring with as many links as a TG instance.</summary>
    public static Network Network { get; } = new(
        Enumerable.Range(0, 30).Select(node => new Site($"{node}")),
        Enumerable.Range(0, 700).Select(link => new Link($"{link}", link % 30, (link + 1) % 30, [new ModuleType(1, 1)])),
        [new Commodity("1", 0, 1, 20)]);

    public static Outcome OutcomeOf(Job job, List<Descendant> descendants, double work) => new()
    {
        Lease = job.Lease,
        Descendants = [.. descendants],
        DiscardedBound = double.PositiveInfinity,
        Designs = [],
        Observations = job.Kind == JobKind.Design ? [] : [new BranchObservation(0, true, 1)],
        LevelBounds = [],
        Guide = job.Kind == JobKind.Root ? new RootGuide { Bound = RootBound, Multipliers = new float[12_000] } : null,
        Work = (long)work,
    };

    public Outcome Run(Job job, double cutoff) => job.Kind switch
    {
        JobKind.Root => OutcomeOf(job, [new Descendant(0, [], RootBound, 0, 0, true)], rootSeconds * 1e6),
        JobKind.Nodes => Search(job, cutoff),
        JobKind.Design => OutcomeOf(job, [], job.WorkBudget + random.NextDouble() * designStepSeconds * 1e6),
        _ => OutcomeOf(job, [], job.WorkBudget),
    };

    /// <summary>Returns leaves only, and no levels: the simulation charges for the real sizes.</summary>
    private Outcome Search(Job job, double cutoff)
    {
        var (leaves, work, evaluated) = (new List<Descendant>(), 0.0, 0);
        var queue = new PriorityQueue<(int Origin, double Bound, int Depth), double>();
        foreach (var (index, node) in job.Nodes.Index())
            Open(index, node.Bound, node.Depth);
        while (work < job.WorkBudget && queue.TryDequeue(out var parent, out _))
        {
            for (var child = 0; child < 2; child++, evaluated++)
            {
                work += nodeMilliseconds * 1e3 * (0.5 + random.NextDouble());
                Open(parent.Origin, parent.Bound + 0.5 + random.NextDouble(), parent.Depth + 1);
            }
        }

        foreach (var ((origin, bound, depth), _) in queue.UnorderedItems)
            leaves.Add(new Descendant(origin, [], bound, depth, 0, true));
        return OutcomeOf(job, leaves, work) with { NodesEvaluated = evaluated, DiscardedBound = cutoff };

        void Open(int origin, double bound, int depth)
        {
            if (bound >= cutoff)
                return;
            if (job.DepthFirst || bound <= job.PlungeLimit)
                queue.Enqueue((origin, bound, depth), job.DepthFirst ? -depth : bound);
            else
                leaves.Add(new Descendant(origin, [], bound, depth, 0, true));
        }
    }
}
