using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>Runs jobs for one worker.</summary>
internal sealed class Evaluator : IEvaluator
{
    private readonly Workbench bench;
    private readonly WarmStartCache cache;
    private readonly WorkMeter meter;
    private readonly OutcomeBuilder outcome;
    private readonly Portfolio heuristics;
    private TreeWork? tree;
    private RootGuide? treeGuide;

    public Evaluator(Problem problem, RunSettings settings, WarmStartCache cache)
    {
        (bench, this.cache) = (Workbench.For(problem, settings), cache);
        (meter, outcome) = (bench.Meter, bench.Outcome);
        heuristics = new Portfolio(bench.Designer, bench.Model.CostCeiling(), meter) { WholeRoutes = bench.WholeRoutes };
    }

    public double WorkDone => meter.Total;

    public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
    {
        meter.Cancellation = cancellation;
        outcome.Begin(knowledge, listener);
        var started = meter.Total;
        List<LocalNode> open = [];
        RootGuide? guide = null;
        switch (job.Kind)
        {
            case JobKind.Root:
                outcome.AfterProof = new RootBreaks(job, knowledge, heuristics, bench).Take;
                guide = SolveRoot(job, open);
                outcome.AfterProof = null;
                break;
            case JobKind.Nodes:
                open = TreeFor(knowledge).Search(job, knowledge, cache);
                break;
            case JobKind.Probe:
                TreeFor(knowledge).Probe(job, knowledge);
                break;
            default:
                Improve(job, knowledge);
                break;
        }

        open.ForEach(node => node.Bound = outcome.Lift(node.Bound));
        return outcome.ToOutcome(job, LocalNode.Describe(open, job.Nodes.Length, cache), guide, meter.Total - started);
    }

    public void Dispose()
    {
        tree?.Dispose();
        bench.Designer.Dispose();
    }

    /// <summary>
    /// This worker's own root may have been cancelled or lost, and its bounder must then give way to that of the guide.
    /// </summary>
    private TreeWork TreeFor(Knowledge knowledge)
    {
        var guide = knowledge.Guide ?? throw new InvalidOperationException("The job came before the root's guide.");
        if (tree is null || !guide.HasSameBounderAs(treeGuide))
        {
            tree?.Dispose();
            tree = new TreeWork(RouteCandidate.Completing(RootContest.BounderFor(guide, bench), guide, bench), bench);
        }

        treeGuide = guide;
        return tree;
    }

    private void Improve(Job job, Knowledge knowledge)
    {
        var bounder = knowledge.Guide is null ? null : TreeFor(knowledge).Bounder;
        heuristics.Run(bounder, knowledge.Elites, new Random(job.Seed), meter.Spent + job.WorkBudget);
    }

    private RootGuide? SolveRoot(Job job, List<LocalNode> open)
    {
        var (model, settings, _, _, designer) = bench;
        var root = new LocalNode(job.Nodes[0], 0, new Domain(model.Stairs));
        var winner = new RootContest(bench, root.Domain).Run();
        var (result, finished) = (winner.Result.AtLeast(model.Problem.ConstantCost), !meter.IsCancelled);
        var guide = winner.Bounder.Describe(
            new RootGuide { Bound = outcome.Lift(result.Bound), Multipliers = [], Bounder = winner.Candidate.Name });
        tree?.Dispose();
        tree = new TreeWork(RouteCandidate.Completing(winner.Bounder, guide, bench), bench);
        outcome.NodesEvaluated += finished ? 1 : 0;
        if (finished && result.Estimate is { } estimate && result.Bound < outcome.Cutoff)
        {
            // The coordinator keeps these, and fixes levels by them when designs improve.
            foreach (var move in result.Certificate?.MoveBounds(root.Domain) ?? [])
                outcome.Add(move);
            if (settings.RootOnly || settings.Method != SolveMethod.Auto)
                designer.Build(designer.RoundUp(root.Domain, estimate, Tolerances.Whole));
            winner.FindDesigns?.Invoke();
        }

        tree.Relaxer.Absorb(root, result, isRoot: true);
        if (tree.Relaxer.IsClosed(root))
            outcome.Discard(root.Bound);
        else
            open.Add(root);
        return treeGuide = finished ? guide : null;
    }
}
