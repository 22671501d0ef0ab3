using System.Runtime.CompilerServices;
using NetDesign.Relaxation;
using NetDesign.Routing;

namespace NetDesign.Heuristics;

/// <summary>The terms on which flow is put back into a plan. The annealing draws these anew for every move.</summary>
/// <param name="SpareWorth">What spare capacity is worth, as a share of its price. It keeps paths from long detours.</param>
/// <param name="SplitCharge">The guessed cost of a unit that a full link turns away, as a multiple of its price.</param>
internal readonly record struct InsertionTerms(double SpareWorth, double SplitCharge);

/// <summary>Routes flow into a plan along the path that adds least, at the true price of the modules that it needs.</summary>
internal sealed class Inserter(Problem problem, PathPlan plan, WorkMeter meter)
{
    /// <summary>A strand is split off only if it takes at least this share of what is left to route.</summary>
    private const double LeastShare = 0.1;

    private const int MostStrands = 12;

    private readonly RouteOracle<double> oracle = new(problem.PaidFlows, double.PositiveInfinity);

    /// <summary>How much each arc takes of the amount in the last search: all, unless it is to stay on its level.</summary>
    private readonly double[] taken = new double[2 * problem.Links.Length];

    /// <summary>The arcs that all searches have looked at, a node counting as three.</summary>
    public long Steps => oracle.Visited.Arcs + 3 * oracle.Visited.Nodes;

    /// <summary>Sets the links that new paths may take.</summary>
    public void Allow(Func<int, bool> link) => oracle.Use([.. Enumerable.Range(0, problem.Links.Length).Select(link)]);

    /// <summary>
    /// Adds strands that carry this amount. False if it finds no way, or none whose price is below <paramref name="most"/>,
    /// or if the job is cancelled: on a large network, one move can reroute thousands of commodities.
    /// </summary>
    public bool Insert(int commodity, double amount, in InsertionTerms terms, double most)
    {
        for (var (left, strand) = (amount, 1); left > 0; strand++)
        {
            // Where no path takes it all, even with upgrades, it goes in smaller parts.
            var part = left;
            var own = strand < MostStrands ? terms : terms with { SplitCharge = double.PositiveInfinity };
            while (!Search(commodity, part, own))
            {
                if ((part /= 2) < amount / MostStrands)
                    return false;
            }

            var arcs = oracle.RouteOf(commodity).ToArray();
            foreach (var arc in arcs)
                part = Math.Min(part, taken[arc]);
            plan.Add(new Strand(commodity, part, arcs));
            left -= part;
            if (plan.Cost > most || meter.IsCancelled)
                return false;
        }

        return true;
    }

    private bool Search(int commodity, double amount, in InsertionTerms terms)
    {
        oracle.Search(commodity, new AddedCosts(problem, plan.Links, taken, commodity, amount, terms));
        return double.IsFinite(oracle.LengthOf(commodity));
    }

    /// <summary>
    /// What an amount adds to the plan on each arc. A full arc is either upgraded or takes only what it has room for,
    /// whichever seems cheaper.
    /// </summary>
    private readonly struct AddedCosts(
        Problem problem, LinkState[] links, double[] taken, int commodity, double amount, InsertionTerms terms)
        : IArcLengths<double>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Extend(int arc, double distance, double toBeat)
        {
            ref readonly var link = ref links[arc >> 1];
            var through = distance + amount * (link.UnitCostOf(commodity) + terms.SpareWorth * link.Price);
            if (through >= toBeat || (link.HasLimits && LimitMayBind(arc >> 1)))
                return toBeat;
            taken[arc] = amount;
            if (link.Takes(arc, amount))
                return through;
            var (cost, capacity) = link.Upgrade(arc, amount);
            var upgrade = double.MaxNative(0, cost - terms.SpareWorth * link.Price * capacity);
            var spare = link.Spare(arc);
            var split = spare >= LeastShare * amount ? terms.SplitCharge * link.Price * (amount - spare) : double.PositiveInfinity;
            if (!(split < upgrade))
                return through + upgrade;
            taken[arc] = spare;
            return through + split;
        }

        /// <summary>A plan does not add up one commodity's flow on a link, so it stays off links where its limit could bind.</summary>
        private bool LimitMayBind(int link) =>
            problem.Links[link].LimitOf(commodity) < Math.Min(problem.Commodities[commodity].Amount, problem.TopCapacities[link]);
    }
}
