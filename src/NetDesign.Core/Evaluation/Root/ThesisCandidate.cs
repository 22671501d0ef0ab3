using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>The master of one of El Filali's methods, with simplex at every node.</summary>
internal sealed class ThesisCandidate : IRootCandidate
{
    public string Name => BounderNames.Thesis;

    public Trial? Try(RootContest contest)
    {
        var (model, settings, outcome, meter, designer) = contest;
        var simplex = SimplexBounder.ForMethod(model, settings.Method, meter);
        var solvesMip = settings is { Method: SolveMethod.RootHeuristic, RootOnly: false };
        return new Trial(this, simplex, simplex.BoundRoot(contest.Domain, outcome.Cutoff, 0, 0, outcome.Proved))
        {
            FindDesigns = solvesMip ? () => RestrictedMip.Solve(simplex.Master, designer, meter) : null,
        };
    }

    public IBounder Restore(RootGuide guide, Workbench bench) =>
        SimplexBounder.ForMethod(bench.Model, bench.Settings.Method, bench.Meter);
}
