using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Routes;

/// <summary>
/// Finds the <see cref="RouteRow"/>s that the master's solution violates:
/// <code>
/// capacity   load on a channel &lt;= capacity(level)
/// linking    a flow's parts on a link &lt;= those that fit into capacity(level), within its limit; at most 1 for a pair
/// site       a pair's parts that enter a site between its ends &lt;= 1, where sites may fail
/// </code>
/// and the cuts of <see cref="LinkPacking"/>. A channel is a link, or one direction of a bidirected link.
/// </summary>
internal sealed class RouteRows(Problem problem, RouteMaster master, FractionalPoint point, WorkMeter meter)
{
    /// <summary>A row that only strengthens the LP is added if it is violated by this share of a part.</summary>
    private const double LeastViolation = 0.02;

    private readonly LinkPacking packing = new(problem, meter);
    private readonly Dictionary<int, double> onArcs = [];

    /// <summary>The rows of all channels in all scenarios.</summary>
    public IEnumerable<RouteRow> Capacities()
    {
        var most = problem.TotalDemand * (1 + Tolerances.SmallestGap);
        foreach (var (link, stairs) in problem.Staircases.Index().Where(each => problem.TopCapacities[each.Index] > 0))
        {
            // A power of two scales without rounding.
            var typical = Math.Min(most, stairs.Capacity(Math.Min(1, stairs.Top)));
            var perLoad = typical > 0 ? Math.ScaleB(1, -Math.ILogB(typical)) : 1;
            var levels = RouteRow.Local(
                0, CutTerm.Rising(link, stairs, level => perLoad * Math.Min(most, stairs.Capacity(level)), TermShape.Concave));
            foreach (var flows in master.FlowsIn.Where(flows => !problem.Scenarios[flows.Key].FailedLinks.Contains(link)))
            {
                foreach (var arcs in new[] { ChannelOf(2 * link), ChannelOf(2 * link + 1) }.DistinctBy(arcs => arcs[0]))
                    yield return new RouteRow(levels) { Scenario = flows.Key, Arcs = arcs, PerLoad = perLoad };
            }
        }
    }

    /// <summary>The violated rows of single flows. Unless it <paramref name="strengthens"/>, only those that state a rule.</summary>
    public List<RouteRow> OfFlows(bool strengthens)
    {
        var rows = new List<RouteRow>();
        foreach (var own in master.Flows)
        {
            var flow = Measure(own);
            foreach (var (arc, parts) in onArcs)
            {
                // A path crosses a link once, and a pair's two paths share none, so both directions count together.
                if (!flow.CrossesOnce || !flow.Set.Links[arc >> 1].IsTwoWay)
                    Link(own, [arc], parts, strengthens, rows);
                else if ((arc & 1) == 0 || !onArcs.ContainsKey(arc ^ 1))
                    Link(own, [arc & ~1, arc | 1], parts + onArcs.GetValueOrDefault(arc ^ 1), strengthens, rows);
            }

            if (flow.IsPair && problem.SurvivesAnySite)
                rows.AddRange(Sites(own));
        }

        rows.RemoveAll(row => row.Owner!.Rows.Exists(known => known.Arcs.AsSpan().SequenceEqual(row.Arcs)
            && known.Levels.Terms.Length == row.Levels.Terms.Length));
        return rows;
    }

    /// <summary>A violated packing cut for each channel that has one.</summary>
    public List<RouteRow> Packings()
    {
        var loaded = new Dictionary<(int Scenario, int Arc), Dictionary<ScenarioFlow, double>>();
        foreach (var own in master.Flows.Where(own => own.Flow.CrossesOnce))
        {
            var flow = Measure(own);
            foreach (var (arc, parts) in onArcs.Where(each => each.Key >> 1 < problem.Links.Length))
            {
                var key = (flow.Scenario, ChannelOf(arc)[0]);
                loaded.TryAdd(key, new(ReferenceEqualityComparer.Instance));
                loaded[key][flow] = loaded[key].GetValueOrDefault(flow) + parts;
            }
        }

        var rows = new List<RouteRow>();
        foreach (var ((scenario, arc), shares) in loaded.TakeWhile(_ => !meter.IsCancelled))
        {
            var others = master.FlowsIn[scenario].Select(own => own.Flow).Where(flow => flow.CrossesOnce);
            if (packing.Find(arc >> 1, point.Levels[arc >> 1], shares, others) is var (term, perPart)
                && term.LastTabled <= CutTerm.ShortStaircase)
                rows.Add(new RouteRow(RouteRow.Local(0, term)) { Scenario = scenario, Arcs = ChannelOf(arc), PerPart = perPart });
        }

        return rows;
    }

    private static bool IsOver(ScenarioFlow flow, int arc, double parts) =>
        parts > flow.MostOn(arc, flow.Set.TopCapacities[arc >> 1]) + Tolerances.Convergence;

    private static double Most(ScenarioFlow flow, int arc, TermShape shape, double capacity) => shape == TermShape.Concave
        ? Math.Min(flow.MostOn(arc, double.PositiveInfinity), capacity / flow.LoadOn(arc))
        : flow.MostOn(arc, capacity);

    private static CutTerm TermOf(ScenarioFlow flow, int arc, Staircase stairs, TermShape shape) =>
        CutTerm.Rising(arc >> 1, stairs, level => Most(flow, arc, shape, stairs.Capacity(level)), shape);

    private int[] ChannelOf(int arc) => problem.Links[arc >> 1].Direction switch
    {
        LinkDirection.Bidirected => [arc],
        LinkDirection.Directed => [arc & ~1],
        _ => [arc & ~1, arc | 1],
    };

    private ScenarioFlow Measure(MasterFlow own)
    {
        onArcs.Clear();
        foreach (var column in own.Columns)
        {
            if (master.ValueOf(column) is var parts && parts <= Tolerances.SmallestGap)
                continue;
            foreach (var arc in column.Arcs)
                onArcs[arc] = onArcs.GetValueOrDefault(arc) + parts;
        }

        meter.Add(0.2 + 0.1 * onArcs.Count + 0.01 * own.Columns.Count);
        return own.Flow;
    }

    private void Link(MasterFlow own, int[] arcs, double parts, bool strengthens, List<RouteRow> rows)
    {
        var (flow, arc, link) = (own.Flow, arcs[0], arcs[0] >> 1);
        if (link >= problem.Links.Length)
        {
            if (IsOver(flow, arc, parts))
                rows.Add(new RouteRow(RouteRow.Local(-flow.MostOn(arc, flow.Set.TopCapacities[link]))) { Owner = own, Arcs = arcs });
            return;
        }

        // Rounding down to whole units would need a table with every level of a long staircase.
        var (stairs, allowed) = (problem.Staircases[link], 0.0);
        var shape = flow.CrossesOnce ? TermShape.OneStep : flow.IsWhole && stairs.Top <= CutTerm.ShortStaircase ? TermShape.Rounded : TermShape.Concave;
        foreach (var (_, capacity, share) in point.Levels[link])
            allowed += share * Most(flow, arc, shape, capacity);
        if (!IsOver(flow, arc, parts) && !(strengthens && parts > allowed + LeastViolation))
            return;
        rows.Add(new RouteRow(RouteRow.Local(0, TermOf(flow, arc, stairs, shape))) { Owner = own, Arcs = arcs });
    }

    private IEnumerable<RouteRow> Sites(MasterFlow own) =>
        from entering in onArcs.GroupBy(each => own.Flow.Head(each.Key), each => each.Value)
        where entering.Key != own.Flow.Destination && entering.Sum() > 1 + Tolerances.Convergence
        let arcs = Enumerable.Range(0, 2 * problem.Links.Length).Where(arc => own.Flow.Head(arc) == entering.Key)
        select new RouteRow(RouteRow.Local(-1)) { Owner = own, Arcs = [.. arcs] };
}
