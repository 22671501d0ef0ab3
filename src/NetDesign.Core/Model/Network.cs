namespace NetDesign;

/// <summary>A network design instance: nodes, candidate links and the commodities to route. Immutable.</summary>
public sealed class Network
{
    /// <summary>The links that have weights by commodity.</summary>
    private readonly Link[] weighing;

    /// <summary>Checks and copies the parts of an instance.</summary>
    /// <param name="nodes">The nodes, with distinct names.</param>
    /// <param name="links">The candidate links, with distinct ids.</param>
    /// <param name="commodities">The commodities, with distinct ids.</param>
    /// <param name="constantCost">Added to the cost of every design.</param>
    /// <exception cref="InputException">A part is invalid, or the instance is over a size limit.</exception>
    public Network(
        IEnumerable<Site> nodes, IEnumerable<Link> links, IEnumerable<Commodity> commodities, double constantCost = 0)
        : this(nodes, links, commodities, constantCost, new Requirements())
    {
    }

    /// <summary>The amounts have been multiplied by <paramref name="demandScale"/> already.</summary>
    /// <remarks>A relaxation keeps the levels of the network that it relaxes, which is <paramref name="levelsOf"/>.</remarks>
    internal Network(
        IEnumerable<Site> nodes, IEnumerable<Link> links, IEnumerable<Commodity> commodities, double constantCost,
        Requirements requirements, double demandScale = 1, Network? levelsOf = null)
    {
        Nodes = [.. nodes];
        Commodities = [.. commodities.Select(Snapshot)];
        Links = [.. links.Select(Snapshot)];
        (ConstantCost, Requirements, DemandScale) = (constantCost, Snapshot(requirements), demandScale);
        Tables = [Commodities, .. Requirements.MoreDemands.Select(table => table.Commodities)];
        NetworkValidator.Validate(this);
        Scenarios = Scenario.AllOf(this);
        weighing = [.. Links.Where(link => link.CommodityWeights is not null)];
        TotalDemand = levelsOf?.TotalDemand ?? Tables.Max(table => table.Index().Where(each => each.Item.NeedsRouting)
            .Sum(each => each.Item.Amount * (HasLinkWeights ? WeightsOf(each.Index).Max() : each.Item.Weight)));
        Timeline = Timeline.Of(this);
        Staircases = Timeline?.Purchases.Staircases ?? levelsOf?.Staircases
            ?? Staircase.ForAll(Links, TotalDemand, Requirements.MaxUtilisation);
        Features = Feature.Of(this);
        HasTransitRules = Nodes.Any(site => site.HasTransitRule);
        HasPathRules = Tables.Any(table => table.Any(commodity => commodity.HasPathRules));
        DropsUnprotected = Scenarios.Length > Tables.Length
            && Tables.Any(table => table.Any(commodity => commodity.Protection != Protection.Reroute));
        HasWholeRoutes = Tables.Any(table => table.Any(commodity => commodity.HasWholeRoutes));
    }

    /// <summary>The nodes. Links and commodities refer to them by index.</summary>
    public IReadOnlyList<Site> Nodes { get; }

    /// <summary>The candidate links.</summary>
    public IReadOnlyList<Link> Links { get; }

    /// <summary>The commodities to route: the first demand table, whose flow is paid for.</summary>
    public IReadOnlyList<Commodity> Commodities { get; }

    /// <summary>A cost that every design pays, such as that of existing capacity.</summary>
    public double ConstantCost { get; }

    /// <summary>The failures, further demand tables, budget and utilisation that a design must meet.</summary>
    public Requirements Requirements { get; }

    /// <summary>The commodities of each demand table.</summary>
    internal IReadOnlyList<Commodity>[] Tables { get; }

    /// <summary>
    /// The first is the first table with nothing failed. Each table's intact scenario comes before its failures.
    /// </summary>
    internal Scenario[] Scenarios { get; }

    /// <summary>The factor by which the amounts were multiplied, so that a checkpoint can name it when it changes.</summary>
    internal double DemandScale { get; }

    /// <summary>The parts of the general model in use, by the names that users know.</summary>
    internal string[] Features { get; }

    /// <summary>Whether the network uses no part of the general model, nor any field that is added to it later.</summary>
    internal bool IsPlain => Features.Length == 0;

    /// <summary>Whether some site bars transit or charges for it.</summary>
    internal bool HasTransitRules { get; }

    /// <summary>Whether some commodity has a limit on its paths or a list of them.</summary>
    internal bool HasPathRules { get; }

    /// <summary>Whether some link has weights by commodity. There is then one demand table.</summary>
    internal bool HasLinkWeights => weighing.Length > 0;

    /// <summary>Whether there are failures, and commodities that need not be carried in them.</summary>
    internal bool DropsUnprotected { get; }

    /// <summary>Whether some commodity must take a single path, whole routing units or a dedicated pair of paths.</summary>
    internal bool HasWholeRoutes { get; }

    /// <summary>Whether no link has a cost or a limit that depends on the commodity.</summary>
    internal bool TreatsCommoditiesAlike => Links.All(link => link.CommodityCosts is null && link.CommodityLimits is null);

    /// <summary>No link needs more capacity than this, because some optimal routing has no cycle.</summary>
    internal double TotalDemand { get; }

    /// <summary>Null without periods. With them, the tables and scenarios above are only the pattern for each period's own.</summary>
    internal Timeline? Timeline { get; }

    /// <summary>The levels of each link or, with periods, of each of the <see cref="Purchases"/>.</summary>
    internal Staircase[] Staircases { get; }

    /// <summary>The same network with at most <paramref name="maxModules"/> modules on any link.</summary>
    /// <param name="maxModules">The limit; 1 gives the fixed-charge problem. A link's own lower limit stays.</param>
    public Network WithMaxModules(int maxModules) => new(
        Nodes,
        Links.Select(link => link with { MaxModules = Math.Min(maxModules, link.MaxModules ?? int.MaxValue) }),
        Commodities,
        ConstantCost,
        Requirements,
        DemandScale);

    /// <summary>The same network with these requirements in place of its own.</summary>
    /// <param name="requirements">The failures, further demand tables, budget and utilisation.</param>
    /// <exception cref="InputException">A requirement is invalid, or the instance is over a size limit.</exception>
    public Network WithRequirements(Requirements requirements) =>
        new(Nodes, Links, Commodities, ConstantCost, requirements, DemandScale);

    /// <summary>The same network with the amounts of all demand tables multiplied.</summary>
    /// <param name="factor">A number above 0.</param>
    /// <exception cref="InputException">The factor is not above 0, or takes an amount out of range.</exception>
    public Network WithScaledDemand(double factor) =>
        Scaled(Nodes, Links, Commodities, ConstantCost, Requirements, factor, DemandScale);

    /// <summary>The same network in which every commodity also flows back, under its id followed by " (back)".</summary>
    /// <exception cref="InputException">Such an id is taken, or the instance is over a size limit.</exception>
    public Network WithBothWays() => new(
        Nodes, Links.Select(BothWays.Of), BothWays.Of(Commodities), ConstantCost, BothWays.Of(Requirements), DemandScale);

    /// <summary>The weight of a commodity of the first table, and those that it has on single links.</summary>
    internal IEnumerable<double> WeightsOf(int commodity) =>
        weighing.Select(link => link.WeightOf(commodity)).Append(Commodities[commodity].Weight);

    /// <summary>
    /// The same network in which a plan's purchases, and those that the plan itself kept, are in place and free, and its setups are
    /// paid. A solve then finds what must be added. Links are matched by id and ends, or else by their ends alone, and purchases on
    /// links that the network lacks are left out.
    /// </summary>
    /// <param name="plan">An earlier result for this network, whose demands and prices may have changed since.</param>
    /// <exception cref="InputException">The result has no design, or is one of another network.</exception>
    public Network WithKept(SolveResult plan) => Assessment.KeptPlan.Apply(this, Assessment.KeptPlan.PurchasesOf(plan), out _);

    internal Network WithLinks(IEnumerable<Link> links) => new(Nodes, links, Commodities, ConstantCost, Requirements, DemandScale);

    /// <summary>The scenario of the same demand table in which nothing has failed.</summary>
    internal int IntactOf(int scenario) => scenario - scenario % (Scenarios.Length / Tables.Length);

    /// <summary>Scales the amounts before any level is counted against its limit.</summary>
    internal static Network Scaled(
        IEnumerable<Site> nodes, IEnumerable<Link> links, IEnumerable<Commodity> commodities, double constantCost,
        Requirements requirements, double factor, double earlierFactor = 1)
    {
        if (factor is not (> 0 and < double.PositiveInfinity))
            throw new InputException(
                FormattableString.Invariant($"the factor on demand must be above 0, but it is {factor}"));
        DemandTable[] more =
            [.. requirements.MoreDemands.Select(table => table with { Commodities = [.. Times(table.Commodities)] })];
        return new(nodes, links, Times(commodities), constantCost, requirements with { MoreDemands = more },
            factor * earlierFactor);

        IEnumerable<Commodity> Times(IEnumerable<Commodity> table) =>
            factor == 1 ? table : table.Select(each => each.Times(factor));
    }

    private static Requirements Snapshot(Requirements requirements) => requirements with
    {
        Periods = [.. requirements.Periods],
        Failures = [.. requirements.Failures.Select(failure => failure with { Links = [.. failure.Links] })],
        MoreDemands = [.. requirements.MoreDemands.Select(table => table with { Commodities = [.. table.Commodities.Select(Snapshot)] })],
    };

    private static Commodity Snapshot(Commodity commodity) => commodity.Paths is not { } paths
        ? commodity
        : commodity with { Paths = paths.Count == 0 ? null : paths.Select(path => path.ToArray()).ToArray() };

    /// <summary>A module whose reach is no valid number stays, for the validator to refuse.</summary>
    private static Link Snapshot(Link link) => link with
    {
        Modules = link.Modules.Where(module => !(module.MaxLength >= 0 && link.Length > module.MaxLength)).ToArray(),
        CommodityWeights = link.CommodityWeights?.ToArray(),
        CommodityCosts = link.CommodityCosts?.ToArray(),
        CommodityLimits = link.CommodityLimits?.ToArray(),
    };
}
