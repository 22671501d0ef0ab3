namespace NetDesign.Routing;

/// <summary>
/// Routes a problem with periods. It takes the capacity of each purchase, sums them for each period, and asks that period's
/// <see cref="Router"/>. A refutation counts the scenarios of one period after another, and has its prices by the network's links.
/// </summary>
internal sealed class PeriodRouter(PeriodProblems periods) : IDisposable
{
    private readonly Purchases purchases = periods.Purchases;
    private readonly (double[] Capacities, MeasuredRoutes Routes)?[] known = new (double[], MeasuredRoutes)?[periods.Count];

    /// <summary>The periods, those that were refuted lately first.</summary>
    private readonly List<int> order = [.. Enumerable.Range(0, periods.Count).Reverse()];

    public Router[] Routers { get; } = Array.ConvertAll(periods.Routed, period => new Router(period));

    public double Work => Routers.Sum(router => router.Work);

    private int Scenarios => periods.Routed[0].Scenarios.Length;

    /// <summary>The cheapest routes of every period, or null; as a <see cref="Router"/> gives those of one.</summary>
    public MeasuredRoutes[]? Route(double[] capacities, CancellationToken cancellation, out Refutation? refutation)
    {
        if ((refutation = Refute(capacities, cancellation).FirstOrDefault()) is not null)
            return null;
        var all = new MeasuredRoutes[periods.Count];
        for (var period = 0; period < all.Length; period++)
        {
            var own = purchases.CapacitiesIn(period, capacities);
            if ((Known(period, own) ?? Routers[period].Route(own, [], cancellation, out refutation)) is not { } routes)
            {
                refutation = refutation is null ? null : OfPurchases(period, refutation, capacities);
                return null;
            }

            (all[period], known[period]) = (routes, (own, routes));
        }

        return all;
    }

    /// <summary>A refutation for each scenario of each period that does not fit. The periods take turns.</summary>
    public IEnumerable<Refutation> Refute(double[] capacities, CancellationToken cancellation, double mostWork = double.PositiveInfinity)
    {
        var open = new Queue<(int Period, IEnumerator<Refutation> Found)>(order.Select(
            period => (period, Routers[period].Refute(purchases.CapacitiesIn(period, capacities), cancellation, mostWork).GetEnumerator())));
        while (open.TryDequeue(out var next))
        {
            if (!next.Found.MoveNext())
                continue;
            order.Remove(next.Period);
            order.Insert(0, next.Period);
            open.Enqueue(next);
            yield return OfPurchases(next.Period, next.Found.Current, capacities);
        }
    }

    public (int Period, int Scenario) PlaceOf(Refutation refutation) => Math.DivRem(refutation.Scenario, Scenarios);

    public void Dispose() => Array.ForEach(Routers, router => router.Dispose());

    /// <summary>The period's last routes, if no others on these capacities are cheaper.</summary>
    private MeasuredRoutes? Known(int period, double[] capacities) => known[period] is var (before, routes)
        && (before.SequenceEqual(capacities) || (!PeriodProblems.PaysForFlow(periods.Routed[period])
            && routes.Traffic.Unserved.Length == 0 && routes.Traffic.WorstLoads.Zip(capacities, Tolerances.Fits).All(fits => fits)))
        ? routes
        : null;

    /// <summary>A link's overflow goes to its latest purchase that can still grow.</summary>
    private Refutation OfPurchases(int period, Refutation refutation, double[] capacities)
    {
        var (overflow, stairs) = (new double[capacities.Length], purchases.Staircases);
        foreach (var (link, amount) in refutation.Overflow.Index().Where(each => each.Item > 0))
        {
            foreach (var latest in purchases.Serving(link, period).Where(each => capacities[each] < stairs[each].Capacity(stairs[each].Top)).TakeLast(1))
                overflow[latest] = amount;
        }

        return refutation with { Scenario = period * Scenarios + refutation.Scenario, Overflow = overflow };
    }
}
