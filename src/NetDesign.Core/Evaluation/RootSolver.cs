using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Evaluation;

/// <summary>Bounds the root, and by what it measures there chooses the bounder for the whole tree.</summary>
internal sealed class RootSolver(FlowModel model, RunSettings settings, Findings findings, WorkMeter meter)
{
    /// <summary>The compact master is tried where the used links average this many levels, or some capacity exists already.</summary>
    private const double ManyLevels = 3;

    /// <summary>With this many, only simplex tells one level from the next, so a quick compact master is kept even if it trails a little.</summary>
    private const double VeryManyLevels = 15;

    /// <summary>An ascent tries flow-cutsets only with this many levels and this few flows: a single commodity must weigh like a module.</summary>
    private const double SeveralLevels = 1.4, FewFlows = 80;

    private const long MostCompactColumns = 120_000;

    /// <summary>The compact master is given up if, before its cuts, it trails the ascent by more than this share.</summary>
    private const double MostCompactLag = 0.04;

    /// <summary>Its nodes cost more than an ascent's, so with its cuts it must lead by this share.</summary>
    private const double LeastCompactLead = 0.0005;

    private const double LinkingWork = 3e5, CutWork = 3e6, QuickWork = 2e6;
    private const int MostCutRounds = 100;

    /// <summary>The bounder that a guide prescribes, for a worker that did not solve the root itself.</summary>
    public IBounder BounderFor(RootGuide guide)
    {
        if (settings.Method != SolveMethod.Auto)
            return SimplexBounder.ForMethod(model, settings.Method, meter);
        var flows = guide.IsByOrigin ? FlowModel.ByOrigin(model.Network) : model;
        if (guide.IsCompact)
            return SimplexBounder.ForCompact(flows, guide.Cuts ?? [], meter);
        var ascent = new AscentBounder(flows, meter) { UnitPrice = guide.UnitPrice };
        ascent.Cuts = [.. (guide.Cuts ?? []).Select(cut => new Cut(flows, cut))];
        var (multipliers, potentials) = (guide.Multipliers, flows.PotentialCount);
        if (multipliers.Length == potentials + ascent.Cuts.Length)
            ascent.Root = ascent.Root with { Potentials = multipliers[..potentials], CutPrices = multipliers[potentials..] };
        return ascent;
    }

    public (IBounder Bounder, Bounded Result, RootGuide Guide) Solve(Domain domain)
    {
        var (bounder, result) = settings.Method == SolveMethod.Auto ? SolveByAscent(domain) : SolveByMethod(domain);
        var guide = new RootGuide
        {
            Bound = findings.Lift(Math.Max(result.Bound, model.Network.ConstantCost)),
            Multipliers = [],
            IsByOrigin = bounder.Model != model,
        };
        return (bounder, result, bounder switch
        {
            AscentBounder ascent => guide with
            {
                Multipliers = [.. ascent.Root.Potentials!, .. ascent.Root.CutPrices ?? []],
                UnitPrice = ascent.UnitPrice,
                Cuts = [.. ascent.Cuts.Select(cut => cut.Definition)],
            },
            SimplexBounder { Master.Style.Pooled: true } compact => guide with { IsCompact = true, Cuts = compact.Cuts },
            _ => guide,
        });
    }

    private (IBounder, Bounded) SolveByMethod(Domain domain)
    {
        var simplex = SimplexBounder.ForMethod(model, settings.Method, meter);
        return (simplex, simplex.BoundRoot(domain, findings.Cutoff, 0, 0, findings.Proved));
    }

    private (IBounder, Bounded) SolveByAscent(Domain domain)
    {
        var ascent = new AscentBounder(model, meter);
        var plain = ascent.BoundRoot(domain, findings.Cutoff, findings.Proved);
        findings.Proved(plain.Bound);
        if (settings.RootOnly)
        {
            var exact = ascent.SettleRoot(domain, findings.Cutoff, findings.Proved);
            return (ascent, exact with { Bound = Math.Max(exact.Bound, plain.Bound) });
        }

        if (ascent.RootWasShortened)
            return Better((ascent, plain), ClimbByOrigin(domain), 0);
        var levels = MeanLevel(plain.Estimate!);
        var climbed = levels >= VeryManyLevels ? plain : Strengthen(ascent, domain, plain, withFlows: false);
        if (levels is >= SeveralLevels and < VeryManyLevels && model.Flows.Length <= FewFlows)
            climbed = Strengthen(ascent, domain, climbed, withFlows: true);
        var promising = levels >= ManyLevels || model.Stairs.Any(stairs => stairs.Capacity(0) > 0);
        if (!promising || climbed.Bound >= findings.Cutoff || meter.IsCancelled)
            return (ascent, climbed);
        var aggregated = FlowModel.ByOrigin(model.Network);
        if (aggregated.Flows.Length * Enumerable.Range(0, model.Links.Length).Sum(link => (long)model.ArcsOf(link)) > MostCompactColumns)
            return (ascent, climbed);
        var (compact, started) = (SimplexBounder.ForCompact(aggregated, [], meter), meter.Spent);
        var solved = compact.BoundRoot(domain, findings.Cutoff, 0, LinkingWork, findings.Proved);
        if (solved.Bound >= plain.Bound * (1 - MostCompactLag))
            solved = compact.BoundRoot(domain, findings.Cutoff, MostCutRounds, CutWork, findings.Proved);
        var favoured = levels >= VeryManyLevels && meter.Spent - started < QuickWork;
        return Better((ascent, climbed), (compact, solved), favoured ? -10 * LeastCompactLead : LeastCompactLead);
    }

    /// <summary>Where there are too many commodities to climb far, fewer flows and cutsets may give more.</summary>
    private (IBounder, Bounded) ClimbByOrigin(Domain domain)
    {
        var ascent = new AscentBounder(FlowModel.ByOrigin(model.Network), meter);
        var plain = ascent.BoundRoot(domain, findings.Cutoff, findings.Proved);
        return (ascent, Strengthen(ascent, domain, plain, withFlows: false));
    }

    private Bounded Strengthen(AscentBounder ascent, Domain domain, Bounded start, bool withFlows) =>
        AscentCutRounds.Strengthen(ascent, domain, start, withFlows, findings.Cutoff, meter, findings.Proved);

    /// <summary>Keeps the rival if its bound leads by this share. The root keeps the better bound either way.</summary>
    private static (IBounder, Bounded) Better((IBounder Bounder, Bounded Result) holder, (IBounder Bounder, Bounded Result) rival, double lead)
    {
        var (winner, loser) = rival.Result.Bound > holder.Result.Bound * (1 + lead) ? (rival, holder) : (holder, rival);
        loser.Bounder.Dispose();
        return (winner.Bounder, winner.Result with { Bound = Math.Max(winner.Result.Bound, loser.Result.Bound) });
    }

    /// <summary>Weighted by capacity, so that the many links that are barely open do not count.</summary>
    private double MeanLevel(Estimate estimate) =>
        model.Stairs.Select((stairs, link) => stairs.LevelFor(estimate.Capacities[link]) * estimate.Capacities[link]).Sum()
        / estimate.Capacities.Sum();
}
