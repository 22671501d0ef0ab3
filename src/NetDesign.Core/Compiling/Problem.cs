using System.Collections.Concurrent;

namespace NetDesign;

/// <summary>
/// What the solver works on: a <see cref="Network"/>, compiled. The solving layers see only this, and choose their ways by
/// the properties that it declares. Nodes, links, levels and scenarios keep the network's numbers. Threads may share it.
/// </summary>
internal sealed partial class Problem
{
    private readonly Network network;
    private readonly Lazy<FlowSet> freeFlows;
    private readonly ConcurrentDictionary<(int Table, int FailedSite, bool DropsUnprotected), FlowSet> flowSets = [];
    private readonly ConcurrentDictionary<int, Link[]> freeLinks = [];

    private Problem(Network network, Staircase[] staircases, Scenario[] scenarios, Link[]? purchases = null, PeriodProblems? periods = null)
    {
        (this.network, Staircases, Scenarios, Periods) = (network, staircases, scenarios, periods);
        (Links, Commodities) = purchases is not null ? (purchases, [.. network.Commodities.Select(Required)]) : LinkWeights.AsFactors(network, TransitTerms.AddTo(network, 0));
        Tables = [Commodities, .. network.Tables.Skip(1)];
        TopCapacities = Array.ConvertAll(Staircases, stairs => stairs.Capacity(stairs.Top));
        TreatsCommoditiesAlike = network.TreatsCommoditiesAlike && !network.HasTransitRules && !HasLinkWeights;
        HasFlowCosts = periods?.Routed.Any(PeriodProblems.PaysForFlow)
            ?? Links.Any(link => link.CommodityCosts?.Any(cost => cost > 0) ?? link.UnitCost > 0);
        HasPlainCommodities = Commodities.All(commodity => commodity.IsPlain);
        CostRounding = Tolerances.OfCost(periods?.Network ?? network);
        PaidFlows = new FlowSet(Nodes, Links, TopCapacities, Commodities);
        freeFlows = new(() => PeriodProblems.PaysForFlow(this)
            ? new FlowSet(Nodes, FreeLinksOf(0), TopCapacities, Array.ConvertAll(Commodities, each => each.UnmetCost > 0 ? each with { UnmetCost = 0 } : each))
            : PaidFlows);
    }

    /// <summary>The number of nodes.</summary>
    public int Nodes => network.Nodes.Count;

    /// <summary>
    /// Link l has arc 2l forwards and, if it is two-way, arc 2l + 1 backwards. Their costs and limits by commodity are those of the
    /// first table, and include the sites' rules on transit. Their weights are factors; see <see cref="LinkWeights"/>.
    /// </summary>
    public Link[] Links { get; }

    /// <summary>The purchases. The level chosen on staircase l gives link l its capacity.</summary>
    public Staircase[] Staircases { get; }

    /// <summary>The capacity of each link at its top level. Callers must not change it.</summary>
    public double[] TopCapacities { get; }

    /// <summary>The commodities of the first scenario, as they were stated. <see cref="PaidFlows"/> has them plain.</summary>
    public Commodity[] Commodities { get; }

    /// <summary>The commodities of each demand table, as they were stated.</summary>
    public IReadOnlyList<Commodity>[] Tables { get; }

    /// <summary>
    /// All share the purchases, and each routes on its own. The flow of the first is paid for, and that of the others is free.
    /// </summary>
    public Scenario[] Scenarios { get; }

    /// <summary>
    /// Null without periods. With them, the links are the <see cref="Purchases"/>, and the commodities and scenarios are only those
    /// of the last period. Routes and designs must then come through this.
    /// </summary>
    public PeriodProblems? Periods { get; }

    /// <summary>The flows of the first scenario with their costs.</summary>
    public FlowSet PaidFlows { get; }

    public double ConstantCost => (Periods?.Network ?? network).ConstantCost;

    /// <summary>No link needs more capacity than this.</summary>
    public double TotalDemand => network.TotalDemand;

    /// <summary>The share of what is installed that may be used. The staircases allow for it already.</summary>
    public double MaxUtilisation => network.Requirements.MaxUtilisation;

    /// <summary>The most to spend on purchases; null for no limit.</summary>
    public double? Budget => network.Requirements.Budget;

    /// <summary>The most that an accepted design spends on purchases; infinite without a budget.</summary>
    public double SpendingLimit => DesignChecker.SpendingLimit(network);

    /// <summary>The same for bounds, which must also cover the rounding of a sum taken in another order.</summary>
    public double RelaxedSpendingLimit => SpendingLimit * (1 + CostRounding);

    /// <summary>The share by which the checked cost of a design may lie below its exact cost.</summary>
    public double CostRounding { get; }

    /// <summary>Whether no link has a cost or a limit that depends on the commodity.</summary>
    public bool TreatsCommoditiesAlike { get; }

    /// <summary>Whether any flow costs anything.</summary>
    public bool HasFlowCosts { get; }

    /// <summary>Whether each of <see cref="Commodities"/> is an amount from one node to another, and nothing more.</summary>
    public bool HasPlainCommodities { get; }

    /// <summary>Whether some commodity has a limit on its paths or a list of them. Only the oracle's routes keep those.</summary>
    public bool HasPathRules => network.HasPathRules;

    /// <summary>Whether some site bars transit or charges for it.</summary>
    public bool HasTransitRules => network.HasTransitRules;

    /// <summary>Whether a unit of flow takes more capacity on some links than on others. Only the routers count that.</summary>
    public bool HasLinkWeights => network.HasLinkWeights;

    /// <summary>Whether there are failures, and commodities that need not be carried in them.</summary>
    public bool DropsUnprotected => network.DropsUnprotected;

    /// <summary>
    /// Whether <see cref="Commodities"/> alone state all that must be routed, so that any routing of them on the oracle's paths
    /// gives a design.
    /// </summary>
    public bool HasOnePlainScenario => Periods is null && Scenarios.Length == 1 && HasPlainCommodities;

    /// <summary>Whether the same holds for any flows on arcs.</summary>
    public bool ArcFlowIsExact => HasOnePlainScenario && !HasPathRules && !HasLinkWeights;

    /// <summary>Whether the failure of each link alone is a scenario of every table.</summary>
    public bool SurvivesAnyLink => network.Requirements.Survive.HasFlag(Survivability.Links);

    /// <summary>The same for each site.</summary>
    public bool SurvivesAnySite => network.Requirements.Survive.HasFlag(Survivability.Sites);

    /// <summary>Whether the numbers lie so far apart that floating-point simplex may be off by more than the gap.</summary>
    public bool IsWide => Periods?.Routed.Any(period => period.IsWide) ?? Magnitudes.Of(network).AreWide;

    /// <summary>Whether the network uses no part of the general model.</summary>
    public bool IsPlain => Periods is null && network.IsPlain;

    /// <summary>Compiles a network. It takes time in proportion to the network's size, whatever the scenarios.</summary>
    public static Problem Of(Network network) => network.Timeline is { } timeline
        ? OfPurchases(timeline, timeline.Periods.Length - 1, new PeriodProblems(network))
        : new(network, network.Staircases, network.Scenarios);

    /// <summary>One period, with a link for each purchase so far. Where a link fails, all its purchases do. It is not for routing.</summary>
    public static Problem OfPurchases(Timeline timeline, int period, PeriodProblems? periods = null)
    {
        var (own, purchases) = (timeline.Networks[period], timeline.Purchases);
        Link[] links = [.. purchases.All.TakeWhile(slot => slot.Period <= period).Select((_, purchase) => purchases.AsLink(purchase, own.Links))];
        var scenarios = Array.ConvertAll(
            own.Scenarios, each => each with { FailedLinks = [.. each.FailedLinks.SelectMany(link => purchases.Serving(link, period))] });
        return new(own, purchases.Staircases[..links.Length], scenarios, links, periods);
    }

    /// <summary>The scenario of the same demand table in which nothing has failed.</summary>
    public int IntactOf(int scenario) => network.IntactOf(scenario);

    /// <summary>
    /// The flows of a scenario, at no cost. Its links have not failed yet, so scenarios with the same commodities share one.
    /// </summary>
    public FlowSet FlowsOf(int scenario)
    {
        var own = Scenarios[scenario];
        var key = (own.Table, own.FailedSite, own.Failure is not null && DropsUnprotected);
        return key is (0, < 0, false) ? freeFlows.Value
            : flowSets.GetOrAdd(key, static (_, at) => at.Problem.FreeFlowsIn(at.Scenario), (Problem: this, Scenario: own));
    }

    /// <summary>
    /// Whether a scenario is a failure that can start from the routes of its table's intact scenario. A failed site drops
    /// the added arcs of its commodities, which renumbers those of the others.
    /// </summary>
    public bool CanFollowIntact(int scenario) => Scenarios[scenario].Failure is not null
        && FlowsOf(scenario).Links.Length == FlowsOf(IntactOf(scenario)).Links.Length;

    /// <summary>The capacity of each link at these levels.</summary>
    public double[] CapacitiesOf(int[] levels) => [.. Staircases.Select((stairs, link) => stairs.Capacity(levels[link]))];

    /// <summary>The capacity of each link of a scenario's flows: none where it has failed, and an added arc's own.</summary>
    public double[] CapacitiesIn(int scenario, double[] capacities)
    {
        double[] own = [.. capacities, .. FlowsOf(scenario).TopCapacities.AsSpan(capacities.Length)];
        foreach (var link in Scenarios[scenario].FailedLinks)
            own[link] = 0;
        return own;
    }

    /// <summary>
    /// Follows routes through every scenario; null if they break a rule other than capacity. The
    /// <paramref name="reroutes"/> are those of <see cref="Design.Reroutes"/>.
    /// </summary>
    public MeasuredRoutes? Measure(Route[] routes, Route[][]? reroutes = null)
    {
        reroutes = Scenarios.Length == 1 ? null : reroutes;
        return DesignTraffic.Measure(network, routes, reroutes, out var traffic) is null ? new(routes, reroutes, traffic) : null;
    }

    /// <summary>The cheapest design that carries these routes, checked; null if there is none.</summary>
    public CheckedDesign? Fit(Route[] routes, Route[][]? reroutes = null) =>
        Measure(routes, reroutes) is { } measured ? Fit(measured) : null;

    /// <inheritdoc cref="Fit(Route[], Route[][])"/>
    public CheckedDesign? Fit(MeasuredRoutes routes) =>
        DesignChecker.Fit(network, routes.Routes, routes.Reroutes, routes.Traffic, out _);

    /// <summary>Cuts on levels may count only on the demand that must be carried.</summary>
    private static Commodity Required(Commodity commodity) => commodity.UnmetCost is null ? commodity : commodity.Times(0);

    private FlowSet FreeFlowsIn(Scenario scenario) =>
        new(Nodes, FreeLinksOf(scenario.Table), TopCapacities, Tables[scenario.Table], scenario);

    private Link[] FreeLinksOf(int table) => freeLinks.GetOrAdd(table, _ => Array.ConvertAll(
        table == 0 ? Links : TransitTerms.AddTo(network, table), link => link with { UnitCost = 0, CommodityCosts = null }));
}

/// <summary>Routes for all scenarios that keep every rule but capacity, with the loads that they cause.</summary>
internal sealed record MeasuredRoutes(Route[] Routes, Route[][]? Reroutes, DesignTraffic Traffic);
