using NetDesign.Jobs;

namespace NetDesign.Benchmarks.Coordinator;

/// <summary>
/// Answers a job at once with a made-up subtree, shaped like those of a TG instance far from its proof: the root fixes many
/// levels, each branching is one decision that raises the bound by a random step, and nothing is pruned.
/// </summary>
/// <param name="network">What the decisions are about.</param>
/// <param name="expansions">The branchings in one lease, best first.</param>
internal sealed class SyntheticEvaluator(Network network, int expansions) : IEvaluator
{
    private const double RootBound = 1000;

    public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
    {
        var random = new Random(job.Seed);
        var (nodes, due) = (new List<Descendant>(), new PriorityQueue<int, double>());
        foreach (var (index, node) in job.Nodes.Index())
            Open(new Descendant(index, [], Math.Max(RootBound, node.Bound), node.Depth, node.WarmKey, true));
        var observations = new BranchObservation[job.Kind == JobKind.Nodes ? 2 * expansions : 0];
        for (var count = 0; count < observations.Length; count += 2)
        {
            var (index, link) = (due.Dequeue(), random.Next(network.Links.Count));
            var parent = nodes[index] = nodes[index] with { IsOpen = false };
            for (var side = 0; side < 2; side++)
            {
                var (gain, levels) = (0.5 + random.NextDouble(), side == 0 ? new LevelRange(link, 1, 20) : new LevelRange(link, 0, 0));
                Open(new Descendant(job.Nodes.Length + index, [levels], parent.Bound + gain, parent.Depth + 1, random.NextInt64(), true));
                observations[count + side] = new BranchObservation(link, side == 1, (float)gain);
            }
        }

        var potentials = network.Nodes.Count * network.Commodities.Count;
        return new Outcome
        {
            Lease = job.Lease,
            Descendants = [.. nodes],
            DiscardedBound = double.PositiveInfinity,
            Designs = [],
            Observations = observations,
            LevelBounds = job.Kind == JobKind.Root ? [.. network.Links.Select((_, link) => new LevelBound(new(link, 4, 20), double.PositiveInfinity))] : [],
            Guide = job.Kind == JobKind.Root ? new RootGuide { Bound = RootBound, Multipliers = new float[potentials] } : null,
            NodesEvaluated = observations.Length,
            Work = job.Kind == JobKind.Root ? 1 : job.WorkBudget,
        };

        void Open(Descendant node)
        {
            due.Enqueue(nodes.Count, node.Bound);
            nodes.Add(node);
        }
    }

    public void Dispose()
    {
    }
}
