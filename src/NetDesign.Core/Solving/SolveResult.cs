namespace NetDesign;

/// <summary>The best design of a run and the proof of how good it is.</summary>
public sealed record SolveResult
{
    /// <summary>Why the run ended.</summary>
    public required SolveStatus Status { get; init; }

    /// <summary>The cost of the design, or null without one.</summary>
    public double? Objective { get; init; }

    /// <summary>No design costs less. Infinite when there is no design at all.</summary>
    public required double Bound { get; init; }

    /// <summary>(objective - bound) / objective, or null without a design.</summary>
    public double? Gap => GapOf(Objective, Bound);

    /// <summary>The bound at the root of the search, or null if the root was not finished.</summary>
    public double? RootBound { get; init; }

    /// <summary>Search nodes evaluated, resumed runs included.</summary>
    public long Nodes { get; init; }

    /// <summary>Wall time, resumed runs included.</summary>
    public double Seconds { get; init; }

    /// <summary>The part of the objective that buys capacity, setup costs included.</summary>
    public double? CapacityCost { get; init; }

    /// <summary>The part of the objective that carries flow.</summary>
    public double? FlowCost { get; init; }

    /// <summary>The links that have modules or load.</summary>
    public IReadOnlyList<LinkResult> Links { get; init; } = [];

    /// <summary>The paths of the commodities. A commodity can have several.</summary>
    public IReadOnlyList<RouteResult> Routes { get; init; } = [];

    /// <summary>Bound and objective over time.</summary>
    public IReadOnlyList<HistoryPoint> History { get; init; } = [];

    /// <summary>What each worker did.</summary>
    public IReadOnlyList<WorkerResult> Workers { get; init; } = [];

    /// <summary>What the user should know beside the figures, such as a commodity that cannot reach its destination.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    internal static double? GapOf(double? objective, double bound) =>
        objective is { } cost ? cost > bound && cost > 0 ? (cost - bound) / cost : 0 : null;

    /// <summary>This result with a design, in the names of its network.</summary>
    internal SolveResult WithDesign(Network network, CheckedDesign design) => this with
    {
        Objective = design.Cost,
        CapacityCost = design.CapacityCost,
        FlowCost = design.FlowCost,
        Links =
        [
            .. Enumerable.Range(0, network.Links.Count)
                .Where(link => design.Design.Levels[link] > 0 || design.Loads[link] > 0)
                .Select(link => Describe(network, link, design.Design.Levels[link], design.Loads[link])),
        ],
        Routes =
        [
            .. design.Design.Routes.OrderBy(route => route.Commodity).Select(route => new RouteResult(
                network.Commodities[route.Commodity].Id, route.Amount, [.. route.Links.Select(link => network.Links[link].Id)])),
        ],
    };

    private static LinkResult Describe(Network network, int index, int level, double load)
    {
        var (link, stairs) = (network.Links[index], network.Staircases[index]);
        var modules = stairs.ModuleCounts(level)
            .Select((count, type) => new ModuleCount(link.Modules[type].Capacity, count))
            .Where(module => module.Count > 0);
        return new LinkResult(link.Id, network.Nodes[link.From].Name, network.Nodes[link.To].Name, [.. modules], stairs.Capacity(level), load);
    }
}
