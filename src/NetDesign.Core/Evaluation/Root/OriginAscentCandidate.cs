using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Evaluation;

/// <summary>
/// The ascent with one flow for each origin. On a large network it gives a bound many times sooner than a flow for each
/// commodity does, and as good a one where links carry many modules.
/// </summary>
internal sealed class OriginAscentCandidate : IRootCandidate
{
    public string Name => BounderNames.AscentByOrigin;

    public Trial? Try(RootContest contest)
    {
        var ascent = new AscentBounder(FlowModel.OrientedByOrigin(contest.Model.Problem), contest.Meter);
        var plain = ascent.BoundRoot(contest.Domain, contest.Outcome.Cutoff, contest.Outcome.Proved);
        var trial = new Trial(this, ascent, plain);
        contest.NoteAscent(plain);
        contest.JoinedAscent = ascent;

        // Cuts take longer than all that went before, so they are left to the stronger ascent if that is to follow.
        return RootPolicy.LinkingMayPay(trial, contest.Model) ? trial : trial with
        {
            Result = AscentCutRounds.Strengthen(
                ascent, contest.Domain, plain, CutKinds.Cutsets, contest.Outcome.Cutoff, contest.Meter, contest.Outcome.Proved),
        };
    }

    /// <summary>
    /// Released checkpoints also give this name to an ascent on links that tell commodities apart. Its flows could not be
    /// joined, so it has one for each commodity.
    /// </summary>
    public IBounder Restore(RootGuide guide, Workbench bench) => AscentBounder.From(
        guide,
        bench.Model.Problem.TreatsCommoditiesAlike ? FlowModel.OrientedByOrigin(bench.Model.Problem) : bench.Model,
        bench.Meter);
}
