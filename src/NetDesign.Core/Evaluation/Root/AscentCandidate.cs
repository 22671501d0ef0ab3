using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Evaluation;

/// <summary>
/// The ascent with a flow for each commodity, and with cuts where they pay. Without oriented linking it suits every
/// instance.
/// </summary>
internal sealed class AscentCandidate(bool oriented) : IRootCandidate
{
    /// <summary>
    /// Cuts on flows are tried where links carry more than one module and there are few flows. They round the demand of
    /// a few commodities, which tells little unless one of them fills much of a module.
    /// </summary>
    private const double SeveralLevels = 1.4, FewFlows = 80;

    /// <summary>
    /// A long search for them pays where few flows share a large network. With more, branching gains as much in the same time.
    /// </summary>
    private const double FlowsPerNode = 0.5;

    /// <summary>
    /// A sum's coefficient for each level is worked out from all its parts, which is slow on longer staircases.
    /// </summary>
    private const int MostSummedLevels = 1024;

    public string Name => oriented ? BounderNames.Oriented : BounderNames.Ascent;

    public Trial? Try(RootContest contest)
    {
        var (model, settings, outcome, meter, _) = contest;
        if (oriented && !SuitsOriented(contest))
            return null;
        model = oriented ? FlowModel.Oriented(model.Problem) : model;
        var ascent = new AscentBounder(model, meter);
        var result = ascent.BoundRoot(contest.Domain, outcome.Cutoff, outcome.Proved, contest.JoinedAscent);
        outcome.Proved(result.Bound);
        contest.NoteAscent(result);
        if (settings.RootOnly)
            return new Trial(this, ascent, ascent.SolveRootLp(contest.Domain, outcome.Cutoff, outcome.Proved).AtLeast(result.Bound));
        Strengthen(CutKinds.Cutsets);
        if (!model.Problem.ArcFlowIsExact && !RootPolicy.IsLarge(contest))
            Strengthen(CutKinds.Cutsets | CutKinds.Routed);
        if (ascent.Cuts.Length > 1 && SuitsSums(model))
            Strengthen(CutKinds.Cutsets | CutKinds.Sums);
        if (contest.MeanLevel >= SeveralLevels && model.Flows.Length <= FewFlows)
            Strengthen(CutKinds.Cutsets | CutKinds.Covers);
        if (model.Flows.Length <= Math.Min(FewFlows, FlowsPerNode * model.Nodes))
            Strengthen(CutKinds.Covers);
        return new Trial(this, ascent, result);

        void Strengthen(CutKinds kinds) =>
            result = AscentCutRounds.Strengthen(
                ascent, contest.Domain, result, kinds, outcome.Cutoff, meter, outcome.Proved, contest.Designer.Router);
    }

    public IBounder Restore(RootGuide guide, Workbench bench) =>
        AscentBounder.From(guide, oriented ? FlowModel.Oriented(bench.Model.Problem) : bench.Model, bench.Meter);

    /// <summary>
    /// A two-way link crosses the cuts of both its ends, so that sums of cutsets have even coefficients to halve.
    /// </summary>
    private static bool SuitsSums(FlowModel model) =>
        model.Links.Any(link => link.IsTwoWay) && model.Stairs.All(stairs => stairs.Top <= MostSummedLevels);

    /// <summary>
    /// Oriented linking needs links that treat all commodities alike, and is not part of the root's LP. It adds nothing on
    /// directed links, so there its pricer is taken only if it is the quicker.
    /// </summary>
    private static bool SuitsOriented(RootContest contest)
    {
        var (model, settings, _, meter, _) = contest;
        if (settings.RootOnly || !model.Problem.TreatsCommoditiesAlike || model.Flows.Length == 0)
            return false;
        return model.Links.Any(link => link.IsTwoWay) || WorkOn(FlowModel.Oriented(model.Problem)) < WorkOn(model);

        double WorkOn(FlowModel flows) => new AscentBounder(flows, meter).SampleWork(contest.Domain);
    }
}
