using NetDesign.Jobs;
using NetDesign.Relaxation;

namespace NetDesign.Evaluation;

/// <summary>Bounds the root, and in doing so chooses the bounder for the whole tree.</summary>
internal sealed class RootSolver(FlowModel model, RunSettings settings, Findings findings, WorkMeter meter)
{
    /// <summary>The bounder that a guide prescribes, for a worker that did not solve the root itself.</summary>
    public IBounder BounderFor(RootGuide guide) =>
        settings.Method != SolveMethod.Auto ? SimplexBounder.ForMethod(model, settings.Method, meter)
        : guide.IsCompact ? SimplexBounder.ForCompact(Compact(), guide.Cuts ?? [], meter)
        : new AscentBounder(model, meter) { RootPotentials = guide.Multipliers.Length == model.PotentialCount ? guide.Multipliers : new float[model.PotentialCount], UnitPrice = guide.UnitPrice };

    private FlowModel Compact() => Tune.Get("mode", 0) == 3 ? model : FlowModel.ByOrigin(model.Network);

    public (IBounder Bounder, Bounded Result, RootGuide Guide) Solve(Domain domain)
    {
        if (settings.Method != SolveMethod.Auto)
        {
            var simplex = SimplexBounder.ForMethod(model, settings.Method, meter);
            return Finish(simplex, simplex.BoundRoot(domain, findings.Cutoff, 0, findings.Proved));
        }

        if (Tune.Get("mode", 0) >= 2)
        {
            var compact = SimplexBounder.ForCompact(Compact(), [], meter);
            return Finish(compact, compact.BoundRoot(domain, findings.Cutoff, Tune.Get("cutwork", 1e7), findings.Proved));
        }

        var ascent = new AscentBounder(model, meter);
        var climbed = ascent.BoundRoot(domain, findings.Cutoff, findings.Proved);
        findings.Proved(climbed.Bound);
        if (!settings.RootOnly)
            return Finish(ascent, climbed);
        var exact = ascent.Settle(domain, climbed.Estimate, findings.Cutoff, thorough: true, findings.Proved);
        return Finish(ascent, exact with { Bound = Math.Max(exact.Bound, climbed.Bound) });
    }

    private (IBounder, Bounded, RootGuide) Finish(IBounder bounder, Bounded result)
    {
        var compact = settings.Method == SolveMethod.Auto ? bounder as SimplexBounder : null;
        return (bounder, result, new RootGuide
        {
            Bound = findings.Lift(Math.Max(result.Bound, model.Network.ConstantCost)),
            Multipliers = (bounder as AscentBounder)?.RootPotentials ?? [],
            UnitPrice = (bounder as AscentBounder)?.UnitPrice ?? 0,
            IsCompact = compact is not null,
            Cuts = compact?.Cuts,
        });
    }
}
