using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>Runs jobs for one worker.</summary>
internal sealed class Evaluator : IEvaluator
{
    private readonly RunSettings settings;
    private readonly WarmStartCache cache;
    private readonly WorkMeter meter = new();
    private readonly FlowModel model;
    private readonly Findings findings;
    private readonly Designer designer;
    private readonly RootSolver rootSolver;
    private readonly Portfolio heuristics;
    private TreeWork? tree;
    private RootGuide? treeGuide;

    public Evaluator(Problem problem, RunSettings settings, WarmStartCache cache)
    {
        (this.settings, this.cache) = (settings, cache);
        model = FlowModel.ByCommodity(problem);
        findings = new Findings(problem, settings, model.CostCeiling());
        designer = new Designer(problem, meter, findings.Offer);
        rootSolver = new RootSolver(model, settings, findings, meter, designer);
        heuristics = new Portfolio(designer, model.CostCeiling(), meter);
    }

    public double WorkDone => meter.Spent;

    public Outcome Run(Job job, Knowledge knowledge, IJobListener listener, CancellationToken cancellation)
    {
        meter.Cancellation = cancellation;
        findings.Begin(knowledge, listener);
        var started = meter.Spent;
        List<LocalNode> open = [];
        RootGuide? guide = null;
        switch (job.Kind)
        {
            case JobKind.Root:
                guide = SolveRoot(job, open);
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

        open.ForEach(node => node.Bound = findings.Lift(node.Bound));
        return findings.ToOutcome(job, LocalNode.Describe(open, job.Nodes.Length, cache), guide, meter.Spent - started);
    }

    public void Dispose()
    {
        tree?.Dispose();
        designer.Dispose();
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
            tree = new TreeWork(rootSolver.BounderFor(guide), designer, findings, meter);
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
        var root = new LocalNode(job.Nodes[0], 0, new Domain(model.Stairs));
        root.Bound = Math.Max(root.Bound, model.Problem.ConstantCost);
        var (bounder, result, guide) = rootSolver.Solve(root.Domain);
        tree?.Dispose();
        tree = new TreeWork(bounder, designer, findings, meter);
        var finished = !meter.IsCancelled;
        findings.NodesEvaluated += finished ? 1 : 0;
        if (finished && result.Estimate is { } estimate && result.Bound < findings.Cutoff)
        {
            // The coordinator keeps these, and fixes levels by them when designs improve.
            foreach (var move in bounder.MoveBounds(root.Domain))
                findings.Add(move);
            if (settings.RootOnly || settings.Method != SolveMethod.Auto)
                designer.Build(designer.RoundUp(root.Domain, estimate, Tolerances.Whole));
            if (settings.Method == SolveMethod.RootHeuristic && !settings.RootOnly)
                RestrictedMip.Solve(((SimplexBounder)bounder).Master, designer, meter);
        }

        if (tree.Expander.Absorb(root, result, isRoot: true))
            open.Add(root);
        return treeGuide = finished ? guide : null;
    }
}
