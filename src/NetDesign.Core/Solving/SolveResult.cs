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

    /// <summary>What presolve removed before the search, in words; null if nothing.</summary>
    public string? Presolve { get; init; }

    /// <summary>The version of netdesign that made this result; null for a file that does not say.</summary>
    public string? SolverVersion { get; init; }

    /// <summary>The run's <see cref="SolveOptions.Method"/>; null for a file that does not say.</summary>
    public SolveMethod? Method { get; init; }

    /// <summary>The run's <see cref="SolveOptions.Seed"/>; null for a file that does not say.</summary>
    public int? Seed { get; init; }

    /// <summary>Search nodes evaluated, resumed runs included.</summary>
    public long Nodes { get; init; }

    /// <summary>Wall time, resumed runs included.</summary>
    public double Seconds { get; init; }

    /// <summary>
    /// How long a <see cref="SolveOptions.Deterministic"/> run would have taken with a core for each worker, resumed runs
    /// included. Null for any other run.
    /// </summary>
    public double? VirtualSeconds { get; init; }

    /// <summary>The estimate of <see cref="SolveProgress.RemainingWorkerSeconds"/> when the run ended.</summary>
    public double? RemainingWorkerSeconds { get; init; }

    /// <summary>The part of the objective that buys capacity, setup costs included.</summary>
    public double? CapacityCost { get; init; }

    /// <summary>The part of the objective that carries flow.</summary>
    public double? FlowCost { get; init; }

    /// <summary>The part of the objective that pays for unserved demand; null where all must be served.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>The commodities that are not carried in full.</summary>
    public IReadOnlyList<UnservedResult> Unserved { get; init; } = [];

    /// <summary>The routing in each scenario, the intact first table first. Empty where that is the only one.</summary>
    public IReadOnlyList<ScenarioResult> Scenarios { get; init; } = [];

    /// <summary>The links that have modules, or load in some scenario.</summary>
    public IReadOnlyList<LinkResult> Links { get; init; } = [];

    /// <summary>The links with existing capacity that are not among <see cref="Links"/>: they get nothing, and carry nothing.</summary>
    public IReadOnlyList<LinkResult> IdleLinks { get; init; } = [];

    /// <summary>The purchases of earlier plans that were in place; see <see cref="Network.WithKept"/>.</summary>
    public IReadOnlyList<KeptLink> Kept { get; init; } = [];

    /// <summary>The paths of the commodities. A commodity can have several.</summary>
    public IReadOnlyList<RouteResult> Routes { get; init; } = [];

    /// <summary>
    /// What to buy in each period; empty without periods. <see cref="Links"/> are then the total purchases, with the last period's
    /// loads and routes, and the costs above are discounted sums.
    /// </summary>
    public IReadOnlyList<PeriodResult> Periods { get; init; } = [];

    /// <summary>Bound and objective over time.</summary>
    public IReadOnlyList<HistoryPoint> History { get; init; } = [];

    /// <summary>What each worker did.</summary>
    public IReadOnlyList<WorkerResult> Workers { get; init; } = [];

    /// <summary>What the user should know beside the figures, such as a commodity that cannot reach its destination.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The design by numbers, from the end of the search until it has its final routes.</summary>
    internal CheckedDesign? Design { get; init; }

    internal static double? GapOf(double? objective, double bound) =>
        objective is { } cost ? cost > bound && cost > 0 ? (cost - bound) / cost : 0 : null;

    /// <summary>This result with a design, in the names of its network.</summary>
    internal SolveResult WithDesign(Network network, CheckedDesign design) =>
        network.Timeline is not null ? this.WithPlan(network, EqualPaths.Merged(network, design)) : With(network, EqualPaths.Merged(network, design));

    internal SolveResult With(Network network, CheckedDesign design) => this with
    {
        Design = design,
        Objective = design.Cost,
        CapacityCost = design.CapacityCost,
        FlowCost = design.FlowCost,
        UnmetCost = network.Features.Contains(Feature.UnmetCost) ? design.Traffic.UnmetCost : null,
        Unserved = [.. design.Traffic.Unserved.Select(
            part => new UnservedResult(network.Commodities[part.Commodity].Id, part.Amount))],
        Links = Describe(network, design, link => IsUsed(design, link)),
        IdleLinks = Describe(network, design, link => !IsUsed(design, link) && network.Links[link].ExistingCapacity > 0),
        Kept = KeptLink.AllOf(network),
        Routes = Describe(network, 0, design.Design.Routes),
        Scenarios = network.Scenarios.Length == 1 ? [] : Describe(network, design.Design),
    };

    private static bool IsUsed(CheckedDesign design, int link) => design.Design.Levels[link] > 0 || design.Traffic.WorstLoads[link] > 0;

    private static LinkResult[] Describe(Network network, CheckedDesign design, Func<int, bool> chosen) =>
        [.. Enumerable.Range(0, network.Links.Count).Where(chosen).Select(link => Describe(network, link, design.Design.Levels[link], design.Traffic))];

    private static ScenarioResult[] Describe(Network network, Design design)
    {
        var displaced = Displacement.InEach(network, [design.Routes, .. network.Scenarios.Skip(1).Select((_, index) => design.Reroutes?[index + 1] ?? [])]);
        return
        [
            .. network.Scenarios.Select((scenario, index) => new ScenarioResult(
                scenario.Name, scenario.Table, scenario.Failure, [.. scenario.FailedLinks.Select(link => network.Links[link].Id)],
                Describe(network, scenario.Table, design.Reroutes?[index] ?? []))
            {
                Displaced = displaced[index],
            }),
        ];
    }

    /// <summary>Routes of one demand table in the names of their network.</summary>
    internal static RouteResult[] Describe(Network network, int table, Route[] routes) =>
    [
        .. routes.OrderBy(route => route.Commodity).Select(route => new RouteResult(
            network.Tables[table][route.Commodity].Id, route.Amount, [.. route.Links.Select(link => network.Links[link].Id)])
        {
            From = route.Start is { } start ? network.Nodes[start].Name : null,
            Length = route.LengthIn(network),
            Role = network.Tables[table][route.Commodity].Protection == Protection.Dedicated && route.Amount > 0 ? RouteRole.Working : null,
        }).WithBackups(),
    ];

    private static LinkResult Describe(Network network, int index, int level, DesignTraffic traffic)
    {
        var (link, stairs) = (network.Links[index], network.Staircases[index]);
        var modules = stairs.ModuleCounts(level)
            .Select((count, type) => new ModuleCount(link.Modules[type].Capacity, count))
            .Where(module => module.Count > 0);
        var described = new LinkResult(
            link.Id, network.Nodes[link.From].Name, network.Nodes[link.To].Name, [.. modules], stairs.Installed(level), traffic.Loads[index])
        {
            Length = link.Length,
            Cost = stairs.Cost(level),
        };
        return network.Scenarios.Length == 1 ? described : described with
        {
            WorstLoad = traffic.WorstLoads[index],
            WorstScenario = network.Scenarios[traffic.WorstScenarios[index]].Name,
        };
    }
}
