using NetDesign.Jobs;
using NetDesign.Lp;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation.Routes;

/// <summary>
/// Bounds by generating paths, levels and rows for a <see cref="RouteMaster"/>. It is the only bounder that knows whole routes
/// and obeys decisions on them. The cuts on levels are those of the problem with split flows, which hold all the more here.
/// </summary>
internal sealed class RouteBounder : IBounder
{
    /// <summary>The work after which a node is left to branching, unless its levels are all fixed.</summary>
    private const double NodeWork = 3e6;

    /// <summary>The rounds of columns after which a split is judged.</summary>
    private const int TrialRounds = 2;

    /// <summary>Below the root, the searches for cutsets and for packings may each take this share of a worker's effort.</summary>
    private const double SearchShare = 0.15;

    private readonly Problem problem;
    private readonly WorkMeter meter;
    private readonly Action<CheckedDesign> found;
    private readonly CutSeparator separator;
    private readonly RouteMaster master;
    private readonly RoutePricer pricer;
    private readonly RouteRows rows;
    private double packingWork;

    /// <param name="problem">The problem with its whole routes.</param>
    /// <param name="guide">A bound, which sets the LP's scale, and cuts to start with.</param>
    /// <param name="meter">Counts the work.</param>
    /// <param name="found">Hears of the designs that whole solutions give.</param>
    public RouteBounder(Problem problem, RootGuide guide, WorkMeter meter, Action<CheckedDesign> found)
    {
        (this.problem, this.meter, this.found) = (problem, meter, found);
        var model = FlowModel.WithoutFlows(problem.Split);
        separator = new CutSeparator(model, meter);
        master = new RouteMaster(problem, model.TypicalCost(guide.Bound), meter);
        (pricer, rows) = (new RoutePricer(problem, master, model, meter), new RouteRows(problem, master, separator.Point, meter));
        foreach (var row in rows.Capacities().Concat(CutFamilies.Stated(model).Select(cut => new RouteRow(cut))))
            master.AddRow(row);
        foreach (var definition in guide.Cuts.Where(IsOnLevelsAlone))
            separator.Pool.Add(separator.Build(definition));
        pricer.AddFirstRoutes();
    }

    public Relaxed Relax(Domain domain, WarmStart? start, Effort effort, double cutoff) =>
        Solve(domain, start, effort, cutoff, domain.IsLeaf ? double.PositiveInfinity : NodeWork);

    /// <summary>Gives no estimate if the LP is not solved once within <paramref name="work"/>.</summary>
    public Relaxed BoundRoot(Domain domain, double cutoff, double work, Action<double> progress) =>
        Solve(domain, null, Effort.Root, cutoff, work, progress);

    public RootGuide Describe(RootGuide guide) =>
        guide with { Cuts = [.. master.Rows.Select(row => row.Levels.Definition).Where(IsOnLevelsAlone)] };

    public void Dispose() => master.Dispose();

    private static bool IsOnLevelsAlone(CutDefinition definition) => definition switch
    {
        RoundedSumDefinition sum => sum.Parts.All(IsOnLevelsAlone),
        _ => definition is CutsetDefinition or MetricDefinition { WithCosts: false },
    };

    private Relaxed Solve(Domain domain, WarmStart? start, Effort effort, double cutoff, double work, Action<double>? progress = null)
    {
        if (domain.IsEmpty || !master.Start(domain, (start as RouteStart)?.Basis))
            return new Relaxed(double.PositiveInfinity);
        var (bound, limit, simplex) = (double.NegativeInfinity, meter.Spent + work, Simplex.Dual);
        var (beforeRows, stalls, longestRound, roundStart) = (double.NegativeInfinity, 0, 0.0, meter.Spent);
        for (var round = 1; ; round++)
        {
            var status = master.Solve(simplex, limit - meter.Spent);
            if (status is LpStatus.Failed or LpStatus.Infeasible || meter.IsCancelled)
                return new Relaxed(bound);
            if (pricer.Certify(domain) is not { } certificate)
                return new Relaxed(double.PositiveInfinity);
            bound = Math.Max(bound, certificate.Bound);
            if (bound >= cutoff || status == LpStatus.Stopped)
                return new Relaxed(bound);
            ReadPoint();
            if (effort == Effort.Trial && round >= TrialRounds)
                return new Relaxed(bound, Estimate(master.Value, null));
            simplex = Simplex.Primal;
            if (pricer.AddColumns(domain) || (master.UsesArtificials && master.RaisePenalty()))
                continue;

            progress?.Invoke(bound);

            // Rows that only strengthen are sought while they raise the bound, and there is time to solve again.
            var leastGain = effort == Effort.Root ? 5e-5 * bound : Math.Min(0.05 * (cutoff - bound), 1e-3 * bound);
            (stalls, beforeRows) = (bound - beforeRows <= leastGain ? stalls + 1 : 0, bound);
            (longestRound, roundStart) = (Math.Max(longestRound, meter.Spent - roundStart), meter.Spent);
            var strengthens = effort > Effort.Trial && stalls < (effort == Effort.Root ? 4 : 1) && meter.Spent + 2 * longestRound < limit;
            simplex = Simplex.Dual;
            if (!AddRows(effort, strengthens))
                return new Relaxed(bound, Estimate(certificate.Bound, Conclude(cutoff)), certificate);
        }
    }

    private void ReadPoint()
    {
        separator.Point.Clear();
        foreach (var (link, levels) in master.Levels.Index())
            levels.ForEach(column => separator.Point.AddLevel(link, column.Level, master.ValueOf(column)));
    }

    private bool AddRows(Effort effort, bool strengthens)
    {
        var (isRoot, added) = (effort == Effort.Root, rows.OfFlows(strengthens || effort == Effort.Dive));
        if (strengthens)
        {
            var held = master.Rows.Where(row => row.Arcs.Length == 0).ToList();
            separator.Point.Binding = [.. held.Where(row => master.PriceOf(row) > 0).Select(row => row.Levels)];
            var size = (double)problem.Nodes * (problem.Links.Length + problem.Commodities.Length);
            var work = isRoot ? 2000 + size : separator.SearchWork < SearchShare * meter.Spent ? 300 + 0.1 * size : 0;
            var cuts = separator.Separate(new(CutKinds.Cutsets, work, isRoot ? 2 * problem.Nodes : 10));
            if (isRoot && cuts.Count == 0)
                cuts = separator.Search(new(CutKinds.Sums, 1e4, problem.Nodes));
            added.AddRange(cuts.Except(held.Select(row => row.Levels)).Select(cut => new RouteRow(cut)));
        }

        if (strengthens && (isRoot || packingWork < SearchShare * meter.Spent))
        {
            var before = meter.Spent;
            added.AddRange(rows.Packings());
            packingWork += meter.Spent - before;
        }

        added.ForEach(master.AddRow);
        return added.Count > 0;
    }

    /// <summary>Offers the design of whole routes, and returns the split that the solution calls for.</summary>
    private (PrefixBound Down, PrefixBound Up)? Conclude(double cutoff)
    {
        if (RouteSplits.Fractional(master) is { } split)
            return split;

        // Simplex may overload a link with split flows by more than the checker allows. Round data then has round loads.
        foreach (var digits in master.UsesArtificials ? [] : new int?[] { null, 8 })
        {
            var design = problem.Fit(RouteSplits.Shares(master, digits));
            meter.Add(5 + 2 * master.Flows.Length);
            if (design is not null)
                found(design);
            if (design?.Cost <= Math.Min(cutoff, master.Value * (1 + Tolerances.ClosedGap)) || master.Flows.All(own => own.Flow.IsWhole))
                break;
        }

        return RouteSplits.Undecided(master);
    }

    private Estimate Estimate(double value, (PrefixBound, PrefixBound)? split)
    {
        var (point, links) = (separator.Point, Enumerable.Range(0, problem.Links.Length));
        return new Estimate(value, [.. point.Capacities], [.. links.Select(point.CostOf)], Tolerances.Whole, new RouteStart(master.Finish(), split))
        {
            Openings = [.. links.Select(link => (float)(point.LowestOf(link) > 0 ? 1 : 1 - point.Levels[link][0].Share))],
        };
    }
}
