using System.Runtime.CompilerServices;
using NetDesign.Relaxation;

namespace NetDesign.Heuristics;

/// <summary>How boldly flow is put back into a plan. The annealing draws these anew for every move.</summary>
/// <param name="SpareWorth">What spare capacity is worth, as a share of its price. It keeps paths from long detours.</param>
/// <param name="SplitCharge">What flow that must go another way is thought to cost, as a multiple of a link's price.</param>
/// <param name="Held">A link that may not rise above <paramref name="HeldLevel"/>, or -1.</param>
/// <param name="HeldLevel">Its highest level.</param>
internal readonly record struct Manner(double SpareWorth, double SplitCharge, int Held, int HeldLevel);

/// <summary>Routes flow into a plan along the path that adds least, at the true price of the modules that it needs.</summary>
internal sealed class Inserter
{
    /// <summary>A strand is split off only if it takes at least this share of what is left to route.</summary>
    private const double LeastShare = 0.1;

    private const int MostStrands = 12;

    private readonly Problem problem;
    private readonly PathPlan plan;
    private readonly WorkMeter meter;
    private readonly (int Tail, int Arc, int Head)[] allArcs;
    private readonly (int Arc, int Head)[][] arcsFrom;
    private readonly IReadOnlyList<double>?[] limits;
    private readonly double[] distances;

    // How each node was reached, and how much that arc takes without an upgrade if it is not to get one.
    private readonly (int Arc, int Tail, double Most)[] steps;
    private readonly int[] frontier;

    public Inserter(Problem problem, PathPlan plan, WorkMeter meter)
    {
        (this.problem, this.plan, this.meter) = (problem, plan, meter);
        allArcs =
        [
            .. problem.Links.Index().Where(link => link.Item.From != link.Item.To).SelectMany(link => new[]
            {
                (link.Item.From, 2 * link.Index, link.Item.To), (link.Item.To, 2 * link.Index + 1, link.Item.From),
            }.Take(link.Item.IsTwoWay ? 2 : 1)),
        ];
        var nodes = problem.Nodes;
        (arcsFrom, distances, steps, frontier) =
            (new (int, int)[nodes][], new double[nodes], new (int, int, double)[nodes], new int[nodes]);
        limits = [.. problem.Links.Select(link => link.CommodityLimits)];
        Bias = [.. problem.Links.Select(_ => 1.0)];
    }

    /// <summary>A factor on what each link's upgrades seem to cost.</summary>
    public double[] Bias { get; }

    /// <summary>The arcs that all searches have looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>Sets the links that new paths may take.</summary>
    public void Allow(Func<int, bool> link)
    {
        var arcs = allArcs.Where(arc => link(arc.Arc >> 1)).ToLookup(arc => arc.Tail, arc => (arc.Arc, arc.Head));
        for (var node = 0; node < arcsFrom.Length; node++)
            arcsFrom[node] = [.. arcs[node]];
    }

    /// <summary>
    /// Adds strands that carry this amount. False if it finds no way, or none whose price is below <paramref name="most"/>,
    /// or if the job is cancelled: on a large network, one move can reroute thousands of commodities.
    /// </summary>
    public bool Insert(int commodity, double amount, in Manner manner, double most)
    {
        var (origin, destination) = (problem.Commodities[commodity].Origin, problem.Commodities[commodity].Destination);
        for (var (left, strand) = (amount, 1); left > 0; strand++)
        {
            // Where no path takes it all, even with upgrades, it goes in smaller parts.
            var part = left;
            while (!Search(commodity, origin, destination, part, strand < MostStrands ? manner : manner with { SplitCharge = double.PositiveInfinity }))
            {
                if ((part /= 2) < amount / MostStrands)
                    return false;
            }

            var length = 0;
            for (var node = destination; node != origin; node = steps[node].Tail, length++)
                part = Math.Min(part, steps[node].Most);
            var arcs = new int[length];
            for (var node = destination; node != origin; node = steps[node].Tail)
                arcs[--length] = steps[node].Arc;
            plan.Add(new Strand(commodity, part, arcs));
            left -= part;
            if (plan.Cost > most || meter.IsCancelled)
                return false;
        }

        return true;
    }

    /// <summary>
    /// Dijkstra's algorithm. A full arc is either upgraded or takes only what it has room for, whichever seems cheaper.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Search(int commodity, int origin, int destination, double amount, in Manner manner)
    {
        var (links, reached, bias) = (plan.Links, distances, Bias);
        var (worth, splitCharge, held, heldLevel) = manner;
        Array.Fill(reached, double.PositiveInfinity);
        var (open, count) = (frontier, 1);
        (open[0], reached[origin]) = (origin, 0);
        while (count > 0)
        {
            // On networks of this size a scan of the frontier is quicker than a heap.
            var (nearest, distance) = (0, reached[open[0]]);
            for (var place = 1; place < count; place++)
            {
                var rival = reached[open[place]];
                nearest = rival < distance ? place : nearest;
                distance = double.MinNative(distance, rival);
            }

            var node = open[nearest];
            if (distance >= reached[destination])
                break;
            open[nearest] = open[--count];
            Steps += arcsFrom[node].Length + 2 + count / 8;
            foreach (var (arc, head) in arcsFrom[node])
            {
                ref readonly var link = ref links[arc >> 1];
                var toBeat = double.MinNative(reached[head], reached[destination]);
                var (through, most) = (distance + amount * (link.UnitCostOf(commodity) + worth * link.Price), amount);
                if (through >= toBeat || (limits[arc >> 1] is { } own && IsLimited(arc >> 1, own[commodity], commodity)))
                    continue;
                if (!link.Takes(arc, amount))
                {
                    var (level, cost, capacity) = link.Upgrade(arc, amount);
                    var upgrade = double.IsPositiveInfinity(cost) || (arc >> 1 == held && level > heldLevel)
                        ? double.PositiveInfinity
                        : double.MaxNative(0, bias[arc >> 1] * cost - worth * link.Price * capacity);
                    var spare = link.Spare(arc);
                    var split = spare >= LeastShare * amount
                        ? splitCharge * link.Price * (amount - spare)
                        : double.PositiveInfinity;
                    (through, most) = split < upgrade ? (through + split, spare) : (through + upgrade, amount);
                    if (through >= toBeat)
                        continue;
                }

                if (double.IsPositiveInfinity(reached[head]))
                    open[count++] = head;
                (steps[head], reached[head]) = ((arc, node, most), through);
            }
        }

        return double.IsFinite(reached[destination]);
    }

    /// <summary>A commodity stays off a link where its own limit could bind.</summary>
    private bool IsLimited(int link, double limit, int commodity) =>
        limit < problem.Commodities[commodity].Amount
            && limit < problem.Staircases[link].Capacity(problem.Staircases[link].Top);
}
