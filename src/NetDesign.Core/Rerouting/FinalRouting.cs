namespace NetDesign.Rerouting;

/// <summary>
/// Routes a design again on its purchases, at no greater cost. The search takes any routes that fit, and these are the ones that
/// an engineer would choose. It can stop at any moment, and keeps the search's routes wherever it has no better ones.
/// </summary>
internal sealed class FinalRouting
{
    /// <summary>The most work, in units of about a microsecond.</summary>
    public const double MostWork = 10e6;

    /// <summary>
    /// New intact routes are of use only once every failure has been routed from them. If that would take more than this share
    /// of the effort, the rest goes into the failures of the search's own intact routes.
    /// </summary>
    private const double ShareOfNewRoutes = 0.75;

    private readonly Network network;
    private readonly Problem problem;
    private readonly Effort effort;
    private readonly double[] capacities;
    private readonly Route[]?[] routes;
    private readonly int scenariosPerTable;

    private FinalRouting(Network network, Problem problem, double[] capacities, Route[]?[] routes, Effort effort)
    {
        (this.network, this.problem, this.capacities, this.routes, this.effort) = (network, problem, capacities, routes, effort);
        scenariosPerTable = network.Scenarios.Length / network.Tables.Length;
    }

    /// <summary>About how long the routing of a network's design takes, from its size.</summary>
    public static double SecondsFor(Network network) => network.Timeline?.Networks.Sum(SecondsFor)
        ?? 30e-6 * network.Scenarios.Sum(scenario => (double)network.Tables[scenario.Table].Count);

    /// <summary>The design on better routes, or the same object. <paramref name="isComplete"/> says whether it ran to its end.</summary>
    public static CheckedDesign Improve(Network network, CheckedDesign design, RoutePreference preference, Effort effort, out bool isComplete)
    {
        var (timeline, levels) = (network.Timeline, design.Design.Levels);
        var (parts, bought) = (new List<(Route[] Routes, Route[][]? Reroutes)>(), network.Staircases.Zip(levels, (stairs, level) => stairs.Capacity(level)).ToArray());
        isComplete = true;
        foreach (var (period, own) in (timeline?.Networks ?? [network]).Index())
        {
            var (first, reroutes) = timeline?.RoutesOf(design.Design, period) ?? (design.Design.Routes, design.Design.Reroutes);
            Route[][] routes = [first, .. own.Scenarios.Skip(1).Select((_, index) => reroutes?[index + 1] ?? [])];
            isComplete &= Improve(own, Problem.Of(own), timeline?.Purchases.CapacitiesIn(period, bought) ?? bought, routes, preference, effort);
            parts.Add((routes[0], routes.Length == 1 ? null : [[], .. routes.Skip(1)]));
        }

        var changed = timeline is null ? design.Design with { Routes = parts[0].Routes, Reroutes = parts[0].Reroutes } : Timeline.Join(levels, parts);
        if (DesignChecker.Check(network, changed, out _) is not { } better || better.Cost > design.Cost * (1 + 8 * Tolerances.Rounding))
        {
            isComplete = false;
            return design;
        }

        // A sum of other terms may differ in its last digits, and that is no new cost.
        return better.Cost >= design.Cost * (1 - 8 * Tolerances.Rounding) ? better with { Cost = design.Cost } : better;
    }

    /// <summary>
    /// Replaces each scenario's <paramref name="routes"/> by better ones: all of them where nothing has failed, and otherwise those
    /// that move. A scenario that has null is left out. Returns whether it ran to its end.
    /// </summary>
    public static bool Improve(Network network, Problem problem, double[] capacities, Route[]?[] routes, RoutePreference preference, Effort effort)
    {
        var routing = new FinalRouting(network, problem, capacities, routes, effort);
        return Enumerable.Range(0, network.Tables.Length).Count(table => routing.RouteTable(table, preference)) == network.Tables.Length;
    }

    /// <summary>Returns whether it ran to its end.</summary>
    private bool RouteTable(int table, RoutePreference preference)
    {
        var intact = table * scenariosPerTable;
        if (routes[intact] is not { } old)
            return false;
        var router = new IntactRouter(network, problem, intact, capacities, effort);
        var chosen = router.Improve(old, preference);
        var isBalanced = preference != RoutePreference.Balanced || router.HasBalanced;

        // Dedicated paths never move, and stand beside no commodity that does.
        if (!network.Tables[table].Any(commodity => commodity is { NeedsRouting: true, Protection: Protection.Reroute }) || scenariosPerTable == 1)
        {
            routes[intact] = chosen;
            return isBalanced && !effort.IsSpent;
        }

        var changed = ChangedCommodities(old, chosen);
        var end = changed.Count == 0 ? double.PositiveInfinity : (table + ShareOfNewRoutes) / network.Tables.Length;
        if (RouteFailures(intact, changed.Count == 0 ? old : chosen, Array.FindAll(old, route => changed.Contains(route.Commodity)), end))
            return isBalanced && !effort.IsSpent;
        RouteFailures(intact, old, [], double.PositiveInfinity);
        return false;
    }

    private static HashSet<int> ChangedCommodities(Route[] old, Route[] chosen)
    {
        var (before, after) = (old.ToLookup(route => route.Commodity), chosen.ToLookup(route => route.Commodity));
        return [.. before.Where(own => !Placement.AreSame(EqualPaths.Merged([.. own]), [.. after[own.Key]])).Select(own => own.Key)];
    }

    /// <summary>Takes the <paramref name="chosen"/> intact routes with new ones for the failures, or gives up and changes nothing.</summary>
    /// <param name="intact">The table's scenario in which nothing has failed.</param>
    /// <param name="chosen">The routes for it.</param>
    /// <param name="replaced">The search's intact routes of the commodities that have others now.</param>
    /// <param name="end">The share of the effort by which every failure must have routes; infinite if nothing is replaced.</param>
    private bool RouteFailures(int intact, Route[] chosen, Route[] replaced, double end)
    {
        if (effort.IsSpent)
            return replaced.Length == 0;
        var router = new FailureRouter(network, problem, intact, chosen, capacities, effort);
        int[] failures = [.. Enumerable.Range(intact + 1, scenariosPerTable - 1).Where(index => routes[index] is not null)];
        var (found, begin) = (new Recovery[failures.Length], effort.Used);
        for (var done = 0; done < found.Length; done++)
        {
            // The first failures say little about the pace, since they also pay for loading the code.
            var (index, used) = (failures[done], effort.Used - begin);
            if (replaced.Length > 0 && (effort.IsSpent || (used > (end - begin) / 3 && begin + used * found.Length / Math.Max(1, done) > end)))
                return false;
            var recovery = effort.IsSpent ? null : router.Detour(index);
            if (recovery is null && SearchRoutes(index, replaced) is var known)
                recovery = (effort.IsSpent ? null : router.Optimise(index, known, withLp: replaced.Length > 0)) ?? new(known, IsFinal: false);
            found[done] = recovery!;
        }

        if (replaced.Length > 0 && effort.IsSpent)
            return false;
        routes[intact] = chosen;
        foreach (var (index, recovery) in failures.Zip(found))
            routes[index] = (recovery.IsFinal || effort.IsSpent ? recovery : router.Optimise(index, recovery.Moves) ?? recovery).Moves;
        return true;
    }

    /// <summary>The search's routes for a failure, as moves from intact routes in which some have been replaced.</summary>
    private Route[] SearchRoutes(int index, Route[] replaced)
    {
        var (scenario, listed) = (network.Scenarios[index], routes[index]!.Select(route => route.Commodity).ToHashSet());
        var commodities = network.Tables[scenario.Table];
        return [.. routes[index]!, .. replaced.Where(route => !listed.Contains(route.Commodity) && scenario.Carries(commodities[route.Commodity]))];
    }
}
