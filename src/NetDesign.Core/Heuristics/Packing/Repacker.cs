using System.Runtime.InteropServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Changes a <see cref="PackingPlan"/>: fills it, or takes some flows out around one link and routes them again. A flow that then
/// needs a further module may push a smaller one out of its way.
/// </summary>
internal sealed class Repacker(Problem problem, PackingPlan plan, FlowPlacer placer)
{
    /// <summary>How often the link keeps its level, and how often it drops further. Otherwise it drops by one.</summary>
    private const double KeepingChance = 0.3, PlungingChance = 0.2;

    private const int LongestDrop = 6;

    /// <summary>The mean number of paths that are also taken from links nearby, and of flows that may be pushed out of the way.</summary>
    private const double NearbyPaths = 3, Pushes = 2;

    /// <summary>The most <see cref="FlowPlacer.SpareWorth"/>.</summary>
    private const double MostWorth = 0.7;

    private readonly ILookup<int, int> linksByNode = problem.Links.Index()
        .SelectMany(link => new[] { link.Item.From, link.Item.To }, (link, node) => (node, link.Index))
        .ToLookup(end => end.node, end => end.Index);

    private readonly double[] removed = new double[problem.ScenarioFlows.Length];
    private readonly int[] levelsBefore = new int[problem.Links.Length];
    private readonly List<ScenarioFlow> waiting = [];
    private readonly List<double> keys = [];

    private int[][] LinksAt => field ??= [.. Enumerable.Range(0, problem.Nodes).Select(node => linksByNode[node].ToArray())];

    /// <summary>
    /// Makes a new plan from the whole parts of these paths, and routes the rest. After a failure, a flow without a path here keeps
    /// those that it has with nothing failed, where it can. False if some flow finds no route, or if it is cancelled.
    /// </summary>
    public bool Fill(IEnumerable<FlowShare> given, Random random, CancellationToken cancellation)
    {
        plan.Clear();
        var byFlow = given.ToLookup(share => share.Flow.Index);
        foreach (var flows in problem.ScenarioFlows.GroupBy(flow => flow.Scenario))
        {
            foreach (var flow in flows)
                Keep(flow, byFlow.Contains(flow.Index) ? byFlow[flow.Index] : Unbroken(flow));
            placer.SpareWorth = MostWorth * random.NextDouble();
            Order(random, bySize: true);
            var fits = !cancellation.IsCancellationRequested;
            foreach (var flow in waiting)
                (fits, removed[flow.Index]) = (fits && PlaceAnyhow(flow, random), 0);
            waiting.Clear();
            plan.Commit();
            if (!fits)
                return false;
        }

        return true;
    }

    /// <summary>False if the flows did not go back at an energy of at most <paramref name="most"/>. The caller commits or undoes.</summary>
    public bool Move(Random random, double most)
    {
        for (var each = 0; each < levelsBefore.Length; each++)
            levelsBefore[each] = plan.Links[each].Level;
        if (UsedLink(random) is { } link)
            TakeAround(link, random);

        // A flow that is left unserved is on no link.
        var other = problem.ScenarioFlows[random.Next(removed.Length)];
        if (other.UnmetArc >= 0 && plan.SharesOf(other) is [.., var last])
            Take(last, random);
        placer.SpareWorth = MostWorth * random.NextDouble();
        Order(random, bySize: random.Next(2) == 0);
        var (fits, pushes) = (true, Draw(Pushes, random));
        for (var next = 0; next < waiting.Count; next++)
        {
            var (flow, parts) = (waiting[next], removed[waiting[next].Index]);
            removed[flow.Index] = 0;
            fits = fits && placer.Place(flow, parts);
            while (fits && pushes > 0 && Push(flow, random))
                pushes--;
            fits = fits && plan.Energy <= most;
        }

        waiting.Clear();
        return fits;
    }

    private static int Draw(double mean, Random random) => (int)(-mean * Math.Log(1 - random.NextDouble()));

    private static int Pick(int[] items, Random random) => items[random.Next(items.Length)];

    private IEnumerable<FlowShare> Unbroken(ScenarioFlow flow)
    {
        var failed = problem.Scenarios[flow.Scenario].FailedLinks;
        return problem.CanFollowIntact(flow.Scenario)
            ? plan.SharesOf(problem.FlowOf(problem.IntactOf(flow.Scenario), flow.Commodity)).Select(id => plan[id] with { Flow = flow })
                .Where(share => !Array.Exists(share.Arcs, arc => failed.Contains(arc >> 1)))
            : [];
    }

    /// <summary>A flow that crosses a link once keeps its fullest path if that is wide enough, and a pair also a second that is apart.</summary>
    private void Keep(ScenarioFlow flow, IEnumerable<FlowShare> shares)
    {
        var left = (double)flow.Parts;
        foreach (var share in shares.OrderByDescending(share => share.Parts).Take(flow.CrossesOnce ? flow.Parts : int.MaxValue))
        {
            var parts = Math.Min(left, flow.CrossesOnce ? 1 : flow.IsWhole ? Math.Floor(share.Parts + Tolerances.Whole) : share.Parts);
            var fits = Array.TrueForAll(share.Arcs, arc => !flow.IsWhole || flow.MostOn(arc, flow.Set.TopCapacities[arc >> 1]) >= parts);
            if (parts <= 0 || !fits || (flow.IsPair && (share.Arcs[0] == flow.UnmetArc || Meets(share))))
                continue;
            plan.Add(share with { Parts = parts });
            left -= parts;
        }

        if (left > 0)
            Wait(flow, left);
    }

    private bool Meets(FlowShare backup) => plan.SharesOf(backup.Flow) is [var id] && plan[id].Arcs.Any(arc => backup.Arcs.Any(other =>
        other >> 1 == arc >> 1 || (problem.SurvivesAnySite && backup.Flow.Tail(arc) != backup.Flow.Origin && backup.Flow.Tail(arc) == backup.Flow.Tail(other))));

    /// <summary>The paths that a flow has kept may be in the way of its others.</summary>
    private bool PlaceAnyhow(ScenarioFlow flow, Random random)
    {
        var before = plan.SharesOf(flow).Count;
        if (placer.Place(flow, removed[flow.Index]))
            return true;
        while (plan.SharesOf(flow) is [.., var last])
            plan.Remove(last);
        placer.SpareWorth = MostWorth * random.NextDouble();
        return before > 0 && placer.Place(flow, flow.Parts);
    }

    /// <summary>Draws a link that carries flow, and an overloaded one sooner than another.</summary>
    private int? UsedLink(Random random)
    {
        var (used, looksForOverload) = ((int?)null, !plan.IsFeasible && random.Next(2) == 0);
        for (var attempt = 0; attempt < 2 * plan.Links.Length; attempt++)
        {
            var index = random.Next(plan.Links.Length);
            ref readonly var link = ref plan.Links[index];
            used = link.Peak > 0 ? index : used;
            if (link.Peak > (looksForOverload ? link.Curve.Capacity(link.Level) : 0))
                break;
        }

        return used;
    }

    private void TakeAround(int link, Random random)
    {
        var (level, curve, draw) = (plan.Links[link].Level, plan.Links[link].Curve, random.NextDouble());
        var target = draw < KeepingChance ? level
            : draw >= KeepingChance + PlungingChance ? level - 1
            : problem.Links[link].SetupCost > 0 && random.Next(2) == 0 ? 0
            : level - 1 - random.Next(Math.Min(level, LongestDrop));
        var room = Math.Min(curve.Capacity(Math.Max(curve.Lowest, target)), Math.BitDecrement(plan.Links[link].Peak));
        for (var (channel, end) = plan.ChannelsOf(link); channel < end; channel++)
        {
            while (plan.LoadOn(channel) > room && plan.SharesOn(channel) is { Count: > 0 } ids)
                Take(ids[random.Next(ids.Count)], random);
        }

        // Flows nearby make room.
        var node = EndOf(link, random);
        for (var more = waiting.Count == 0 ? 0 : Draw(NearbyPaths, random); more > 0; more--)
        {
            var nearby = Pick(LinksAt[EndOf(Pick(LinksAt[node], random), random)], random);
            var scenario = waiting[random.Next(waiting.Count)].Scenario;
            if (plan.SharesOn(plan.ChannelOf(scenario, 2 * nearby + random.Next(2))) is { Count: > 0 } ids)
                Take(ids[random.Next(ids.Count)], random);
        }
    }

    private int EndOf(int link, Random random) => random.Next(2) == 0 ? problem.Links[link].From : problem.Links[link].To;

    /// <summary>
    /// Where a flow's last path has lifted a link above the level that it had before the move, takes out another flow: one that
    /// is just large enough to undo that, as far as a few draws find one.
    /// </summary>
    private bool Push(ScenarioFlow flow, Random random)
    {
        foreach (var arc in plan.SharesOf(flow) is [.., var last] ? plan[last].Arcs : [])
        {
            if (arc >> 1 >= levelsBefore.Length)
                continue;
            var channel = plan.ChannelOf(flow.Scenario, arc);
            var (excess, ids) = (plan.LoadOn(channel) - plan.Links[arc >> 1].Curve.Capacity(levelsBefore[arc >> 1]), plan.SharesOn(channel));
            var (best, bestMiss) = (-1, double.PositiveInfinity);
            for (var draws = excess > 0 && plan.Links[arc >> 1].Curve.Capacity(levelsBefore[arc >> 1]) >= flow.Load ? 3 : 0; draws > 0; draws--)
            {
                var id = ids[random.Next(ids.Count)];
                var load = plan[id].Parts * plan[id].Flow.LoadOn(arc);
                var miss = load >= excess ? load - excess : 4 * (excess - load) + flow.Load;
                if (plan[id].Flow.Index != flow.Index && miss < bestMiss)
                    (best, bestMiss) = (id, miss);
            }

            if (best < 0)
                continue;
            Take(best, random);
            return true;
        }

        return false;
    }

    /// <summary>Takes a path out, and half of the time the flow's other paths with it.</summary>
    private void Take(int id, Random random)
    {
        var (flow, _, arcs) = plan[id];
        var takesAll = (flow.IsPair && arcs[0] == flow.UnmetArc) || (!(flow.IsWhole && flow.Parts == 1) && random.Next(2) == 0);
        for (var others = plan.SharesOf(flow); ; id = others[^1])
        {
            Wait(flow, plan[id].Parts);
            plan.Remove(id);
            if (others.Count == 0)
                removed[flow.Index] = flow.Parts;
            if (!takesAll || others.Count == 0)
                return;
        }
    }

    private void Wait(ScenarioFlow flow, double parts)
    {
        if (removed[flow.Index] == 0)
            waiting.Add(flow);
        removed[flow.Index] += parts;
    }

    /// <summary>Large flows go first, more or less: they choose the modules, and small ones fill what is left.</summary>
    private void Order(Random random, bool bySize)
    {
        keys.Clear();
        foreach (var flow in waiting)
            keys.Add(bySize ? -removed[flow.Index] * flow.Load * (1 + random.NextDouble()) : random.NextDouble());
        CollectionsMarshal.AsSpan(keys).Sort(CollectionsMarshal.AsSpan(waiting));
    }
}
