using NetDesign.Jobs;

namespace NetDesign.Tests.Exactness;

/// <summary>Ways to keep good luck from hiding a fault.</summary>
[Flags]
internal enum Handicaps
{
    None = 0,

    /// <summary>Each job expands one node, so that every step of the tree shows in an outcome.</summary>
    ShortJobs = 1,

    /// <summary>No design reaches the coordinator, so that bounds alone must close the tree.</summary>
    WithheldDesigns = 2,

    /// <summary>Some jobs are cancelled, before they start or at their first news.</summary>
    Cancellations = 4,
}

internal sealed class HamperedEvaluator(IEvaluator inner, Handicaps handicaps) : IEvaluator
{
    public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
    {
        var withheld = handicaps.HasFlag(Handicaps.WithheldDesigns);
        if (withheld && job.Kind == JobKind.Design)
        {
            return new Outcome
            {
                Lease = job.Lease,
                Descendants = [],
                DiscardedBound = double.PositiveInfinity,
                Designs = [],
                Observations = [],
                LevelBounds = [],
                Work = job.WorkBudget,
            };
        }

        using var source = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var fate = handicaps.HasFlag(Handicaps.Cancellations) ? new Random(job.Seed).Next(4) : -1;
        if (fate == 0)
            source.Cancel();
        if (handicaps.HasFlag(Handicaps.ShortJobs) && job.Kind == JobKind.Nodes)
            job = job with { WorkBudget = 1 };
        var outcome = inner.Run(job, knowledge, new Relay(listener, withheld, fate == 1 ? source : null), source.Token);
        return withheld ? outcome with { Designs = [] } : outcome;
    }

    public void Dispose() => inner.Dispose();

    private sealed class Relay(IJobListener inner, bool withheld, CancellationTokenSource toCancel) : IJobListener
    {
        public void Found(Design design)
        {
            toCancel?.Cancel();
            if (!withheld)
                inner.Found(design);
        }

        public void Proved(double bound)
        {
            toCancel?.Cancel();
            inner.Proved(bound);
        }
    }
}
