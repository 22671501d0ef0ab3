using NetDesign.Jobs;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The cuts of <see cref="MetricFamily"/> for a problem with periods. Each period is routed on the sums of its purchases. A link's
/// gain is then bounded by a line in its capacity, so that each purchase can have a term of its own.
/// </summary>
internal sealed class PeriodMetricFamily(CutSeparator separator) : ICutFamily
{
    private readonly Problem problem = separator.Model.Problem;
    private readonly PeriodProblems periods = separator.Model.Problem.Periods!;
    private readonly WorkMeter meter = separator.Meter;

    public CutKinds Kinds => CutKinds.Routed | CutKinds.FlowCost;

    private Purchases Purchases => periods.Purchases;

    private PeriodRouter Router => separator.Router!.Periods!;

    public Cut? Build(CutDefinition definition) => definition switch
    {
        PeriodCutDefinition { Cut: MetricDefinition { WithCosts: false } metric } own => Metric(own, [(own.Period, 1, metric)]),
        PeriodCutDefinition { Cut: ShortfallDefinition shortfall } own => Shortfall(own.Period, shortfall),
        PeriodFlowDefinition own when own.Periods.Length == periods.Count && own.Periods.All(each => each is { WithCosts: true, Scenario: 0 }) =>
            Metric(own, [.. own.Periods.Select((metric, period) => (period, periods.Timeline.Discounts[period], metric))]),
        _ => null,
    };

    public IEnumerable<Cut> Find(CutRequest request)
    {
        var (capacities, whole) = MetricFamily.CapacitiesToRoute(separator, request);
        return request.Kinds.HasFlag(CutKinds.Routed) ? Refute(capacities, whole, request)
            : problem.HasFlowCosts ? PriceFlow(capacities)
            : [];
    }

    private IEnumerable<Cut> Refute(double[] capacities, int[]? whole, CutRequest request)
    {
        var limit = meter.Spent + request.Work;
        using var refutations = Router.Refute(capacities, meter.Cancellation, whole is null ? request.Work : double.PositiveInfinity).GetEnumerator();
        while (Charged(refutations.MoveNext) && !meter.IsCancelled)
        {
            var (period, scenario) = Router.PlaceOf(refutations.Current);
            var metric = MetricFamily.Define(scenario, refutations.Current.Prices, withCosts: false);
            var cut = separator.Build(new PeriodCutDefinition(period, metric));
            Cut[] cuts = [cut, .. RoundedSums.Round(separator, cut)];
            if (whole is not null && !cuts.Any(each => separator.IsWanted(each, request)))
            {
                // The shortfall is too slight for floating point. Links without a price probably have no part in it.
                int[] raised = [.. Purchases.All.Select((slot, purchase) =>
                    metric.Lengths[2 * slot.Link] + metric.Lengths[2 * slot.Link + 1] > 0 ? whole[purchase] : problem.Staircases[purchase].Top)];
                cuts = [Shortfall(period, new(scenario, raised)) is { RightSide: > 0 } wide ? wide : Shortfall(period, new(scenario, whole))];
            }

            foreach (var each in cuts)
                yield return each;
            if (meter.Spent >= limit)
                break;
        }
    }

    /// <summary>A cut on the cost of all flow, or a metric inequality of the first period that does not fit.</summary>
    private Cut[] PriceFlow(double[] bought)
    {
        var metrics = new MetricDefinition[periods.Count];
        for (var period = 0; period < metrics.Length; period++)
        {
            var (capacities, router, prices) = (Purchases.CapacitiesIn(period, bought), Router.Routers[period], (RoutingPrices)null!);
            var fits = Charged(() => router.PriceFlow(capacities, meter.Cancellation, out prices));
            if (meter.IsCancelled)
                return [];
            var metric = metrics[period] = MetricFamily.Define(0, prices, withCosts: fits);
            if (!fits)
                return [separator.Build(new PeriodCutDefinition(period, metric))];
            for (var arc = 0; arc < 2 * capacities.Length; arc++)
                metric.Lengths[arc] = capacities[arc >> 1] > 0 ? metric.Lengths[arc] : double.PositiveInfinity;
        }

        return [separator.Build(new PeriodFlowDefinition(metrics))];
    }

    private bool Charged(Func<bool> routing)
    {
        var before = Router.Work;
        var result = routing();
        meter.Add(Router.Work - before);
        return result;
    }

    /// <summary>The weighted sum of some periods' inequalities.</summary>
    private Cut Metric(CutDefinition definition, (int Period, double Weight, MetricDefinition Metric)[] parts)
    {
        var (hasCosts, links) = (definition is PeriodFlowDefinition, Purchases.ModulesOn.Length);
        var (rightSide, magnitude) = (hasCosts ? -separator.LeastFlowCost : 0, 0.0);
        var gains = new List<(double Rate, double Most)>?[Purchases.All.Length];
        foreach (var (period, weight, metric) in parts)
        {
            var (flows, travel, channels) = RouteLengths.Measure(periods.Routed[period], metric, meter);
            (rightSide, magnitude) = (rightSide + weight * travel, magnitude + weight * travel);
            foreach (var (arc, channel) in channels.Index().Where(each => each.Item.Full > 0))
            {
                var (constant, rate) = channel.Line;
                rightSide -= weight * (arc >> 1 < links ? constant : channel.GainAt(flows.TopCapacities[arc >> 1]));
                foreach (var purchase in arc >> 1 < links ? Purchases.Serving(arc >> 1, period) : [])
                    (gains[purchase] ??= []).Add((weight * rate, weight * channel.Full));
            }
        }

        var terms = gains.Index().Where(each => each.Item is not null).Select(each => (each.Index, Term(problem.Staircases[each.Index], [.. each.Item!])));
        return new Inequality([.. terms], rightSide, magnitude * periods.Count) { HasFlowCost = hasCosts, Shape = TermShape.Concave }
            .ToCut(problem, definition);

        static Func<int, double> Term(Staircase stairs, (double Rate, double Most)[] lines) => level =>
        {
            var (capacity, gain) = (stairs.Capacity(level), 0.0);
            foreach (var (rate, most) in lines)
                gain += Math.Min(most, rate * capacity);
            return gain;
        };
    }

    private Cut Shortfall(int period, ShortfallDefinition shortfall)
    {
        var ((scenario, levels), own, definition) = (shortfall, periods.Routed[period], new PeriodCutDefinition(period, shortfall));
        if (!MetricFamily.FailsExactly(own, scenario, Purchases.CapacitiesIn(period, problem.CapacitiesOf(levels)), meter))
            return Cut.Trivial(definition);
        var terms = Enumerable.Range(0, own.Links.Length).Except(own.Scenarios[scenario].FailedLinks).SelectMany(link => Purchases.Serving(link, period))
            .Select(purchase => (purchase, (Func<int, double>)(level => level > levels[purchase] ? 1 : 0)));
        return new Inequality([.. terms], 1, 0) { Shape = TermShape.OneStep }.ToCut(problem, definition);
    }
}
