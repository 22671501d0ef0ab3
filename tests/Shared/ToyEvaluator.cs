using NetDesign.Jobs;

namespace NetDesign.Tests;

/// <summary>An exact evaluator for a <see cref="ToyProblem"/>. It shares no code with the real one.</summary>
internal sealed class ToyEvaluator(ToyProblem problem) : IEvaluator
{
    private const int WorkPerNode = 1000;

    public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
    {
        var outcome = job.Kind switch
        {
            JobKind.Root => Root(job, listener),
            JobKind.Nodes => Search(job, knowledge),
            JobKind.Probe => Probe(job, knowledge),
            _ => Guess(job),
        };
        foreach (var design in outcome.Designs)
            listener?.Found(design);
        return outcome;
    }

    public void Dispose()
    {
    }

    /// <summary>An outcome that closes the job's nodes as infeasible.</summary>
    public static Outcome Nothing(Job job) => new()
    {
        Lease = job.Lease,
        Descendants = [],
        DiscardedBound = double.PositiveInfinity,
        Designs = [],
        Observations = [],
        LevelBounds = [],
        Work = WorkPerNode,
    };

    private static IEnumerable<LevelRange> ExcludedBy(SearchNode node) => node.Decisions.Select(decision => decision.ToLevels());

    private Outcome Root(Job job, IJobListener listener)
    {
        var bound = problem.Relax(ExcludedBy(job.Nodes.Single())).Bound;
        listener?.Proved(bound);
        return Nothing(job) with
        {
            Descendants = double.IsFinite(bound) ? [new Descendant(0, [], bound, 0, job.Lease, true)] : [],
            Guide = new RootGuide { Bound = bound, Multipliers = [1, 2, 3] },
            NodesEvaluated = 1,
        };
    }

    private Outcome Guess(Job job)
    {
        var random = new Random(job.Seed);
        var levels = problem.Relax([new LevelRange(random.Next(problem.Modules.Length), 0, random.Next(ToyProblem.Top))]).Levels;
        return Nothing(job) with { Designs = levels is null ? [] : [problem.DesignWithin(levels)], Work = job.WorkBudget };
    }

    private Outcome Probe(Job job, Knowledge knowledge) => Nothing(job) with
    {
        LevelBounds =
        [
            .. from link in Enumerable.Range(0, problem.Modules.Length)
               where link % job.Parts == job.Part
               from level in Enumerable.Range(0, ToyProblem.Top + 1)
               let others = Enumerable.Range(0, ToyProblem.Top + 1).Except([level]).Select(other => new LevelRange(link, other, other))
               select new LevelBound(new LevelRange(link, level, level), problem.Relax(others.Concat(knowledge.Fixings)).Bound),
        ],
    };

    private Outcome Search(Job job, Knowledge knowledge)
    {
        Assert.NotNull(knowledge.Guide);
        var (made, designs, observations) = (new List<Descendant>(), new List<Design>(), new List<BranchObservation>());
        var queue = new PriorityQueue<(int Index, LevelRange[] Excluded), double>();
        var (discarded, evaluated) = (double.PositiveInfinity, 0);
        foreach (var (index, node) in job.Nodes.Index())
            Open(new Descendant(index, [], node.Bound, node.Depth, node.WarmKey, true), [.. ExcludedBy(node), .. knowledge.Fixings]);
        while (evaluated + 2 <= job.NodeBudget && evaluated * WorkPerNode < job.WorkBudget && queue.TryDequeue(out var next, out _))
        {
            var parent = made[next.Index] = made[next.Index] with { IsOpen = false };
            var (bound, levels) = problem.Relax(next.Excluded);
            var link = bound >= knowledge.Cutoff ? -1 : Array.FindIndex(levels, level => level % 1 != 0);
            if (link < 0)
            {
                discarded = Math.Min(discarded, bound);
                if (bound < knowledge.Cutoff)
                    designs.Add(problem.DesignWithin(levels));
                continue;
            }

            foreach (var range in new LevelRange[] { new(link, 0, (int)levels[link]), new(link, (int)levels[link] + 1, ToyProblem.Top) })
            {
                evaluated++;
                var childBound = problem.Relax([.. next.Excluded, range]).Bound;
                observations.Add(new BranchObservation(link, range.First == 0, (float)(childBound - bound)));
                var child = new Descendant(job.Nodes.Length + next.Index, [range], childBound, parent.Depth + 1, job.Lease, true);
                if (childBound >= knowledge.Cutoff)
                    discarded = Math.Min(discarded, childBound);
                else
                    Open(child, [.. next.Excluded, range]);
            }
        }

        return Nothing(job) with
        {
            Descendants = [.. made],
            DiscardedBound = discarded,
            Designs = [.. designs],
            Observations = [.. observations],
            NodesEvaluated = evaluated,
            Work = Math.Max(1, evaluated) * WorkPerNode,
        };

        void Open(Descendant node, LevelRange[] excluded)
        {
            made.Add(node);
            queue.Enqueue((made.Count - 1, excluded), job.DepthFirst ? -node.Depth : node.Bound);
        }
    }
}
