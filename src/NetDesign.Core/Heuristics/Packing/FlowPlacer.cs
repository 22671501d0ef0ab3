using System.Runtime.CompilerServices;
using NetDesign.Routing;

namespace NetDesign.Heuristics;

/// <summary>Routes parts of flows into a <see cref="PackingPlan"/> along the paths that add least, at the price of the next module.</summary>
internal sealed class FlowPlacer(Problem problem, PackingPlan plan)
{
    /// <summary>A flow of many parts is divided only where a path takes this share of what is left, and only so often.</summary>
    private const double LeastShare = 0.1, MostPaths = 12;

    /// <summary>The guessed cost of a unit that a full link turns away, as a multiple of its price.</summary>
    private const double SplitCharge = 2;

    private readonly Dictionary<FlowSet, (RouteOracle<double> Oracle, DisjointPaths Pairs)> finders = [];
    private readonly int mostArcs = 2 * problem.ScenarioFlows.Max(flow => flow.Set.Links.Length);

    /// <summary>The arcs that all searches have looked at, a node counting as three.</summary>
    public long Steps { get; private set; }

    /// <summary>What spare capacity is worth, as a share of its price. It keeps paths from long detours.</summary>
    public double SpareWorth { get; set; }

    private bool HasFlowCosts { get; } = problem.HasFlowCosts || problem.ScenarioFlows.Any(flow => flow.UnmetArc >= 0);

    /// <summary>The parts that each arc has no room for, because the flow is there already or the arc is barred to it.</summary>
    private double[] Used => field ??= new double[mostArcs];

    /// <summary>How many parts each arc takes in the last search: all, unless it is to stay on its level.</summary>
    private double[] Taken => field ??= new double[mostArcs];

    private double[] Lengths => field ??= new double[mostArcs];

    /// <summary>Adds paths for this many parts. False if it finds none that the flow's rules allow.</summary>
    public bool Place(ScenarioFlow flow, double parts)
    {
        if (!finders.TryGetValue(flow.Set, out var finder))
        {
            finders[flow.Set] = finder = (new(flow.Set, double.PositiveInfinity), new DisjointPaths(flow.Set, problem.SurvivesAnySite));
            finder.Oracle.Use(Array.ConvertAll(flow.Set.TopCapacities, top => top > 0));
        }

        if (flow.IsPair && parts == 2)
            return PlacePair(flow, finder.Oracle, finder.Pairs);
        for (var (left, paths) = (parts, 1); left > (flow.IsWhole ? 0 : Tolerances.Shortfall / 16); paths++)
        {
            if (paths > 4 * MostPaths || Search(finder.Oracle, flow, left, mayDivide: paths < MostPaths) is not { } arcs)
                return false;
            var placed = left;
            foreach (var arc in arcs)
                placed = Math.Min(placed, Taken[arc]);
            plan.Add(new FlowShare(flow, placed, arcs));
            left -= placed;
        }

        return true;
    }

    private int[]? Search(RouteOracle<double> oracle, ScenarioFlow flow, double parts, bool mayDivide)
    {
        var before = oracle.Visited;
        MarkUsed(flow);
        oracle.Search(flow.Commodity, new AddedCosts(this, plan, flow, parts, mayDivide && !flow.CrossesOnce));
        Steps += 20 + oracle.Visited.Arcs - before.Arcs + 3 * (oracle.Visited.Nodes - before.Nodes);
        return double.IsFinite(oracle.LengthOf(flow.Commodity)) ? oracle.RouteOf(flow.Commodity).ToArray() : null;
    }

    /// <summary>The cheapest pair ignores limits on paths. If it breaks one, the paths are found one after the other.</summary>
    private bool PlacePair(ScenarioFlow flow, RouteOracle<double> oracle, DisjointPaths pairs)
    {
        MarkUsed(flow);
        var costs = new AddedCosts(this, plan, flow, 1, mayDivide: false);
        foreach (var arc in oracle.Arcs)
            Lengths[arc] = costs.Extend(arc, 0, double.PositiveInfinity);
        Steps += 4 * oracle.Arcs.Length;
        var pair = pairs.Find(flow.Origin, flow.Destination, oracle.Arcs, Lengths);
        if (flow.UnmetArc >= 0 && !(pair?.Sum(path => path.Sum(arc => Lengths[arc])) < 2 * flow.CostOn(flow.UnmetArc)))
            pair = [[flow.UnmetArc], [flow.UnmetArc]];
        if (pair is null)
            return false;
        var allowed = Array.FindAll(pair, path => path[0] == flow.UnmetArc || IsAllowed(oracle, flow, path));
        Array.ForEach(allowed, path => plan.Add(new FlowShare(flow, 1, path)));
        for (var placed = allowed.Length; placed < 2; placed++)
        {
            if (!Place(flow, 1))
                return false;
        }

        return true;
    }

    private bool IsAllowed(RouteOracle<double> oracle, ScenarioFlow flow, int[] path)
    {
        Array.Fill(Lengths, double.PositiveInfinity);
        Array.ForEach(path, arc => Lengths[arc] = 0);
        oracle.Search(flow.Commodity, new ListedLengths<double>(Lengths));
        Steps += 6 * path.Length;
        return double.IsFinite(oracle.LengthOf(flow.Commodity));
    }

    private void MarkUsed(ScenarioFlow flow)
    {
        var used = Used;
        Array.Clear(used);
        foreach (var link in problem.Scenarios[flow.Scenario].FailedLinks)
            used[2 * link] = used[2 * link + 1] = double.PositiveInfinity;
        if (flow is { IsPair: true, UnmetArc: >= 0 })
            used[flow.UnmetArc] = double.PositiveInfinity;
        foreach (var id in plan.SharesOf(flow))
        {
            foreach (var arc in plan[id].Arcs)
            {
                used[arc] += plan[id].Parts;
                used[arc ^ 1] += flow.IsPair ? 1 : 0;
            }

            if (flow.IsPair && problem.SurvivesAnySite)
                BarSites(flow, plan[id].Arcs);
        }
    }

    private void BarSites(ScenarioFlow flow, int[] path)
    {
        var passed = new bool[flow.Set.Nodes];
        foreach (var arc in path.AsSpan(1))
            passed[flow.Tail(arc)] = true;
        for (var arc = 0; arc < 2 * problem.Links.Length; arc++)
            Used[arc] += passed[flow.Head(arc)] ? 1 : 0;
    }

    /// <summary>
    /// What some parts add to the plan on each arc. Where they may be divided, a full arc is either upgraded or takes only what it
    /// has room for, whichever seems cheaper.
    /// </summary>
    private readonly struct AddedCosts(FlowPlacer placer, PackingPlan plan, ScenarioFlow flow, double parts, bool mayDivide)
        : IArcLengths<double>
    {
        private readonly double[] used = placer.Used, taken = placer.Taken;
        private readonly PackedLink[] links = plan.Links;
        private readonly double worth = placer.SpareWorth;
        private readonly bool isFree = flow.Scenario > 0 || !placer.HasFlowCosts, hasLimits = !flow.Set.TreatsCommoditiesAlike;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Extend(int arc, double distance, double toBeat)
        {
            var (index, own, perPart) = (arc >> 1, parts, flow.LoadOn(arc));
            var through = isFree ? distance : distance + parts * flow.CostOn(arc);
            if (hasLimits || used[arc] > 0 || index >= links.Length || flow.Load > flow.Set.TopCapacities[index])
                own = Math.Min(parts, flow.MostOn(arc, flow.Set.TopCapacities[index]) - used[arc]);
            if (!(own > 1e-6 * parts))
                return double.PositiveInfinity;
            taken[arc] = own;
            if (index >= links.Length)
                return through;
            ref readonly var link = ref links[index];
            var (before, curve) = (plan.LoadOn(plan.ChannelOf(flow.Scenario, arc)), link.Curve);
            var load = before + own * perPart;
            through += parts * perPart * worth * link.Price;
            if (through >= toBeat || load <= link.Peak)
                return through;
            var (level, capacity) = (curve.LevelFor(load, link.Level), curve.Capacity(link.Level));
            var added = plan.EnergyAt(curve, level, load) - link.Energy;
            added = double.MaxNative(0.2 * added, added - worth * link.Price * (curve.Capacity(level) - capacity));
            if (!mayDivide || load <= capacity)
                return through + added;
            var spare = (capacity - before) / perPart * (flow.IsWhole ? 1 : 1 - 2 * Tolerances.Rounding);
            spare = flow.IsWhole ? Math.Floor(spare) : spare;
            var turnedAway = SplitCharge * link.Price * perPart * (parts - spare);
            if (spare < LeastShare * parts || turnedAway >= added)
                return through + added;
            taken[arc] = spare;
            return through + turnedAway;
        }
    }
}
