using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>The trials of the root, and what they have measured so far.</summary>
internal sealed record RootContest : Workbench
{
    private readonly double started;
    private double? unlinkedCost;

    public RootContest(Workbench bench, Domain domain)
        : base(bench) => (Domain, started) = (domain, bench.Meter.Spent);

    /// <summary>The root's levels.</summary>
    public Domain Domain { get; }

    /// <summary>The best trial so far.</summary>
    public Trial? Leader { get; set; }

    /// <summary>The ascent with a flow for each origin, if it has run. Stronger ones start where it ended.</summary>
    public AscentBounder? JoinedAscent { get; set; }

    public IRootCandidate? LastTried { get; private set; }

    /// <summary>The work of all trials so far.</summary>
    public double Work => Meter.Spent - started;

    /// <summary>About the most that a relaxation without linking inequalities and cuts proves, less the constant.</summary>
    public double UnlinkedCost => unlinkedCost ??= Evaluation.UnlinkedCost.Of(Model.Problem) - Model.Problem.ConstantCost;

    /// <summary>What the leader's fractional design pays for modules and setup.</summary>
    public double PaidForCapacity => Leader?.Result.Estimate?.Costs.Sum() ?? 0;

    /// <summary>The last ascent's bound before any cuts.</summary>
    public double PlainBound { get; private set; }

    /// <summary>The level of a used link in that ascent, averaged by capacity so that barely open links do not count.</summary>
    public double MeanLevel { get; private set; }

    /// <summary>The bounder that a guide prescribes. Guides of checkpoint version 1 do not name the thesis's methods.</summary>
    public static IBounder BounderFor(RootGuide guide, Workbench bench)
    {
        var name = bench.Settings.Method == SolveMethod.Auto ? guide.Bounder : BounderNames.Thesis;
        return ArcFlowCompletion.Of(RootPolicy.Rules.First(rule => rule.Candidate.Name == name).Candidate.Restore(guide, bench), bench);
    }

    /// <summary>Runs the trials that the policy asks for. The winner has the best bound of all, whichever proved it.</summary>
    public Trial Run()
    {
        var bound = double.NegativeInfinity;
        foreach (var (candidate, when) in RootPolicy.Rules)
        {
            var isDecided = Leader is not null && (Settings.RootOnly || bound >= Outcome.Cutoff || Meter.IsCancelled);
            if (isDecided || !when(this) || candidate.Try(this) is not { } trial)
                continue;
            (bound, LastTried) = (Math.Max(bound, trial.Result.Bound), candidate);
            var leads = Leader is null || trial.Result.Bound > Leader.Result.Bound * (1 + trial.Handicap);
            (leads ? Leader : trial)?.Bounder.Dispose();
            Leader = leads ? trial : Leader;
        }

        return Leader! with { Bounder = ArcFlowCompletion.Of(Leader.Bounder, this), Result = Leader.Result.AtLeast(bound) };
    }

    public void NoteAscent(Relaxed plain)
    {
        var capacities = plain.Estimate!.Capacities;
        MeanLevel = Model.Stairs.Select((stairs, link) => stairs.LevelFor(capacities[link]) * capacities[link]).Sum()
            / capacities.Sum();
        PlainBound = plain.Bound;
    }
}
