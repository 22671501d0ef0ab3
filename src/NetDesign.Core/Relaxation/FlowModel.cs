namespace NetDesign.Relaxation;

/// <summary>A commodity, or all commodities of one origin taken together.</summary>
internal sealed record Flow(int Origin, (int Node, double Amount)[] Sinks)
{
    public double Amount { get; } = PreciseSum.Of(Sinks.Select(sink => sink.Amount));

    /// <summary>Whether it runs from its commodity's destination to the origin, as it may where all links are undirected.</summary>
    public bool IsTurned { get; init; }
}

/// <summary>
/// A network laid out for pricing. Link l has arc 2l forwards and, if it is two-way, arc 2l + 1 backwards. Potentials
/// are node-major, a row of <see cref="Stride"/> entries for each node, so that an arc reads two contiguous rows.
/// </summary>
internal sealed class FlowModel
{
    /// <summary>Rows are padded to whole vectors of the widest kind.</summary>
    public const int RowAlignment = 16;

    private readonly int[]? commodities;

    private FlowModel(Problem problem, Flow[] flows, int[]? commodities, FlowGroups? groups = null)
    {
        (Problem, Groups) = (problem, groups);
        (Flows, this.commodities) = (flows, commodities);
        Links = [.. problem.Links];
        Stairs = problem.Staircases;
        Nodes = problem.Nodes;

        // With groups a vector can start at any flow, and must still end within the row.
        var width = flows.Length + (groups is null ? 0 : RowAlignment - 1);
        Ties = groups is not null && Links.Any(link => link.IsTwoWay)
            ? SpanningTies.Of(problem, groups.Largest)
            : SpanningTies.None;
        FirstTie = Padded(Math.Max(1, width));
        Stride = FirstTie + Padded(Ties.Ends.Length);
        Amounts = Row(flow => flows[flow].Amount);
        var noCosts = new double[Stride];
        UnitCosts = [.. Links.Select(link => link.CommodityCosts is null ? link.UnitCost : 0)];
        FlowCosts =
            [.. Links.Select(link => link.CommodityCosts is null ? noCosts : Row(flow => link.UnitCostOf(commodities![flow])))];
        Uppers = [.. Links.Select(link => link.CommodityLimits is null
            ? Amounts
            : Row(flow => Math.Min(Amounts[flow], link.LimitOf(commodities![flow]))))];
    }

    public Problem Problem { get; }

    public Flow[] Flows { get; }

    /// <summary>Set where the pricing function has oriented linking.</summary>
    public FlowGroups? Groups { get; }

    /// <summary>Only oriented linking has any.</summary>
    public SpanningTies Ties { get; }

    /// <summary>In each row of potentials, those of the ties start here, after the flows'.</summary>
    public int FirstTie { get; }

    public Link[] Links { get; }

    public Staircase[] Stairs { get; }

    public int Nodes { get; }

    public int Stride { get; }

    public int PotentialCount => Nodes * Stride;

    /// <summary>For each end of a flow or a tie: where the potentials of its origin and of that end are, and the amount.</summary>
    public (int Origin, int Sink, double Amount)[] Supplies => field ??=
    [
        .. Flows.SelectMany((flow, index) =>
            flow.Sinks.Select(sink => (flow.Origin * Stride + index, sink.Node * Stride + index, sink.Amount))),
        .. Ties.Ends.Select((end, tie) => (Ties.Root * Stride + FirstTie + tie, end * Stride + FirstTie + tie, Ties.Amount)),
    ];

    /// <summary>What each flow carries in all.</summary>
    public double[] Amounts { get; }

    /// <summary>A unit of flow k on link l costs <c>UnitCosts[l] + FlowCosts[l][k]</c>. Equal rows are one array.</summary>
    public double[] UnitCosts { get; }

    public double[][] FlowCosts { get; }

    /// <summary>The most of each flow on an arc of each link.</summary>
    public double[][] Uppers { get; }

    /// <summary>One flow for each commodity that needs routing: the strongest relaxation.</summary>
    public static FlowModel ByCommodity(Problem problem)
    {
        int[] routed =
            [.. Enumerable.Range(0, problem.Commodities.Length).Where(index => problem.Commodities[index].NeedsRouting)];
        var flows = routed.Select(index => problem.Commodities[index])
            .Select(commodity => new Flow(commodity.Origin, [(commodity.Destination, commodity.Amount)]));
        return new FlowModel(problem, [.. flows], routed);
    }

    /// <summary>One flow for each commodity, with oriented linking. The links must treat all commodities alike.</summary>
    public static FlowModel Oriented(Problem problem) => Oriented(problem, FlowGroups.Of(problem));

    /// <summary>The flows of <see cref="ByOrigin"/> with oriented linking, each as a group of its own.</summary>
    public static FlowModel OrientedByOrigin(Problem problem) =>
        Oriented(problem, new FlowGroups([.. ByOrigin(problem).Flows.Select(flow => new[] { flow })]));

    /// <summary>
    /// One flow for each origin where links treat all commodities alike: smaller, with weaker linking inequalities.
    /// </summary>
    public static FlowModel ByOrigin(Problem problem)
    {
        if (!problem.TreatsCommoditiesAlike)
            return ByCommodity(problem);
        var flows = problem.Commodities.Where(commodity => commodity.NeedsRouting).GroupBy(commodity => commodity.Origin)
            .Select(group => new Flow(
            group.Key,
            [.. group.GroupBy(commodity => commodity.Destination).Select(sink => (sink.Key, PreciseSum.Of(sink.Select(each => each.Amount))))]));
        return new FlowModel(problem, [.. flows], null);
    }

    /// <summary>The links and their levels alone, for a relaxation that knows demand only through cuts.</summary>
    public static FlowModel WithoutFlows(Problem problem) => new(problem, [], []);

    /// <summary>How many arcs a link has. A loop has none, because no route gains by it.</summary>
    public int ArcsOf(int link) => Links[link].From == Links[link].To ? 0 : Links[link].IsTwoWay ? 2 : 1;

    public int Tail(int arc) => (arc & 1) == 0 ? Links[arc >> 1].From : Links[arc >> 1].To;

    public int Head(int arc) => Tail(arc ^ 1);

    /// <summary>A channel is a set of arcs that share a link's capacity. Only a bidirected link has two.</summary>
    public int ChannelsOf(int link) => Links[link].Direction == LinkDirection.Bidirected ? 2 : 1;

    public int ChannelOf(int arc) => ChannelsOf(arc >> 1) == 2 ? arc & 1 : 0;

    /// <summary>The commodity that a flow is; null where flows stand for commodities that links treat alike.</summary>
    public int? CommodityOf(int flow) => commodities?[flow];

    public double UnitCost(int link, int flow) => UnitCosts[link] + FlowCosts[link][flow];

    /// <summary>A cost above that of every design that the search considers.</summary>
    public double CostCeiling()
    {
        var (total, units) =
            (Problem.ConstantCost, Problem.Commodities.Where(each => each.NeedsRouting).Sum(each => each.Amount));
        for (var link = 0; link < Links.Length; link++)
            total += Stairs[link].Cost(Stairs[link].Top) + units * (UnitCosts[link] + FlowCosts[link].Max());
        return 1.01 * (total + (Problem.Periods?.MostFlowCost() ?? 0)) + 1;
    }

    /// <summary>
    /// A positive guess at the optimum's order of magnitude, given a lower bound that may be zero or absurd. It only says where
    /// to start: the ascent and the master correct their scales from what they find.
    /// </summary>
    public double TypicalCost(double bound)
    {
        var modules = Stairs.Where(stairs => stairs.Top > 0).Select(stairs => stairs.Cost(1));
        var needed = Math.Min(bound, CostCeiling()) - Problem.ConstantCost;

        // Modules may be priced out of reach and never bought, and must not then drown the costs that matter.
        if (needed > Tolerances.SmallestGap * bound && needed > 0)
            return Math.Clamp(Cheapest(modules), needed, 1e3 * needed);
        var carriage = UnitCosts.Select((cost, link) => Problem.TotalDemand * (cost + FlowCosts[link].Max()));
        return Cheapest(modules.Concat(carriage)) is > 0 and var cheapest ? cheapest : 1;

        static double Cheapest(IEnumerable<double> costs) => costs.Where(cost => cost > 0).DefaultIfEmpty().Min();
    }

    private static FlowModel Oriented(Problem problem, FlowGroups groups) => new(problem, groups.Flows, null, groups);

    private static int Padded(int width) => (width + RowAlignment - 1) / RowAlignment * RowAlignment;

    private double[] Row(Func<int, double> entry)
    {
        var row = new double[Stride];
        for (var flow = 0; flow < Flows.Length; flow++)
            row[flow] = entry(flow);
        return row;
    }
}
