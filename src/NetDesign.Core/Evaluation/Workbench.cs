using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>What all parts of one worker's evaluator share.</summary>
/// <param name="Model">The problem with split flows, with a flow for each commodity.</param>
/// <param name="Settings">The run's options.</param>
/// <param name="Outcome">Has the cutoff, and collects what the current job finds.</param>
/// <param name="Meter">Counts the work.</param>
/// <param name="Designer">Turns levels into designs. Where routes must be whole, those are only drafts.</param>
internal record Workbench(FlowModel Model, RunSettings Settings, OutcomeBuilder Outcome, WorkMeter Meter, Designer Designer)
{
    /// <summary>The problem as it was stated.</summary>
    public Problem Problem { get; private init; } = Model.Problem;

    /// <summary>Takes the drafts, where routes must be whole; otherwise null.</summary>
    public WholeRouteSearch? WholeRoutes { get; private init; }

    public static Workbench For(Problem problem, RunSettings settings)
    {
        var (model, meter) = (FlowModel.ByCommodity(problem.Split), new WorkMeter());
        var outcome = new OutcomeBuilder(problem, settings, problem.HasWholeRoutes ? CeilingOf(problem) : model.CostCeiling());
        var whole = problem.HasWholeRoutes ? new WholeRouteSearch(problem, meter, outcome.Offer) : null;
        var designer = new Designer(problem.Split, meter, whole is null ? outcome.Offer : whole.AddDraft);
        return new Workbench(model, settings, outcome, meter, designer) { Problem = problem, WholeRoutes = whole };
    }

    /// <summary>A cost above that of every design, with backups and with the unserved demand that the split problem leaves out.</summary>
    private static double CeilingOf(Problem problem) =>
        2 * (FlowModel.ByCommodity(problem).CostCeiling() + problem.Commodities.Sum(each => each.Amount * each.UnmetCost ?? 0));
}
