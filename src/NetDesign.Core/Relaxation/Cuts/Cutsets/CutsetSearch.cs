using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Looks for sets of nodes whose cuts are violated. It tries the sets of tight cuts, then clusters, and then moves one node
/// at a time across the most promising cuts that it has seen.
/// </summary>
internal sealed class CutsetSearch
{
    private readonly CutSeparator separator;
    private readonly FlowModel model;
    private readonly NodeSet set;
    private readonly CutsetChooser chooser;
    private readonly Random random = new(1);
    private readonly HashSet<long> seen = [];
    private readonly PriorityQueue<bool[], double> promising = new();
    private readonly Way[] ways;
    private readonly bool allTwoWay;

    public CutsetSearch(CutSeparator separator)
    {
        (this.separator, model) = (separator, separator.Model);
        set = new NodeSet(model, separator.Point, separator.Meter);
        chooser = new CutsetChooser(separator, set);
        var undirected = model.Links.Count(link => link.Direction == LinkDirection.Undirected);
        ways = undirected == model.Links.Length ? [Way.Both] : undirected > 0 ? [Way.Both, Way.Out, Way.In] : [Way.Out, Way.In];
        allTwoWay = model.Links.All(link => link.IsTwoWay);
    }

    /// <summary>The best inequalities of each set that it tries, until it has plenty or has done the request's work.</summary>
    public List<(double Depth, CutDefinition Cut)> Find(CutRequest request, bool[][] tight)
    {
        var (meter, found) = (separator.Meter, new List<(double Depth, CutDefinition Cut)>());
        var started = meter.Spent;
        seen.Clear();
        promising.Clear();
        set.ReadPoint();
        random.Shuffle(tight);
        VisitAll(tight, share: 0.25, leastPromise: 0);
        VisitAll(NodeSets.Propose(model, separator.Point.Capacities, random), share: 0.55);
        VisitAll(Neighbours(), share: 1);
        return found;

        void VisitAll(IEnumerable<bool[]> sets, double share, double leastPromise = double.NegativeInfinity)
        {
            var repeats = 0;
            foreach (var inside in sets)
            {
                // A small network soon has no new set to offer.
                if (meter.Spent > started + share * request.Work || found.Count > 4 * share * request.Most
                    || repeats > 8 * model.Nodes || meter.IsCancelled)
                    break;
                meter.Add(0.3 + 0.01 * model.Nodes);
                repeats = seen.Add(set.HashOf(inside)) ? 0 : repeats + 1;
                if (repeats > 0)
                    continue;
                set.Become(inside);
                promising.Enqueue(inside, -Math.Max(leastPromise, Examine(request, found)));
            }
        }
    }

    /// <summary>Moves each end of a used link across the cut in turn. Sets that are seen meanwhile take their turn too.</summary>
    private IEnumerable<bool[]> Neighbours()
    {
        while (promising.TryDequeue(out var inside, out _))
        {
            set.Become(inside);
            int[] ends = [.. set.Border.SelectMany(link => (int[])[model.Links[link].From, model.Links[link].To]).Distinct()];
            foreach (var node in ends)
            {
                bool[] moved = [.. inside];
                moved[node] = !moved[node];
                yield return moved;
            }
        }
    }

    /// <summary>Adds the current set's cuts, and returns the greatest depth across it, which is negative if none is violated.</summary>
    private double Examine(CutRequest request, List<(double Depth, CutDefinition Cut)> found)
    {
        var (deepest, deepestWay) = (CutsetChoice.None, Way.Both);
        foreach (var way in ways)
        {
            var choice = chooser.Choose(way);
            (deepest, deepestWay) = choice.Depth > deepest.Depth ? (choice, way) : (deepest, deepestWay);
            if (!allTwoWay)
                Report(choice, way);
        }

        // Where every link is two-way, all ways have the same links, and the deepest cut will do.
        if (allTwoWay)
            Report(deepest, deepestWay);
        return deepest.Depth;

        void Report(CutsetChoice choice, Way way)
        {
            if (choice.Violation <= 2 * separator.Pool.Tolerance - request.MostSlack + Tolerances.Whole)
                return;
            bool[] inside = [.. set.Inside.Select(member => way == Way.Both ? member == set.Inside[0] : member == (way == Way.Out))];
            found.Add((choice.Depth, new CutsetDefinition(inside, way == Way.Both, choice.Scenario, choice.Divisor, choice.AnyLink)));
        }
    }
}
