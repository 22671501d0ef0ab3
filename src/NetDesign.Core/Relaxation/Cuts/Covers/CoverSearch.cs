using System.Runtime.CompilerServices;
using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Looks for violated cover inequalities by short random walks. A walk starts at one node or at an earlier find. Each
/// step moves a node across the cut, or a flow into or out of those counted, and is taken back if it makes the cut much
/// shallower.
/// </summary>
internal sealed class CoverSearch(FlowModel model, FractionalPoint point, WorkMeter meter)
{
    /// <summary>A walk ends this many steps after its deepest cut. Many short walks find more than a few long ones.</summary>
    private const int WalkLength = 12;

    /// <summary>The share of walks that start at an earlier find.</summary>
    private const double RevisitShare = 0.4;

    private const int MostRemembered = 2000;

    /// <summary>The loss of depth that a step may cause and still be likely to stand.</summary>
    private const double Temperature = 0.003;

    private readonly Random random = new(1);
    private readonly CoverChooser chooser = new();
    private readonly int[][] arcsFrom = ArcsFrom(model);
    private readonly int[] heads = [.. Enumerable.Range(0, 2 * model.Links.Length).Select(model.Head)];
    private readonly bool[] exists =
        [.. Enumerable.Range(0, 2 * model.Links.Length).Select(arc => (arc & 1) < model.ArcsOf(arc >> 1))];
    private readonly TwoLevels[] levels = new TwoLevels[model.Links.Length];
    private readonly bool[] isMember = new bool[model.Nodes];
    private readonly bool[] counted = new bool[model.Flows.Length];
    private readonly List<int> members = [];
    private readonly List<Start> remembered = [];

    // The links across the current cut that the point uses, each as its arc out of the members.
    private readonly List<int> border = [];

    // Whether flows are counted as they leave the members or as they enter, and whether they are just those that must cross.
    private bool leaving, countsAll;

    public IEnumerable<(double Depth, CutDefinition Cut)> Find(double work)
    {
        for (var link = 0; link < levels.Length; link++)
            levels[link] = TwoLevels.Around(model.Stairs[link], point.Capacities[link]);
        int[] fractional = [.. Enumerable.Range(0, levels.Length).Where(link => levels[link].Share is > 0.05 and < 0.95)];
        var deepest = new Dictionary<int, (double Depth, CutDefinition Cut, Start Start)>();
        var limit = meter.Spent + work;
        while (fractional.Length > 0 && meter.Spent < limit && !meter.IsCancelled)
        {
            Begin(remembered.Count > 0 && random.NextDouble() < RevisitShare
                ? remembered[random.Next(remembered.Count)]
                : StartAt(fractional[random.Next(fractional.Length)]));
            Walk(deepest);
        }

        remembered.AddRange(
            deepest.Values.OrderByDescending(each => each.Depth).Take(MostRemembered / 10).Select(each => each.Start));
        remembered.RemoveRange(0, Math.Max(0, remembered.Count - MostRemembered));
        return deepest.Values.Select(each => (each.Depth, each.Cut));
    }

    private static int[][] ArcsFrom(FlowModel model)
    {
        var arcs = Enumerable.Range(0, 2 * model.Links.Length).ToLookup(model.Tail);
        return [.. Enumerable.Range(0, model.Nodes).Select(node => arcs[node].ToArray())];
    }

    /// <summary>
    /// One end of a link with all flows that must cross, or with some that use the link; or an end of such a flow.
    /// </summary>
    private Start StartAt(int link)
    {
        var arc = 2 * link + (model.ArcsOf(link) == 2 ? random.Next(2) : 0);
        var (leaves, users) = (random.Next(2) == 0, point.Flows[arc]);
        int[] end = [leaves ? model.Tail(arc) : model.Head(arc)];
        if (users.Count == 0)
            return new Start(end, leaves, null);
        var flow = users[random.Next(users.Count)].Flow;
        int[] terminal = [leaves ? model.Flows[flow].Origin : model.Flows[flow].Sinks[0].Node];
        return random.Next(5) switch
        {
            0 => new Start(end, leaves, null),
            1 => new Start(terminal, leaves, null),
            2 => new Start(terminal, leaves, [flow]),
            3 => new Start(end, random.Next(2) == 0, [flow]),
            _ => new Start(end, random.Next(2) == 0, [.. users.Select(user => user.Flow)]),
        };
    }

    private void Begin(Start start)
    {
        members.Clear();
        Array.Clear(isMember);
        Array.Clear(counted);
        Array.ForEach(start.Members, Move);
        Array.ForEach(start.Flows ?? [], flow => counted[flow] = true);
        (leaving, countsAll) = (start.Leaving, start.Flows is null);
        meter.Add(0.5);
    }

    /// <summary>Notes the walk's deepest cut. Of the cuts across the same used links, only the deepest is kept.</summary>
    private void Walk(Dictionary<int, (double Depth, CutDefinition Cut, Start Start)> deepest)
    {
        var (depth, best, bestKey) = (Measure(), 0.0, 0);
        (CutDefinition Cut, Start Start)? find = null;
        List<int> arcs = [.. border];
        for (var step = 0; step < WalkLength && arcs.Count > 0; step++)
        {
            if (depth > best + 1e-9)
            {
                (best, bestKey, step) = (depth, arcs.Aggregate(leaving ? 1 : 0, (sum, arc) => sum + Scatter(arc)), 0);
                find = deepest.TryGetValue(bestKey, out var known) && known.Depth >= depth - 1e-9 ? null : Describe();
            }

            var arc = arcs[random.Next(arcs.Count)];
            var users = point.Flows[exists[arc] && (!exists[arc ^ 1] || leaving) ? arc : arc ^ 1];
            var flow = !countsAll && users.Count > 0 && random.Next(3) == 0 ? users[random.Next(users.Count)].Flow : -1;
            var node = heads[members.Count > 1 && random.Next(3) == 0 ? arc ^ 1 : arc];
            Change();
            var trial = Measure();
            if (trial >= depth + Temperature * Math.Log(random.NextDouble()))
            {
                depth = trial;
                arcs.Clear();
                arcs.AddRange(border);
            }
            else
                Change();

            void Change()
            {
                if (flow >= 0)
                    counted[flow] = !counted[flow];
                else
                    Move(node);
            }
        }

        if (find is var (cut, start))
            deepest[bestKey] = (best, cut, start);

        static int Scatter(int arc) => (int)((arc + 1L) * (arc + 7919L) * 2654435761L >> 7);
    }

    private (CutDefinition, Start) Describe()
    {
        meter.Add(1.5);
        var inside = Array.ConvertAll(isMember, member => member == leaving);
        int[]? flows = countsAll ? null : [.. Enumerable.Range(0, counted.Length).Where(flow => counted[flow])];
        return (new CoverDefinition(
            inside, [.. counted], chooser.Divisor, chooser.Links()), new Start([.. members], leaving, flows));
    }

    private void Move(int node)
    {
        if (isMember[node] = !isMember[node])
            members.Add(node);
        else
            members.Remove(node);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Measure()
    {
        var (demand, amount, arcsSeen) = (0.0, 0.0, 0);
        for (var flow = 0; flow < counted.Length; flow++)
        {
            if (!countsAll && !counted[flow])
                continue;
            var supply = (leaving ? 1 : -1) * FlowCutsets.SupplyInside(model.Flows[flow], isMember);
            if (counted[flow] = !countsAll || supply > 0)
                (demand, amount) = (demand + supply, amount + model.Amounts[flow]);
        }

        chooser.Begin(demand, amount);
        border.Clear();
        foreach (var node in members)
        {
            arcsSeen += arcsFrom[node].Length;
            foreach (var arc in arcsFrom[node])
            {
                if (isMember[heads[arc]])
                    continue;
                var (forth, sent) = (leaving ? arc : arc ^ 1, 0.0);
                if (levels[arc >> 1].HighCapacity > 0)
                {
                    border.Add(arc);
                    foreach (var (flow, carried) in point.Flows[exists[forth] ? forth : forth ^ 1])
                        sent += counted[flow] ? carried : 0;
                }

                chooser.Add(arc >> 1, exists[forth], levels[arc >> 1], sent);
            }
        }

        var depth = chooser.Choose();
        meter.Add(0.15 + 0.003 * counted.Length + 0.005 * arcsSeen + 0.03 * border.Count + 0.006 * chooser.Steps);
        return Math.Max(depth, -1);
    }

    /// <summary>Where a walk begins. Without a list of flows, it counts all that must cross.</summary>
    private sealed record Start(int[] Members, bool Leaving, int[]? Flows);
}
