using System.Runtime.CompilerServices;
using NetDesign.Cluster.Wire;
using NetDesign.Jobs;

namespace NetDesign.Cluster.Working;

/// <summary>Turns what one job says into reports. Each design is reported once, since it may be large and slow to check.</summary>
internal abstract class JobNews(long lease, Action<Report> report) : IJobListener
{
    private readonly ConditionalWeakTable<Design, object?> reported = [];

    public long Lease => lease;

    public abstract double Cutoff { get; }

    public abstract bool IsRecalled();

    public void Found(Design design)
    {
        if (reported.TryAdd(design, null))
            report(new Found(lease, design));
    }

    public void Proved(double bound) => report(new Proved(lease, bound));

    public Finished End(Outcome outcome, TimeSpan busy) =>
        new(outcome with { Designs = Array.FindAll(outcome.Designs, design => !reported.TryGetValue(design, out _)) }, busy);
}
