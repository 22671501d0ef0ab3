using NetDesign.Heuristics;
using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>Lets each candidate bound the root, and keeps the best as the bounder for the whole tree.</summary>
internal sealed class RootSolver(
    FlowModel model, RunSettings settings, Findings findings, WorkMeter meter, Designer? designer = null)
{
    /// <summary>In the order of their trials. A later one sees what the earlier ones measured.</summary>
    private readonly IRootCandidate[] candidates = designer is { Problem.ArcFlowIsExact: false } ? [new CapacityCandidate(designer)]
        : settings.Method != SolveMethod.Auto ? [new ThesisCandidate()]
        :
        [
            new AscentCandidate(oriented: true), new AscentCandidate(oriented: false), new OriginAscentCandidate(),
            .. designer is null ? [] : new IRootCandidate[] { new CapacityCandidate(designer) }, new CompactCandidate(),
        ];

    /// <summary>The bounder that a guide prescribes. Guides of checkpoint version 1 do not name the thesis's methods.</summary>
    public IBounder BounderFor(RootGuide guide) =>
        (Array.Find(candidates, candidate => candidate.Name == guide.Bounder) ?? candidates[0])
            .Restore(guide, model, settings, meter);

    public (IBounder Bounder, Bounded Result, RootGuide Guide) Solve(Domain domain)
    {
        var contest = new RootContest(model, domain, settings, findings, meter);
        var (name, bound) = ("", double.NegativeInfinity);
        foreach (var candidate in candidates)
        {
            if (!contest.IsOpen || candidate.Try(contest) is not { } trial)
                continue;
            bound = Math.Max(bound, trial.Result.Bound);
            var leads = contest.Leader is null || trial.Result.Bound > contest.Leader.Result.Bound * (1 + trial.Handicap);
            (leads ? contest.Leader : trial)?.Bounder.Dispose();
            if (leads)
                (contest.Leader, name) = (trial, candidate.Name);
        }

        // The root keeps the best bound, whichever candidate proved it.
        var (bounder, result, _) = contest.Leader!;
        var guide = new RootGuide
        {
            Bound = findings.Lift(Math.Max(bound, model.Problem.ConstantCost)),
            Multipliers = [],
            Bounder = name,
        };
        return (bounder, result with { Bound = bound }, bounder.Describe(guide));
    }
}
