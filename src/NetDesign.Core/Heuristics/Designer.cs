using NetDesign.Relaxation;
using NetDesign.Routing;

namespace NetDesign.Heuristics;

/// <summary>Turns levels into checked designs by routing on them, and hands every one to <paramref name="offer"/>.</summary>
internal sealed class Designer(Problem problem, WorkMeter meter, Action<CheckedDesign> offer) : IDisposable
{
    private const int Repairs = 3;
    private const int MostRemembered = 100_000;

    private readonly HashSet<long> tried = [];

    public Problem Problem => problem;

    /// <summary>This worker's router.</summary>
    public Router Router { get; } = new(problem);

    /// <summary>The cost of the cheapest design that it has handed on since this was last set.</summary>
    public double LeastCost { get; set; } = double.PositiveInfinity;

    /// <summary>
    /// The levels that a fractional design needs, counting a link within <paramref name="tolerance"/> of a level as on
    /// it.
    /// </summary>
    public int[] RoundUp(Domain domain, Estimate estimate, double tolerance)
    {
        var levels = new int[domain.Links];
        for (var link = 0; link < levels.Length; link++)
        {
            var stairs = problem.Staircases[link];
            var level = Math.Clamp(stairs.LevelFor(estimate.Capacities[link]), domain.Lowest(link), domain.Highest(link));
            var near = level > domain.Lowest(link)
                && estimate.Capacities[link] - stairs.Capacity(
                    level - 1) <= tolerance * (stairs.Capacity(level) - stairs.Capacity(level - 1));
            levels[link] = near ? level - 1 : level;
        }

        return levels;
    }

    /// <summary>Like <see cref="Build"/>, but gives null for levels that it has been given before.</summary>
    public CheckedDesign? BuildIfNew(int[] levels)
    {
        if (tried.Count >= MostRemembered)
            tried.Clear();
        return tried.Add(levels.Aggregate(0L, (hash, level) => long.RotateLeft((hash + level + 1) * 0x2545F4914F6CDD1D, 29)))
            ? Build(levels)
            : null;
    }

    /// <summary>
    /// Routes on these levels, raising those that prove too low, and then drops what the routes leave unused.
    /// </summary>
    public CheckedDesign? Build(int[] levels)
    {
        var capacities = problem.CapacitiesOf(levels);

        // A repair mends one scenario.
        for (var attempt = 0; attempt < Repairs + problem.Scenarios.Length * (problem.Periods?.Count ?? 1) && !meter.IsCancelled; attempt++)
        {
            if (Route(capacities, [], mayTrim: true, out var refutation) is { } design)
                return design;
            if (refutation is null)
                break;
            var raised = false;
            for (var link = 0; link < capacities.Length; link++)
            {
                var stairs = problem.Staircases[link];
                var enough = stairs.Capacity(
                    Math.Min(stairs.Top, stairs.LevelFor(capacities[link] + refutation.Overflow[link])));
                raised |= enough > capacities[link];
                capacities[link] = enough;
            }

            if (!raised)
                break;
        }

        return null;
    }

    /// <summary>Whether the router finds a way with every link at its highest level. A "no" proves nothing.</summary>
    public bool CanRoute(Domain domain) =>
        Route([.. problem.Staircases.Select((stairs, link) => stairs.Capacity(domain.Highest(link)))], []) is not null;

    /// <summary>
    /// The design of the cheapest routing within these capacities, where each unit of flow also pays a link's toll.
    /// </summary>
    public CheckedDesign? Route(double[] capacities, double[] tolls) => Route(capacities, tolls, mayTrim: true, out _);

    /// <summary>The cheapest design that carries these routes in every scenario, if any does.</summary>
    public CheckedDesign? Offer(Route[] routes, Route[][]? reroutes = null) => HandOn(problem.Fit(routes, reroutes));

    public void Dispose() => Router.Dispose();

    private CheckedDesign? HandOn(CheckedDesign? design)
    {
        if (design is null)
            return null;
        LeastCost = Math.Min(LeastCost, design.Cost);
        offer(design);
        return design;
    }

    private CheckedDesign? Route(PeriodRouter router, double[] capacities, out Refutation? refutation)
    {
        var (before, scheduling) = (router.Work, new Scheduling(problem.Periods!));
        var design = router.Route(capacities, meter.Cancellation, out refutation) is { } routes ? scheduling.Fit(routes, capacities) : null;
        meter.Add(1 + router.Work - before + scheduling.Work);
        return HandOn(design);
    }

    private CheckedDesign? Route(double[] capacities, double[] tolls, bool mayTrim, out Refutation? refutation)
    {
        if (Router.Periods is { } periods)
            return Route(periods, capacities, out refutation);
        var before = Router.Work;
        var routes = Router.Route(capacities, tolls, meter.Cancellation, out refutation);
        meter.Add(1 + Router.Work - before);
        if (routes is null)
            return null;
        var design = HandOn(problem.Fit(routes));
        return design is null && mayTrim && BudgetTrim.Capacities(problem, routes.Traffic.WorstLoads) is { } affordable
            ? Route(affordable, tolls, mayTrim: false, out refutation)
            : design;
    }
}
