using NetDesign.Evaluation;
using NetDesign.Jobs;
using NetDesign.Presolve;

namespace NetDesign.Assessment;

/// <summary>A search by one evaluator, with no pool: designs, the root, more designs, and then the tree.</summary>
internal sealed class LoneSearch(Network network, Evaluator evaluator, CancellationToken cancellation) : IJobListener
{
    private static readonly RunSettings Settings = new(SolveMethod.Auto, RootOnly: false, Tolerances.OptimalGap / 2);

    private CheckedDesign? best;
    private RootGuide? guide;
    private int jobs;

    public static (CheckedDesign? Best, double Bound) Run(Network network, long work, CancellationToken cancellation)
    {
        var presolved = network.HasWholeRoutes ? new PresolvedNetwork(network) : PresolvedNetwork.Least(network);
        using var evaluator = new Evaluator(Problem.Of(presolved.Reduced), Settings, new WarmStartCache(bytes: 1 << 20));
        var search = new LoneSearch(presolved.Reduced, evaluator, cancellation);
        search.Do(JobKind.Design, work / 100);
        var bound = search.Do(JobKind.Root, work);
        foreach (var (kind, share) in new[] { (JobKind.Nodes, 0.02), (JobKind.Design, 0.5), (JobKind.Nodes, 0.5) })
            bound = bound >= Settings.CutoffFor(search.Cost) ? bound : Math.Max(bound, search.Do(kind, (long)(share * work)));
        return (search.best is null ? null : presolved.Restore(search.best, out _), Math.Min(bound, search.Cost));
    }

    private double Cost => best?.Cost ?? double.PositiveInfinity;

    public void Found(Design design)
    {
        if (DesignChecker.Check(network, design, out _) is { } found && found.Cost < Cost)
            best = found;
    }

    public void Proved(double bound)
    {
    }

    /// <summary>Runs a job on the whole problem, and returns the bound that it proves.</summary>
    private double Do(JobKind kind, long work)
    {
        if (Cost == 0 || cancellation.IsCancellationRequested || (kind == JobKind.Nodes && guide is null))
            return 0;
        Elite[] elites = best is null ? [] : [new(best.Cost, best.Design.Levels)];
        var job = new Job
        {
            Lease = ++jobs,
            Kind = kind,
            Seed = jobs,
            WorkBudget = work,
            Nodes = kind == JobKind.Design ? [] : [new SearchNode([], 0, 0, 0)],
            NodeBudget = int.MaxValue,
        };
        var outcome = evaluator.Run(
            job, new Knowledge(Settings.CutoffFor(Cost), elites, [], Pseudocosts.Empty(network.Links.Count), guide), this, cancellation);
        guide ??= outcome.Guide;
        return kind == JobKind.Design ? 0
            : outcome.Descendants.Where(node => node.IsOpen).Select(node => node.Bound).Append(outcome.DiscardedBound).Min();
    }
}
