using NetDesign.Jobs;
using static NetDesign.Tests.KnownOptimum;

namespace NetDesign.Tests.Exactness;

/// <summary>
/// Fails at the job whose cuts, fixings or pruning lose a known design: SCIP's optimum, or that optimum with one link a
/// level higher. The latter catch a bound that is too high where the optimum does not happen to lie.
/// </summary>
internal sealed class WatchedEvaluator(IEvaluator inner, KnownOptimum known) : IEvaluator
{
    private readonly Witness[] witnesses = known.Levels is null ? [] : [new(known.Levels, known.Cost), .. Neighbours(known)];

    public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
    {
        var recorder = new Recorder(listener);
        var outcome = inner.Run(job, knowledge, recorder, cancellation);
        foreach (var design in outcome.Designs)
            Assert.True(
                DesignChecker.Check(known.Network, design, out var violation) is not null, $"a {job.Kind} job's design is wrong: {violation}");
        foreach (var witness in witnesses)
            Check(witness, job, knowledge, outcome, recorder.Highest);
        return outcome;
    }

    public void Dispose() => inner.Dispose();

    private static IEnumerable<Witness> Neighbours(KnownOptimum known) =>
        from pair in known.Network.Staircases.Index()
        let level = known.Levels[pair.Index]
        where level < pair.Item.Top && known.Network.Requirements.Budget is null
        select new Witness(
            [.. known.Levels.Select((other, link) => link == pair.Index ? level + 1 : other)],
            known.Cost + pair.Item.Cost(level + 1) - pair.Item.Cost(level));

    private static void Check(Witness witness, Job job, Knowledge knowledge, Outcome outcome, double proved)
    {
        if (witness.Uses(knowledge.Fixings))
        {
            Require(knowledge.Cutoff, "it was fixed away under the cutoff");
            return;
        }

        foreach (var bound in outcome.LevelBounds.Where(bound => witness.Uses([bound.Levels])))
            Require(bound.Bound, $"{bound.Levels} is bounded by");
        Require(outcome.Guide?.Bound ?? 0, "the root is bounded by");
        var inside = job.Nodes.Select(node => !witness.Uses(node.Decisions)).ToList();
        if (job.Kind is not (JobKind.Root or JobKind.Nodes) || !inside.Contains(true))
            return;
        Require(proved, "the job announced a bound of");
        var kept = false;
        foreach (var descendant in outcome.Descendants)
        {
            inside.Add(inside[descendant.Parent] && !witness.Uses(descendant.Decisions));
            if (inside[^1])
                Require(descendant.Bound, "it lies in a descendant bounded by");
            kept |= inside[^1] && descendant.IsOpen;
        }

        if (!kept)
            Require(outcome.DiscardedBound, "it was discarded at");

        void Require(double bound, string what)
        {
            if (!AtMost(bound, witness.Cost))
                Assert.Fail($"{job.Kind} job: the design [{string.Join(' ', witness.Levels)}] costs {witness.Cost} at most, but {what} {bound}");
        }
    }

    private sealed record Witness(int[] Levels, double Cost)
    {
        public bool Uses(Decision[] decisions) => Uses(Array.ConvertAll(decisions, decision => decision.ToLevels()));

        public bool Uses(LevelRange[] ranges) => ranges.Any(range => range.First <= Levels[range.Link] && Levels[range.Link] <= range.Last);
    }

    private sealed class Recorder(IJobListener inner) : IJobListener
    {
        public double Highest { get; private set; }

        public void Found(Design design) => inner.Found(design);

        public void Proved(double bound)
        {
            Highest = Math.Max(Highest, bound);
            inner.Proved(bound);
        }
    }
}
