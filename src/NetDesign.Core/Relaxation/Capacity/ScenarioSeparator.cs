using NetDesign.Jobs;
using NetDesign.Relaxation.Cuts;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Capacity;

/// <summary>Finds the cuts that bring scenarios into the capacity master, and builds them from their definitions.</summary>
internal sealed class ScenarioSeparator(FlowModel model, Router router, LevelPoint point, WorkMeter meter)
    : IDisposable
{
    /// <summary>The share of its right side by which a cutset must be violated to be worth building.</summary>
    private const double LeastViolation = 1e-5;

    /// <summary>
    /// A fractional point is routed with this much more capacity, so that the router does not toil over a tie.
    /// </summary>
    private const double Allowance = 1e-4;

    private readonly Problem problem = model.Problem;
    private readonly MetricInequalities metrics = new(model.Problem, meter);
    private readonly PotentialInequalities potentials = new(model.Problem, meter);
    private readonly ScenarioCutsetSearch cutsets = new(model, point, meter);
    private readonly RoundedSumSearch sums = new(point, meter);

    public LevelCutPool Pool =>
        field ??= new(model.Links.Length, model.TypicalCost(problem.ConstantCost + LeastFlowCost), meter);

    public double LeastFlowCost => metrics.LeastFlowCost;

    /// <summary>Null for a definition that makes no cut, or one that the lowest levels satisfy.</summary>
    public LevelCut? Build(CutDefinition definition) => Make(definition, definition switch
    {
        ScenarioCutsetDefinition cutset => ScenarioCutsets.Build(problem, cutset),
        MetricDefinition metric => metrics.Build(metric),
        PotentialsDefinition given => potentials.Build(given, LeastFlowCost),
        ShortfallDefinition shortfall => Shortfall(shortfall),
        RoundedSumDefinition sum when sum.Parts.Select(Build).OfType<LevelCut>().ToArray() is var parts
            && parts.Length == sum.Parts.Length =>
            RoundedSums.Build(problem, sum, parts),
        _ => null,
    });

    public List<LevelCut> Cutsets(double work, int most)
    {
        var tight = Pool.Tight.Select(cut => cut.Cut.Definition).OfType<ScenarioCutsetDefinition>()
            .Select(cutset => cutset.Inside);
        var found = cutsets.Find(tight, work, LeastViolation, 3 * most).OrderByDescending(each => each.Violation);
        return Keep(found.Take(most).Select(each => Build(each.Cut)));
    }

    public List<LevelCut> Sums(IEnumerable<LevelCut> binding, double work, int most)
    {
        var limit = meter.Spent + work;
        var halves = sums.Halves(Pool.Tight, work / 2)
            .OrderByDescending(each => each.Violation / Math.Sqrt(each.Parts.Length));
        var single = binding.Where(cut => cut is { Rank: 0, IsPermanent: false, CostUnit: double.PositiveInfinity })
            .TakeWhile(_ => meter.Spent < limit)
            .Select(sums.Round).OfType<(RoundedSumDefinition Definition, LevelCut[] Parts)>();
        var chosen = halves.Select(each => (each.Definition, each.Parts)).Take(most).Concat(single.Take(most));
        return Keep(chosen.Select(each => Make(each.Definition, RoundedSums.Build(problem, each.Definition, each.Parts))));
    }

    /// <summary>Metric inequalities of the scenarios that the fractional point fails, for about this much work.</summary>
    public List<LevelCut> Metrics(double work, int most)
    {
        var limit = meter.Spent + work;
        var capacities = Array.ConvertAll(point.Capacities, capacity => capacity * (1 + Allowance));
        var found = new List<LevelCut>();
        foreach (var refutation in Failing(capacities))
        {
            found.AddRange(WithRounding(Build(PricesOf(refutation.Scenario, refutation.Prices, withCosts: false))));
            if (found.Count >= most || meter.Spent >= limit)
                break;
        }

        return found;
    }

    /// <summary>
    /// Routes whole levels in every scenario. Returns null if they fit, and otherwise cuts that remove them. There are none
    /// only if not even exact arithmetic shows a shortfall.
    /// </summary>
    public List<LevelCut>? Refute(int[] levels)
    {
        foreach (var refutation in Failing(CapacitiesOf(levels)))
        {
            var metric = PricesOf(refutation.Scenario, refutation.Prices, withCosts: false);
            if (WithRounding(Build(metric)) is { Count: > 0 } cuts)
                return cuts;

            // The shortfall is too slight for floating point. Links without a price probably have no part in it.
            int[] raised = [.. levels.Select((level, link) => metric.Lengths[2 * link] + metric.Lengths[2 * link + 1] > 0
                ? level
                : model.Stairs[link].Top)];
            return Keep([Build(new ShortfallDefinition(refutation.Scenario, raised))
                ?? Build(new ShortfallDefinition(refutation.Scenario, levels))]);
        }

        return null;
    }

    /// <summary>
    /// A cut on the cost of flow within these capacities, if the point pays more than <paramref name="tolerance"/> too
    /// little.
    /// </summary>
    public List<LevelCut> FlowCost(double[] capacities, double tolerance)
    {
        if (!problem.HasFlowCosts)
            return [];
        var before = router.Work;
        var fits = router.PriceFlow(capacities, meter.Cancellation, out var duals);
        meter.Add(router.Work - before);
        var prices = PricesOf(0, duals, withCosts: fits);
        for (var arc = 0; fits && arc < 2 * capacities.Length; arc++)
            prices.Lengths[arc] = capacities[arc >> 1] > 0 ? prices.Lengths[arc] : double.PositiveInfinity;
        var cut = meter.IsCancelled ? null : Build(prices);
        return cut is not null && cut.Violation(point) * cut.CostUnit > tolerance ? Keep([cut]) : [];
    }

    /// <summary>The like from the ascent's potentials, which is stronger and far slower.</summary>
    public List<LevelCut> FlowCostByAscent(Domain domain, IEnumerable<LevelCut> binding, double tolerance) =>
        potentials.Find(domain, binding) is { } definition && Build(definition) is { } cut
            && cut.Violation(point) * cut.CostUnit > tolerance
            ? Keep([cut])
            : [];

    public double[] CapacitiesOf(int[] levels) => [.. model.Stairs.Select((stairs, link) => stairs.Capacity(levels[link]))];

    public void Dispose() => potentials.Dispose();

    private IEnumerable<Refutation> Failing(double[] capacities)
    {
        using var failing = router.Refute(capacities, meter.Cancellation).GetEnumerator();
        while (true)
        {
            var before = router.Work;
            var found = failing.MoveNext();
            meter.Add(router.Work - before);
            if (!found || meter.IsCancelled)
                yield break;
            yield return failing.Current;
        }
    }

    private static MetricDefinition PricesOf(int scenario, RoutingPrices prices, bool withCosts)
    {
        var (arcs, limits) = prices;
        return new MetricDefinition(
            scenario, arcs, [.. limits.Select(limit => new ExtraLength(limit.Commodity, limit.Arc, limit.Price))], withCosts);
    }

    private List<LevelCut> WithRounding(LevelCut? cut) => cut is not null && sums.Round(cut) is var (definition, parts)
        ? Keep([cut, Make(definition, RoundedSums.Build(problem, definition, parts))])
        : Keep([cut]);

    private LevelCut? Make(CutDefinition definition, Inequality? inequality)
    {
        var cut = inequality is null ? null : LevelCut.Of(problem, definition, inequality, Pool.FlowUnit);
        meter.Add(5 + 0.02 * (problem.Commodities.Length + problem.Links.Length) + 0.01 * (cut?.Size ?? 0));
        return cut;
    }

    /// <summary>Pools the cuts that the point violates, and returns them.</summary>
    private List<LevelCut> Keep(IEnumerable<LevelCut?> cuts)
    {
        List<LevelCut> violated = [.. cuts.OfType<LevelCut>().Where(cut => cut.Violation(point) > 2 * Pool.ToleranceOf(cut))];
        violated.ForEach(Pool.Add);
        return violated;
    }

    private Inequality? Shortfall(ShortfallDefinition definition)
    {
        var (scenario, levels) = definition;
        var exact = new ExactRouter(problem, scenario, CapacityOffer.Fixed(CapacitiesOf(levels)), ToleranceUse.Covering, work =>
        {
            meter.Add(work);
            return !meter.IsCancelled;
        }, withCosts: false);
        if (!exact.TrySolve(out var routing) || routing is not null)
            return null;
        var working = Enumerable.Range(0, levels.Length).Except(problem.Scenarios[scenario].FailedLinks);
        return new Inequality(
            [.. working.Select(link => (link, (Func<int, double>)(level => level > levels[link] ? 1 : 0)))], 1, 0);
    }
}
