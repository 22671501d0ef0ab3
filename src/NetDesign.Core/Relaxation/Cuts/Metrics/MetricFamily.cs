using NetDesign.Jobs;
using NetDesign.Routing;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// The cuts that come from routing a scenario. With the gains of <see cref="RouteLengths"/>, every routing has
/// <code>flow cost + sum over links of the most gain within capacity(level) >= sum of amount * distance</code>
/// Without costs this is a metric inequality. Where a scenario fails by too little for that, exact arithmetic shows that some
/// link needs a higher level.
/// </summary>
internal sealed class MetricFamily(CutSeparator separator) : ICutFamily
{
    /// <summary>Exact arithmetic is given up after this much work, and the node is then left to branching.</summary>
    private const double MostExactWork = 1e6;

    private readonly Problem problem = separator.Model.Problem;
    private readonly WorkMeter meter = separator.Meter;

    public CutKinds Kinds => CutKinds.Routed | CutKinds.FlowCost;

    public Cut? Build(CutDefinition definition) => definition switch
    {
        MetricDefinition metric => Metric(metric),
        ShortfallDefinition shortfall => Shortfall(shortfall),
        _ => null,
    };

    public IEnumerable<Cut> Find(CutRequest request)
    {
        var (capacities, whole) = CapacitiesToRoute(separator, request);
        return request.Kinds.HasFlag(CutKinds.Routed) ? Refute(capacities, whole, request)
            : problem.HasFlowCosts ? PriceFlow(capacities)
            : [];
    }

    /// <summary>A fractional point is routed with a little more capacity, so that the router does not toil over a tie.</summary>
    public static (double[] Capacities, int[]? Whole) CapacitiesToRoute(CutSeparator separator, CutRequest request)
    {
        var (whole, allowance) = (separator.Point.WholeLevels(), request.Kinds.HasFlag(CutKinds.Routed) ? 1e-4 : 1e-6);
        var capacities = whole is null
            ? Array.ConvertAll(separator.Point.Capacities, capacity => capacity * (1 + allowance))
            : separator.Model.Problem.CapacitiesOf(whole);
        return (capacities, whole);
    }

    /// <summary>Whether exact arithmetic shows, within its limit on work, that a scenario does not fit.</summary>
    public static bool FailsExactly(Problem problem, int scenario, double[] capacities, WorkMeter meter)
    {
        var limit = meter.Spent + MostExactWork;
        var exact = new ExactRouter(problem, scenario, CapacityOffer.Fixed(capacities), ToleranceUse.Covering, MayGoOn, withCosts: false);
        return exact.TrySolve(out var routing) && routing is null;

        bool MayGoOn(double work)
        {
            meter.Add(work);
            return !meter.IsCancelled && meter.Spent < limit;
        }
    }

    public static MetricDefinition Define(int scenario, RoutingPrices prices, bool withCosts)
    {
        var (arcs, limits) = prices;
        return new(scenario, arcs, [.. limits.Select(limit => new ExtraLength(limit.Commodity, limit.Arc, limit.Price))], withCosts);
    }

    /// <summary>The inequalities of the scenarios that do not fit, each also rounded. Whole levels are routed until one fails.</summary>
    private IEnumerable<Cut> Refute(double[] capacities, int[]? whole, CutRequest request)
    {
        var (limit, mostWork) = (meter.Spent + request.Work, whole is null ? request.Work : double.PositiveInfinity);
        using var refutations = separator.Router!.Refute(capacities, meter.Cancellation, mostWork).GetEnumerator();
        while (Charged(refutations.MoveNext) && !meter.IsCancelled)
        {
            var (scenario, prices, _) = refutations.Current;
            var metric = Define(scenario, prices, withCosts: false);
            var cut = separator.Build(metric);
            Cut[] cuts = [cut, .. RoundedSums.Round(separator, cut)];
            if (whole is not null && !cuts.Any(each => separator.IsWanted(each, request)))
            {
                // The shortfall is too slight for floating point. Links without a price probably have no part in it.
                int[] raised = [.. problem.Staircases.Select(
                    (stairs, link) => metric.Lengths[2 * link] + metric.Lengths[2 * link + 1] > 0 ? whole[link] : stairs.Top)];
                cuts = [Shortfall(new(scenario, raised)) is { RightSide: > 0 } wide ? wide : Shortfall(new(scenario, whole))];
            }

            foreach (var each in cuts)
                yield return each;
            if (meter.Spent >= limit)
                break;
        }
    }

    /// <summary>A cut on the cost of flow within these capacities, or a metric inequality if the first scenario does not fit.</summary>
    private Cut[] PriceFlow(double[] capacities)
    {
        RoutingPrices prices = null!;
        var fits = Charged(() => separator.Router!.PriceFlow(capacities, meter.Cancellation, out prices));
        var metric = Define(0, prices, withCosts: fits);
        for (var arc = 0; fits && arc < 2 * capacities.Length; arc++)
            metric.Lengths[arc] = capacities[arc >> 1] > 0 ? metric.Lengths[arc] : double.PositiveInfinity;
        return meter.IsCancelled ? [] : [separator.Build(metric)];
    }

    private bool Charged(Func<bool> routing)
    {
        var before = separator.Router!.Work;
        var result = routing();
        meter.Add(separator.Router.Work - before);
        return result;
    }

    private Cut Metric(MetricDefinition definition)
    {
        if (definition.WithCosts && definition.Scenario != 0)
            return Cut.Trivial(definition);
        var (flows, travel, channels) = RouteLengths.Measure(problem, definition, meter);
        var terms = new List<(int, Func<int, double>)>();
        var rightSide = travel - (definition.WithCosts ? separator.LeastFlowCost : 0);
        for (var link = 0; link < flows.Links.Length; link++)
        {
            var (forth, back) = (channels[2 * link], channels[2 * link + 1]);
            if (link >= problem.Links.Length)
                rightSide -= forth.GainAt(flows.TopCapacities[link]);
            else if (forth.Full + back.Full > 0 && problem.Staircases[link] is var stairs)
                terms.Add((link, level => forth.GainAt(stairs.Capacity(level)) + back.GainAt(stairs.Capacity(level))));
        }

        return new Inequality(terms, rightSide, travel) { HasFlowCost = definition.WithCosts, Shape = TermShape.Concave }
            .ToCut(problem, definition);
    }

    private Cut Shortfall(ShortfallDefinition definition)
    {
        var (scenario, levels) = definition;
        if (!FailsExactly(problem, scenario, problem.CapacitiesOf(levels), meter))
            return Cut.Trivial(definition);
        var terms = Enumerable.Range(0, levels.Length).Except(problem.Scenarios[scenario].FailedLinks)
            .Select(link => (link, (Func<int, double>)(level => level > levels[link] ? 1 : 0)));
        return new Inequality([.. terms], 1, 0) { Shape = TermShape.OneStep }.ToCut(problem, definition);
    }
}
