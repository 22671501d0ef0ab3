namespace NetDesign.Routing;

/// <summary>
/// Capacities in; routes for every scenario, or a refutation, out. It keeps each scenario's last routing, and tries the cheap
/// answers first: a known routing that still fits, then greedy detours, and only then the LP. One thread at a time.
/// </summary>
internal sealed class Router(Problem problem) : IDisposable
{
    /// <summary>
    /// Each scenario has an LP of its own, to start warm, while together they hold no more commodities than this. With
    /// more, a cold start for each takes several times as long as going from one scenario to the next in a shared LP.
    /// </summary>
    private const int MostWarmCommodities = 20_000;

    private readonly ScenarioRouting?[] known = new ScenarioRouting?[problem.Scenarios.Length];
    private readonly Dictionary<FlowSet, Detours> detours = [];
    private readonly Dictionary<int, (FlowSet Flows, LpRouter Lp)> lps = [];
    private readonly bool lpIsShared =
        (long)problem.Scenarios.Length * problem.Tables.Max(table => table.Count) > MostWarmCommodities;

    /// <summary>The scenarios, those that were refuted lately first.</summary>
    private readonly List<int> order = [.. Enumerable.Range(0, problem.Scenarios.Length)];

    private LpRouter? paidLp, lastLp;

    public Problem Problem => problem;

    /// <summary>For a problem with periods, this routes in its place, and gives its refutations.</summary>
    public PeriodRouter? Periods { get; } = problem.Periods is { } periods ? new(periods) : null;

    /// <summary>The work of all calls so far; a unit is about a microsecond.</summary>
    public double Work { get => Periods?.Work ?? field; private set; }

    /// <summary>
    /// Routes for all scenarios within these capacities. Those of the first are the cheapest, where each unit also pays a
    /// link's toll if there are <paramref name="tolls"/>. If there are none, the <paramref name="refutation"/> says why,
    /// unless the call was cancelled or rounding spoilt the routes.
    /// </summary>
    public MeasuredRoutes? Route(double[] capacities, double[] tolls, CancellationToken cancellation, out Refutation? refutation)
    {
        // The first scenario comes last, because its cheapest routes take longer to find than any routes of another.
        refutation = Refute([.. order.Where(scenario => scenario > 0)], capacities, cancellation).FirstOrDefault();
        if (refutation is not null || cancellation.IsCancellationRequested)
            return null;
        if (RouteCheaply(capacities, tolls, cancellation) is { } first)
        {
            return Assemble(first, capacities, mayMend: true, cancellation)
                ?? Assemble(first, capacities, mayMend: false, cancellation);
        }

        refutation = RefutationOf(0);
        return null;
    }

    /// <summary>
    /// A refutation for each scenario that does not fit, found as it is asked for. No scenario is begun after
    /// <paramref name="mostWork"/>, and the next call then starts with those that were left.
    /// </summary>
    public IEnumerable<Refutation> Refute(
        double[] capacities, CancellationToken cancellation, double mostWork = double.PositiveInfinity) =>
        Periods?.Refute(capacities, cancellation, mostWork) ?? Refute([.. order], capacities, cancellation, Work + mostWork);

    /// <summary>
    /// Whether the first scenario fits. The <paramref name="prices"/> are those of its cheapest routes, or else refute it.
    /// </summary>
    public bool PriceFlow(double[] capacities, CancellationToken cancellation, out RoutingPrices prices)
    {
        var fits = RouteCheaply(capacities, [], cancellation) is not null;
        prices = lastLp!.Prices();
        return fits;
    }

    /// <summary>The greedy mender of a scenario's flows. Its work is the caller's to count.</summary>
    public Detours DetoursOf(int scenario)
    {
        var flows = problem.FlowsOf(scenario);
        if (!detours.TryGetValue(flows, out var own))
            detours[flows] = own = new Detours(flows);
        return own;
    }

    /// <summary>Takes a routing that was found elsewhere, so that it need not be found again.</summary>
    public void Remember(int scenario, ScenarioRouting routing) => known[scenario] = routing;

    public void Dispose()
    {
        Periods?.Dispose();
        paidLp?.Dispose();
        foreach (var (_, lp) in lps.Values)
            lp.Dispose();
    }

    private IEnumerable<Refutation> Refute(
        int[] scenarios, double[] capacities, CancellationToken cancellation, double workLimit = double.PositiveInfinity)
    {
        foreach (var (index, scenario) in scenarios.Index())
        {
            if (Work > workLimit)
            {
                order.Clear();
                order.AddRange([.. scenarios[index..], .. scenarios[..index]]);
                yield break;
            }

            if (cancellation.IsCancellationRequested || Route(scenario, capacities, cancellation) is not null)
                continue;
            order.Remove(scenario);
            order.Insert(0, scenario);
            yield return RefutationOf(scenario);
        }
    }

    private Refutation RefutationOf(int scenario) => new(scenario, lastLp!.Prices(), [.. lastLp.Overflow[..problem.Links.Length]]);

    private Route[]? RouteCheaply(double[] capacities, double[] tolls, CancellationToken cancellation)
    {
        var added = problem.PaidFlows.TopCapacities.AsSpan(capacities.Length);
        double[] extraCosts = tolls.Length == 0 ? [] : [.. tolls, .. new double[added.Length]];
        return Run(paidLp ??= new LpRouter(problem.PaidFlows), [.. capacities, .. added], extraCosts, cancellation);
    }

    private ScenarioRouting? Route(int scenario, double[] capacities, CancellationToken cancellation)
    {
        var (own, intact) = (problem.CapacitiesIn(scenario, capacities), problem.IntactOf(scenario));
        Work += 0.2 + 0.01 * own.Length;
        if (known[scenario]?.FitsInto(own) == true)
            return known[scenario];

        // The failure of a link that carries nothing changes nothing.
        var alike = problem.FlowsOf(scenario) == problem.FlowsOf(intact);
        if (alike && intact != scenario && problem.Scenarios[scenario].FailedLinks.All(link => capacities[link] == 0))
            return Route(intact, capacities, cancellation) is { } same ? known[scenario] = same : null;
        var start = known[scenario]
            ?? (problem.CanFollowIntact(scenario) ? known[intact] ?? Route(intact, capacities, cancellation) : null);
        var routing = (start is null ? null : Mend(scenario, start.Routes, own)) ?? Solve(scenario, own, cancellation);
        return routing is null ? null : known[scenario] = routing;
    }

    private ScenarioRouting? Mend(int scenario, Route[] routes, double[] own)
    {
        var mender = DetoursOf(scenario);
        var before = mender.Work;
        var routing = mender.Mend(routes, own);
        Work += mender.Work - before;
        return routing;
    }

    private ScenarioRouting? Solve(int scenario, double[] own, CancellationToken cancellation)
    {
        var (flows, slot) = (problem.FlowsOf(scenario), lpIsShared ? 0 : scenario);
        if (lps.TryGetValue(slot, out var held) && held.Flows != flows)
            held.Lp.Dispose();
        var lp = held.Flows == flows ? held.Lp : new LpRouter(flows);
        lps[slot] = (flows, lp);
        var barred = new double[own.Length];
        foreach (var link in problem.Scenarios[scenario].FailedLinks)
            barred[link] = double.PositiveInfinity;
        return Run(lp, own, barred, cancellation) is { } routes ? DetoursOf(scenario).Measure(routes) : null;
    }

    private Route[]? Run(LpRouter lp, double[] own, double[] extraCosts, CancellationToken cancellation)
    {
        var before = (lastLp = lp).Work;
        var routes = lp.Route(own, extraCosts, cancellation);
        Work += lp.Work - before + 0.1 * (own.Length + (routes?.Length ?? 0));
        return routes;
    }

    /// <summary>
    /// Routes each failure by detours from its table's intact routes where it can, so that the design lists few moves. Greedy
    /// sums can be too coarse for the checker where amounts lie far apart, and then the LP routes every scenario.
    /// </summary>
    private MeasuredRoutes? Assemble(Route[] first, double[] capacities, bool mayMend, CancellationToken cancellation)
    {
        var (plain, reroutes) = (new Route[known.Length][], new Route[known.Length][]);
        (plain[0], reroutes[0]) = (first, []);
        for (var scenario = 1; scenario < known.Length && !cancellation.IsCancellationRequested; scenario++)
        {
            var (own, intact) = (problem.CapacitiesIn(scenario, capacities), problem.IntactOf(scenario));
            var follows = problem.CanFollowIntact(scenario);
            var routing = mayMend ? (follows ? Mend(scenario, plain[intact], own) : null)
                ?? known[scenario] : Solve(scenario, own, cancellation);
            if (routing is null)
                return null;
            reroutes[scenario] = problem.FlowsOf(scenario)
                .Restore(follows ? Moves(plain[intact], routing.Routes) : routing.Routes);
            plain[scenario] = intact == scenario ? routing.Routes : [];
            Work += 0.3 * routing.Routes.Length;
        }

        var all = cancellation.IsCancellationRequested ? null : problem.Measure(problem.PaidFlows.Restore(first), reroutes);
        return all?.Traffic.WorstLoads.Zip(problem.TopCapacities, Tolerances.Fits).All(fits => fits) == true ? all : null;
    }

    /// <summary>All routes of the commodities that do not keep their routes.</summary>
    private static IEnumerable<Route> Moves(Route[] before, Route[] after)
    {
        var kept = new HashSet<Route>(before, ReferenceEqualityComparer.Instance);
        var moved = after.Where(route => !kept.Contains(route)).Select(route => route.Commodity).ToHashSet();
        return after.Where(route => moved.Contains(route.Commodity));
    }
}
