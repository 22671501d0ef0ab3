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
        if (!contest.AscentWasShortened)
            return null;
        var ascent = new AscentBounder(FlowModel.ByOrigin(contest.Model.Problem), contest.Meter);
        var plain = ascent.BoundRoot(contest.Domain, contest.Findings.Cutoff, contest.Findings.Proved);
        return new Trial(ascent, contest.Strengthen(ascent, plain, CutKinds.Cutsets));
    }

    public IBounder Restore(RootGuide guide, FlowModel byCommodity, RunSettings settings, WorkMeter meter) =>
        AscentBounder.From(guide, FlowModel.ByOrigin(byCommodity.Problem), meter);
}
