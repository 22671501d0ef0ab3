using NetDesign.Branching;
using NetDesign.Jobs;
using NetDesign.Relaxation;
using NetDesign.Relaxation.Capacity;

namespace NetDesign.Evaluation;

/// <summary>
/// Lets a bounder of flows on arcs serve a problem with rules on paths or weights by link. It knows those only through cuts, so
/// its bounds hold, but it may take levels for a design on which the demands cannot be routed, or only at a higher cost. Such a
/// node goes to a <see cref="CapacityBounder"/>, which is exact, and which is made only when it is first needed.
/// </summary>
internal sealed class ArcFlowCompletion(IBounder arcs, Workbench bench) : IBounder
{
    private CapacityBounder? exact;

    public int ReliableObservations => arcs.ReliableObservations;

    /// <summary>The bounder as it is, unless its flows on arcs do not state the whole problem.</summary>
    public static IBounder Of(IBounder bounder, Workbench bench) =>
        bounder is AscentBounder or SimplexBounder && !bench.Model.Problem.ArcFlowIsExact ? new ArcFlowCompletion(bounder, bench) : bounder;

    public Relaxed Relax(Domain domain, WarmStart? start, Effort effort, double cutoff)
    {
        var relaxed = arcs.Relax(domain, start, effort, cutoff);
        if (effort < Effort.Exact || relaxed.Bound >= cutoff || relaxed.Estimate is not { } whole || Split.Candidates(domain, whole).Count > 0)
            return relaxed;
        var designer = bench.Designer;
        designer.BuildIfNew(designer.RoundUp(domain, whole, Tolerances.Whole));
        if (relaxed.Bound >= bench.Outcome.Cutoff)
            return relaxed;
        exact ??= new CapacityBounder(designer.Router, [], bench.Meter, levels => designer.Build(levels));
        var routed = exact.Relax(domain, null, effort, cutoff).AtLeast(relaxed.Bound);

        // The node's children go back to the flows on arcs.
        return routed with { Estimate = routed.Estimate is { } estimate ? estimate with { Start = whole.Start } : null };
    }

    public RootGuide Describe(RootGuide guide) => arcs.Describe(guide);

    public void Dispose()
    {
        arcs.Dispose();
        exact?.Dispose();
    }
}
