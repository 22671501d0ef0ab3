using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetDesign.Heuristics;

/// <summary>Simulated annealing on a <see cref="FlowPlan"/>: its flows, and the backups of the links that may fail.</summary>
internal sealed class PlanAnnealer
{
    /// <summary>
    /// The energy is the cost plus this share of the usage. Cost alone would not notice flow that wanders through spare capacity.
    /// </summary>
    private const double UsageWeight = 0.2;

    /// <summary>A backup seems to pay this share of the price of all capacity that it takes, which keeps it short.</summary>
    private const double Rent = 0.05;

    private readonly Corridors corridors;
    private readonly CorridorSearch search;
    private readonly CycleMoves moves;
    private readonly bool[] mayFail;
    private readonly List<(int Link, int[]? Path)> exposed = [];

    /// <param name="corridors">The network.</param>
    /// <param name="search">A search on it.</param>
    /// <param name="plan">Flows without backups, which get them here.</param>
    /// <param name="scenarios">Each link that fails in one of them needs a backup.</param>
    public PlanAnnealer(Corridors corridors, CorridorSearch search, FlowPlan plan, Scenario[] scenarios)
    {
        (this.corridors, this.search, Plan, mayFail) = (corridors, search, plan, new bool[corridors.ArcOf.Length]);
        foreach (var link in scenarios.SelectMany(scenario => scenario.FailedLinks))
            mayFail[link] = true;
        (moves, HasFailures) = (new CycleMoves(corridors, search), mayFail.Contains(true));

        // A link with no way around it may still be dispensable, if the site at its end is lost with it.
        foreach (var link in Enumerable.Range(0, mayFail.Length).Where(link => mayFail[link] && plan.Carries(link)))
            mayFail[link] = FindBackup(link, -1, double.PositiveInfinity);
        plan.Commit();
    }

    public FlowPlan Plan { get; }

    public bool HasFailures { get; }

    private double Energy => Plan.Cost + UsageWeight * Plan.Usage;

    /// <summary>
    /// Tries a few moves at an arc. One that raises the energy by <paramref name="heat"/> is kept with a chance of 1 / e.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int arc, double heat, Random random)
    {
        if (HasFailures && random.Next(2) == 0)
        {
            var most = MostEnergy(heat, random);
            Decide(MoveBackups(arc, random, most) && Energy <= most);
            return;
        }

        if (!moves.DrawCycle(Plan, arc, random))
            return;
        for (var tries = 2 * moves.Cycle.Length; tries > 0; tries--)
        {
            if (!moves.DrawShift(Plan, random))
                continue;
            var most = MostEnergy(heat, random);
            if (!HasFailures)
                Plan.Withdraw(moves.Cycle, moves.Shift);
            Decide((!HasFailures || MoveProtectedFlow(random, most)) && Energy <= most);
        }
    }

    private double MostEnergy(double heat, Random random) => Energy - heat * Math.Log(1 - random.NextDouble());

    private void Decide(bool keeps)
    {
        corridors.Steps.Moves++;
        if (keeps)
            Plan.Commit();
        else
            Plan.Undo();
    }

    /// <summary>
    /// The links of the cycle keep their backups or look for new ones. An emptied link may shed those of others.
    /// </summary>
    private bool MoveProtectedFlow(Random random, double most)
    {
        var closed = moves.Empties && random.Next(4) > 0 ? moves.Pivot : -1;
        var renews = random.Next(4) == 0;
        exposed.Clear();
        if (closed >= 0)
            ExposeGuests(closed, 0);
        foreach (var arc in moves.Cycle)
        {
            Expose(corridors.LinkOf[arc], !renews);
            Expose(corridors.LinkOf[arc ^ 1], !renews);
        }

        Plan.Withdraw(moves.Cycle, moves.Shift);
        return Reprotect(closed, -1, random, most);
    }

    /// <summary>Finds new backups for the links that set a corridor's capacity, or for all that use it.</summary>
    private bool MoveBackups(int arc, Random random, double most)
    {
        if (corridors.LinkOf[arc] < 0)
            return false;
        exposed.Clear();
        if (Plan.NeedOf(arc) == 0)
        {
            // No single backup would pay for a new link, so it is offered free to those that pass nearby.
            var nearby = corridors.ArcsFrom[corridors.Heads[arc]];
            ExposeGuests(nearby[random.Next(nearby.Length)], 0);
            return exposed.Count > 0 && Reprotect(-1, arc, random, most);
        }

        ExposeGuests(arc, random.Next(4) == 0 ? 0 : (int)(Plan.NeedOf(arc) * (1 - 0.5 * random.NextDouble())));
        Expose(corridors.LinkOf[arc], keepsPath: false);
        return Reprotect(random.Next(2) == 0 ? arc : -1, -1, random, most);
    }

    private void ExposeGuests(int arc, int leastNeed)
    {
        // Exposing a link puts the last guest in its place, which has been looked at already.
        for (var place = Plan.GuestsOf(arc >> 1).Length - 1; place >= 0; place--)
        {
            var guest = Plan.GuestsOf(arc >> 1)[place];
            if (Math.Max(guest.Needs.First, guest.Needs.Second) >= leastNeed)
                Expose(guest.Link, keepsPath: false);
        }
    }

    private void Expose(int link, bool keepsPath)
    {
        if (link < 0 || !mayFail[link])
            return;
        foreach (var other in exposed)
        {
            if (other.Link == link)
                return;
        }

        exposed.Add((link, keepsPath ? Plan.BackupOf(link) : null));
        Plan.Expose(link);
    }

    /// <summary>Gives the exposed links backups again. The energy only rises, so it gives up once that is too high.</summary>
    private bool Reprotect(int barred, int favoured, Random random, double most)
    {
        // Kept paths go first. Then the largest flows choose the capacity, more or less, and the small ones share it.
        Span<double> keys = stackalloc double[exposed.Count];
        foreach (var (place, (link, path)) in exposed.Index())
        {
            var arc = corridors.ArcOf[link];
            keys[place] = -(Plan.LoadOn(arc) + Plan.LoadOn(arc ^ 1)) * (path is null ? 1 + random.NextDouble() : 1e10);
        }

        keys.Sort(CollectionsMarshal.AsSpan(exposed));
        foreach (var (link, path) in exposed)
        {
            if (!(Energy <= most))
                return false;
            if (!Plan.Carries(link))
                continue;
            if (path is not null)
                Plan.Protect(link, path);
            else if (!FindBackup(link, barred, most - Energy, favoured))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Gives a link the backup that adds least. It keeps off the link of the <paramref name="barred"/> arc, and takes the
    /// corridor of the <paramref name="favoured"/> one to be free; either may be -1.
    /// </summary>
    private bool FindBackup(int link, int barred, double mostRise, int favoured = -1)
    {
        var arc = corridors.ArcOf[link];
        Plan.Prepare(link);
        var load = Plan.LoadOn(arc) + Plan.LoadOn(arc ^ 1);
        var lengths = new BackupLengths(this, arc >> 1, barred, favoured, Rent * load);

        // The rent is no part of the energy, so the search allows for that of a long backup.
        if (!search.Search(corridors.Heads[arc ^ 1], corridors.Heads[arc], lengths, mostRise + load * corridors.Prices[arc]))
            return false;
        Plan.Protect(link, search.PathTo(corridors.Heads[arc]).ToArray());
        return true;
    }

    private readonly struct BackupLengths(PlanAnnealer annealer, int failed, int barred, int favoured, double rent) : IArcLengths
    {
        public double Of(int arc)
        {
            var links = annealer.corridors.LinkOf;
            if (arc >> 1 == failed || links[arc] < 0 || (barred >= 0 && links[arc] == links[barred]))
                return double.PositiveInfinity;
            var (cost, usage) = annealer.Plan.Quote(arc);
            cost = arc >> 1 == favoured >> 1 && double.IsFinite(cost) ? 0 : cost;
            return cost + UsageWeight * usage + rent * annealer.corridors.Prices[arc];
        }
    }
}
