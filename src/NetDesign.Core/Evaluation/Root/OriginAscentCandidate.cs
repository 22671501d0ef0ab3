using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Evaluation;

/// <summary>Where there are too many commodities to climb far, a flow for each origin and cutsets may give more.</summary>
internal sealed class OriginAscentCandidate : IRootCandidate
{
    public string Name => BounderNames.AscentByOrigin;

    public Trial? Try(RootContest contest)
    {
        var ascent = new AscentBounder(FlowModel.ByOrigin(contest.Model.Problem), contest.Meter);
        var plain = ascent.BoundRoot(contest.Domain, contest.Outcome.Cutoff, contest.Outcome.Proved);
        return new Trial(this, ascent, AscentCutRounds.Strengthen(
            ascent, contest.Domain, plain, CutKinds.Cutsets, contest.Outcome.Cutoff, contest.Meter, contest.Outcome.Proved));
    }

    public IBounder Restore(RootGuide guide, Workbench bench) =>
        AscentBounder.From(guide, FlowModel.ByOrigin(bench.Model.Problem), bench.Meter);
}
