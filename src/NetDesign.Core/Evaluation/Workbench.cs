using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>What all parts of one worker's evaluator share.</summary>
/// <param name="Model">The problem, with a flow for each commodity.</param>
/// <param name="Settings">The run's options.</param>
/// <param name="Outcome">Has the cutoff, and collects what the current job finds.</param>
/// <param name="Meter">Counts the work.</param>
/// <param name="Designer">Turns levels into designs.</param>
internal record Workbench(FlowModel Model, RunSettings Settings, OutcomeBuilder Outcome, WorkMeter Meter, Designer Designer)
{
    public static Workbench For(Problem problem, RunSettings settings)
    {
        var (model, meter) = (FlowModel.ByCommodity(problem), new WorkMeter());
        var outcome = new OutcomeBuilder(problem, settings, model.CostCeiling());
        return new Workbench(model, settings, outcome, meter, new Designer(problem, meter, outcome.Offer));
    }
}
