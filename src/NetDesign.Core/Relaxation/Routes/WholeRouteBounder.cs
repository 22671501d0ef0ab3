using NetDesign.Jobs;

namespace NetDesign.Relaxation.Routes;

/// <summary>
/// Bounds a problem with whole routes by a quicker bounder of its split flows, for as long as that has levels to branch on.
/// From a node that starts from a <see cref="RouteStart"/> downwards, and under any decision on routes, a
/// <see cref="RouteBounder"/> takes over. That is made only when it is first needed.
/// </summary>
internal sealed class WholeRouteBounder(IBounder split, Func<RouteBounder> create) : IBounder
{
    private RouteBounder? routes;

    public int ReliableObservations => split.ReliableObservations;

    public bool Refines => split.Refines;

    public Relaxed Relax(Domain domain, WarmStart? start, Effort effort, double cutoff) =>
        (start is RouteStart || !domain.RouteDecisions.IsEmpty ? routes ??= create() : split).Relax(domain, start, effort, cutoff);

    public WarmStart? StartAt(float[] bulk, float[] remainder) => split.StartAt(bulk, remainder);

    public RootGuide Describe(RootGuide guide) => split.Describe(guide);

    public void Dispose()
    {
        split.Dispose();
        routes?.Dispose();
    }
}
