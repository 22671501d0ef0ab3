using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Evaluation;

/// <summary>The root, and what the candidates have measured on it so far.</summary>
/// <param name="Model">The instance, with a flow for each commodity.</param>
/// <param name="Domain">The root's levels.</param>
/// <param name="Settings">The run's options.</param>
/// <param name="Findings">Has the cutoff, and hears each better bound.</param>
/// <param name="Meter">Counts the work.</param>
internal sealed record RootContest(
    FlowModel Model, Domain Domain, Jobs.RunSettings Settings, Findings Findings, WorkMeter Meter)
{
    /// <summary>With this many levels on the used links, only simplex tells one level from the next.</summary>
    private const double VeryManyLevels = 15;

    /// <summary>
    /// Cuts seldom make up for linking inequalities where the bound without them is below this share of the ascent's.
    /// </summary>
    private const double LeastUnlinkedShare = 0.7;

    private readonly double started = Meter.Spent;
    private double? unlinkedCost;

    /// <summary>The work of all trials so far.</summary>
    public double Work => Meter.Spent - started;

    /// <summary>
    /// Whether the first ascent owes so much to its linking inequalities that a bounder without them cannot win.
    /// </summary>
    public bool RestsOnLinking => (unlinkedCost ??= UnlinkedCost.Of(Model.Problem)) - Model.Problem.ConstantCost
        < LeastUnlinkedShare * (PlainBound - Model.Problem.ConstantCost);

    /// <summary>The best trial so far.</summary>
    public Trial? Leader { get; set; }

    /// <summary>The first ascent's bound before any cuts.</summary>
    public double PlainBound { get; private set; }

    /// <summary>The level of a used link in that ascent, averaged by capacity so that barely open links do not count.</summary>
    public double MeanLevel { get; private set; }

    public bool HasVeryManyLevels => MeanLevel >= VeryManyLevels;

    /// <summary>Whether there are so many commodities that this ascent was cut short.</summary>
    public bool AscentWasShortened { get; private set; }

    /// <summary>Whether another candidate is still worth its time.</summary>
    public bool IsOpen =>
        Leader is null || (!Settings.RootOnly && Leader.Result.Bound < Findings.Cutoff && !Meter.IsCancelled);

    public void NoteAscent(Bounded plain, bool wasShortened)
    {
        var capacities = plain.Estimate!.Capacities;
        MeanLevel = Model.Stairs.Select((stairs, link) => stairs.LevelFor(capacities[link]) * capacities[link]).Sum()
            / capacities.Sum();
        (PlainBound, AscentWasShortened) = (plain.Bound, wasShortened);
    }

    /// <summary>Adds cuts to an ascent where they pay.</summary>
    public Bounded Strengthen(AscentBounder ascent, Bounded start, CutKinds kinds) =>
        AscentCutRounds.Strengthen(ascent, Domain, start, kinds, Findings.Cutoff, Meter, Findings.Proved);
}
