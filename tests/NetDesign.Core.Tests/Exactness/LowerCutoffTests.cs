using NetDesign.Evaluation;
using NetDesign.Jobs;

namespace NetDesign.Tests.Exactness;

/// <summary>Jobs that hear of a lower cutoff while they run, against SCIP.</summary>
public sealed class LowerCutoffTests
{
    [Fact]
    public void A_cutoff_that_comes_during_a_job_prunes_and_is_accounted_for()
    {
        var (aboveNodes, belowNodes) = (0L, 0L);
        foreach (var known in Enumerable.Range(0, 40).Select(seed => KnownOptimum.Of(RandomNetworks.Create(seed))))
        {
            if (known.Levels is null)
                continue;
            var (above, below) = (Solve(known, known.Cost * 1.0001 + 1e-6), Solve(known, known.Cost * 0.99));
            known.AssertProvedBy(above);
            known.AssertNotContradictedBy(below);
            (aboveNodes, belowNodes) = (aboveNodes + above.Nodes, belowNodes + below.Nodes);
        }

        Assert.True(belowNodes < aboveNodes, $"{belowNodes} nodes with the lower cutoff, and {aboveNodes} with the higher");
    }

    /// <summary>This method has no design jobs, so the cutoff that a job hears is mostly the best that it knows.</summary>
    private static SolveResult Solve(KnownOptimum known, double cutoff) => SerialSolver.Solve(
        known.Network,
        new SolveOptions { Method = SolveMethod.Bpc2 },
        settings =>
            new WatchedEvaluator(new Told(new Evaluator(Problem.Of(known.Network), settings, new WarmStartCache(1 << 20)), cutoff), known));

    private sealed class Told(IEvaluator inner, double cutoff) : IEvaluator, IJobListener
    {
        private IJobListener coordinator;

        public double Cutoff => cutoff;

        public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
        {
            coordinator = listener;
            return inner.Run(job, knowledge, this, cancellation);
        }

        public void Found(Design design) => coordinator.Found(design);

        public void Proved(double bound) => coordinator.Proved(bound);

        public void Dispose() => inner.Dispose();
    }
}
