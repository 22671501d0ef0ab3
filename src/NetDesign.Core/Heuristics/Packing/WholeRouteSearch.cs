using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>
/// Finds designs with whole routes. The other heuristics work on the problem with split flows, whose designs are drafts here: they
/// show which links to buy, and <see cref="PackingAnnealing"/> makes their routes whole.
/// </summary>
internal sealed class WholeRouteSearch(Problem problem, WorkMeter meter, Action<CheckedDesign> offer)
{
    private const int MostDrafts = 4;

    /// <summary>The share of the work that goes into drafts.</summary>
    private const double DraftShare = 0.3;

    /// <summary>Another worker's design is taken up if it is cheaper than this one's best by this share.</summary>
    private const double LeastLead = 0.002;

    private CheckedDesign[] drafts = [];
    private CheckedDesign? lastUsed;
    private double takenUp = double.PositiveInfinity, annealingWork, draftWork;
    private bool usedDraft;

    private PackingAnnealing Annealing => field ??= new PackingAnnealing(problem, meter, offer);

    /// <summary>Takes note of a design of the problem with split flows. If its routes happen to be whole, it is a design as it stands.</summary>
    public void AddDraft(CheckedDesign draft)
    {
        if (drafts.Length == 0 || draft.Cost < drafts[0].Cost)
            OfferIfWhole(draft);
        drafts = [.. drafts.Append(draft).OrderBy(each => each.Cost).DistinctBy(each => string.Join(' ', each.Design.Levels)).Take(MostDrafts)];
    }

    /// <summary>Does one design job.</summary>
    /// <param name="elites">The best designs with whole routes.</param>
    /// <param name="designer">Routes split flows on the levels of another worker's design.</param>
    /// <param name="findDrafts">Runs the other heuristics, from the best drafts.</param>
    /// <param name="random">The job's own.</param>
    /// <param name="workLimit">The work after which no new step starts.</param>
    public void Run(Elite[] elites, Designer designer, Action<Elite[]> findDrafts, Random random, double workLimit)
    {
        var (started, hasNothing) = (meter.Spent, elites.Length == 0);
        if (annealingWork > 0 && draftWork < DraftShare * (draftWork + annealingWork))
        {
            findDrafts([.. drafts.Select(draft => new Elite(draft.Cost, draft.Design.Levels))]);
            draftWork += meter.Spent - started;
            return;
        }

        Annealing.Run(NextDraft, random, workLimit);
        annealingWork += meter.Spent - started;

        // Rounds take turns between the annealing's own best plan and a start from elsewhere.
        Design? NextDraft()
        {
            if (!(usedDraft = !usedDraft))
                return null;
            if (drafts is [var cheapest, ..] && !ReferenceEquals(cheapest, lastUsed) && cheapest.Cost < Annealing.LeastCost)
                return (lastUsed = cheapest).Design;
            if (hasNothing || elites[0].Cost >= Math.Min(takenUp, Annealing.LeastCost * (1 - LeastLead)))
                return drafts.Length > 0 ? drafts[random.Next(drafts.Length)].Design : null;
            takenUp = elites[0].Cost;
            return designer.Build(elites[0].Levels)?.Design;
        }
    }

    private void OfferIfWhole(CheckedDesign draft)
    {
        if (problem.Split.Scenarios.Length == problem.Scenarios.Length && problem.Fit(draft.Design.Routes, draft.Design.Reroutes) is { } design)
            offer(design);
    }
}
