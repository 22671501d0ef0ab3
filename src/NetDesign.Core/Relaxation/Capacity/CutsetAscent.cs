using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Capacity;

/// <summary>
/// Bounds the capacity master's LP by an ascent on cuts alone. A pass takes time in proportion to the cuts' terms, whatever the
/// scenarios and commodities, while a pivot takes time in the square of the links. So where the master is slow, this gives most
/// of its bound many times sooner, and finds the cuts that it starts from.
/// </summary>
internal static class CutsetAscent
{
    /// <summary>With fewer links, the master alone is as quick.</summary>
    public const int ManyLinks = 120;

    /// <summary>Takes a model without flows, and bounds the problem, whose flow costs at least <paramref name="leastFlowCost"/>.</summary>
    public static (double Bound, Cut[] Cuts) Run(
        FlowModel model, double leastFlowCost, double cutoff, WorkMeter meter, Action<double> progress)
    {
        var (domain, flowCost) = (new Domain(model.Stairs), leastFlowCost * (1 - model.Problem.CostRounding));
        using var ascent = new AscentBounder(model, meter);
        var result = ascent.BoundRoot(domain, cutoff - flowCost, Proved);
        foreach (var kinds in (CutKinds[])[CutKinds.Cutsets, CutKinds.Cutsets | CutKinds.Sums])
            result = AscentCutRounds.Strengthen(ascent, domain, result, kinds, cutoff - flowCost, meter, Proved);
        return (result.Bound + flowCost, ascent.Cuts);

        void Proved(double bound) => progress(bound + flowCost);
    }
}
