using NetDesign.Heuristics;
using NetDesign.Jobs;

namespace NetDesign.Evaluation;

/// <summary>
/// The root can take minutes, and a lone worker would hold its first design for as long. So that worker breaks off
/// whenever the root has proved a bound, and looks for designs for a share of the time.
/// </summary>
internal sealed class RootBreaks(Job job, Knowledge knowledge, Portfolio heuristics, Workbench bench)
{
    /// <summary>A root that is over within the grace is not interrupted. After that, each search takes a slice of work.</summary>
    private const double Grace = 1.5e6, Slice = 2e5;

    /// <summary>The work for designs, for each unit of the root's own.</summary>
    private const double Share = 0.7;

    private readonly Random random = new(job.Seed);
    private double paidUpTo = bench.Meter.Spent + Grace;

    public void Take()
    {
        var (meter, outcome) = (bench.Meter, bench.Outcome);
        while (job.IsAlone && meter.Spent > paidUpTo && !meter.IsCancelled)
        {
            Elite[] elites = outcome.Best is { } best && !(knowledge.Elites.FirstOrDefault()?.Cost <= best.Cost)
                ? [new(best.Cost, best.Design.Levels), .. knowledge.Elites]
                : knowledge.Elites;
            paidUpTo += Math.Max(Slice, meter.Aside(() => heuristics.Run(null, elites, random, meter.Spent + Slice))) / Share;
        }
    }
}
