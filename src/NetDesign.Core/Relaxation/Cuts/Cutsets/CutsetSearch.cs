using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Looks for sets of nodes whose cuts are violated. It starts from the sets of tight cuts and from clusters, and moves one node
/// at a time across the cut for as long as that makes it more promising. Many short climbs give cuts that differ, and so raise
/// a bound further than the neighbours of a few deep ones would.
/// </summary>
internal sealed class CutsetSearch
{
    private readonly CutSeparator separator;
    private readonly FlowModel model;
    private readonly NodeSet set;
    private readonly CutsetChooser chooser;
    private readonly Random random = new(1);
    private readonly HashSet<long> seen = [];
    private readonly Way[] ways;
    private readonly bool sidesAreAlike;

    public CutsetSearch(CutSeparator separator)
    {
        (this.separator, model) = (separator, separator.Model);
        set = new NodeSet(model, separator.Point, separator.Meter);
        chooser = new CutsetChooser(separator, set);
        var undirected = model.Links.Count(link => link.Direction == LinkDirection.Undirected);
        ways = undirected == model.Links.Length ? [Way.Both] : undirected > 0 ? [Way.Both, Way.Out, Way.In] : [Way.Out, Way.In];
        sidesAreAlike = model.Problem.Tables.Length == 1 && model.Links.All(link => link.IsTwoWay);
    }

    /// <summary>The best inequality of each set where a climb ends, until it has plenty or has done the request's work.</summary>
    public List<(double Promise, CutDefinition Cut)> Find(CutRequest request, bool[][] tight)
    {
        var (meter, found) = (separator.Meter, new List<(double Promise, CutDefinition Cut)>());
        var (limit, plenty, repeats) = (meter.Spent + request.Work, (request.MostSlack > 0 ? 40 : 4) * request.Most, 0);
        seen.Clear();
        set.ReadPoint();
        random.Shuffle(tight);
        foreach (var (index, cluster) in NodeSets.Propose(model, separator.Point.Capacities, random).Index())
        {
            // A small network soon has no new set to offer.
            if (meter.Spent > limit || found.Count > plenty || repeats > 8 * model.Nodes || meter.IsCancelled)
                break;
            meter.Add(0.3 + 0.01 * model.Nodes);
            var before = seen.Count;
            if (index < tight.Length)
                Climb(tight[index]);
            Climb(cluster);
            repeats = seen.Count > before ? 0 : repeats + 1;
        }

        return found;

        void Climb(bool[] start)
        {
            set.Become(start);
            if (!seen.Add(set.Hash))
                return;
            var best = Examine();
            for (var improved = true; improved && meter.Spent < limit;)
            {
                improved = false;
                var ends = set.Ends();
                random.Shuffle(ends);
                foreach (var node in ends.Where(node => seen.Add(set.HashAfterMoving(node))))
                {
                    set.Move(node);
                    var trial = Examine();
                    if (trial.Promise > best.Promise)
                    {
                        (best, improved) = (trial, true);
                        continue;
                    }

                    // Cuts that are wanted for being nearly tight need not be the best around.
                    if (request.MostSlack > 0)
                        Report(trial);
                    set.Move(node);
                }
            }

            Report(best);
        }

        void Report(CutsetChoice choice)
        {
            var (violation, promise, way, scenario, divisor, anyLink) = choice;
            if (violation <= 2 * separator.Pool.Tolerance - request.MostSlack + Tolerances.SmallestGap)
                return;
            var side = way == Way.Both ? set.Inside[0] : way == Way.Out;
            var inside = Array.ConvertAll(set.Inside, member => member == side);
            found.Add((promise, new CutsetDefinition(inside, way == Way.Both, scenario, divisor, anyLink)));
        }
    }

    private CutsetChoice Examine()
    {
        set.FindBorder();

        // Where every link is two-way, both sides have the same links, and the greater demand decides.
        var lesser = set.Demand(0, Way.Out) < set.Demand(0, Way.In) ? Way.Out : Way.In;
        var best = CutsetChoice.None;
        foreach (var way in ways)
        {
            if (!(way == lesser && sidesAreAlike) && chooser.Choose(way) is var choice && choice.Promise > best.Promise)
                best = choice;
        }

        return best;
    }
}
