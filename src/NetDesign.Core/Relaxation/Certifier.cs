using System.Runtime.InteropServices;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation;

/// <summary>
/// The source of every floating-point bound that prunes, fixes or is reported. For any potentials p and cut prices m >= 0,
/// <code>
/// value(link, level) = cost(level) - rebate(level) - most gain within capacity(level)
/// bound = constant + sum of supply * p + sum of m * right side + sum over links of the least allowed value
/// </code>
/// is a lower bound on all designs in a domain. So a stalled ascent or an inexact LP can weaken a bound, never falsify it.
/// </summary>
/// <remarks>
/// The checker's tolerance is covered by counting only <see cref="Tolerances.Delivered"/> of each supply. Rounding is covered
/// step by step, where u is the error of one operation, m the number of priced cuts and n the number of flows:
/// <list type="number">
/// <item>A unit's gain g = p(tail) - p(head) - cost + rebates is built in m + 3 operations. Where it is not negative, no
/// intermediate result exceeds g + cost + the rebates' sizes, so the error is at most (m + 3) u times that sum.</item>
/// <item>A level's value is built in m + 2 operations, and errs by at most (m + 2) u times cost + gain + the rebates' sizes.</item>
/// <item>The parts of these errors that go with a rebate are covered in <see cref="CutPrices"/>, which enlarges each rebate.</item>
/// <item>The parts that go with a gain are covered by enlarging each knapsack's gain. That also covers the knapsack itself: it
/// sums at most 2n gains, and an error of 2n u in the volume filled is worth no more, since the last bid is the worst.</item>
/// <item>The parts that go with a cost make the bound that of an instance whose costs are higher by (m + 3) u of themselves.
/// No cost is negative, so no design's cost changes by a larger share, and the bound is lowered by that share.</item>
/// <item>The terms of the bound are summed precisely. Each is off by at most 4 u of its size, which is subtracted.</item>
/// </list>
/// No allowance grows with a potential or a gain that the bound does not use, so a very dear link costs no precision.
/// <see cref="FarLevels"/> has the argument for the levels of a wide range that are not valued one by one.
/// </remarks>
internal sealed class Certifier(FlowModel model, WorkMeter meter)
{
    private readonly ILinkPricer pricer = model.Groups is { } groups
        ? new OrientedLinkPricer(model, groups)
        : new LinkPricer(model);

    // For all links, the runs of levels: where each starts, and a lower bound on its values. Most runs are single levels.
    private readonly List<int> starts = [];
    private readonly List<double> values = [];
    private readonly LinkValues[] links = new LinkValues[model.Links.Length];
    private readonly double costRounding = model.Problem.CostRounding;
    private double costWeight;

    // The factor of step 4 above.
    private double gainFactor;

    /// <summary>The certificate whose values the tables hold.</summary>
    public Certificate? Latest { get; private set; }

    /// <summary>
    /// With a <paramref name="costWeight"/> of 0 all costs vanish, and a positive bound proves infeasibility.
    /// </summary>
    public Certificate Certify(Domain domain, double[] potentials, CutPrices cuts, double costWeight = 1)
    {
        this.costWeight = costWeight;
        starts.Clear();
        values.Clear();

        // Any finite potentials give a bound, but a NaN would silently hide an arc's gain.
        foreach (ref var potential in potentials.AsSpan())
        {
            if (!double.IsFinite(potential))
                potential = 0;
        }

        gainFactor = 1 + 2 * cuts.Rounding + (4 * model.Flows.Length + 8) * Tolerances.Roundoff;
        var costFactor = 1 - cuts.Rounding - costRounding;
        var (sum, magnitude) = (default(PreciseSum), 0.0);
        Add(costWeight * model.Problem.ConstantCost);
        Add(cuts.RightSide);
        foreach (var (origin, sink, amount) in model.Supplies)
            Add(Tolerances.Delivered * amount * (potentials[origin] - potentials[sink]));
        for (var link = 0; link < links.Length; link++)
        {
            links[link] = Price(link, domain, potentials, cuts);
            Add(links[link].Least);
        }

        meter.Add(0.004 * values.Count);
        var bound = sum.Value - 8 * Tolerances.Roundoff * magnitude;
        bound = Math.Min(bound, bound * costFactor);
        return Latest = new Certificate(this, double.IsFinite(bound) ? bound : double.NegativeInfinity, costFactor);

        void Add(double term)
        {
            sum.Add(term);
            magnitude += Math.Abs(term);
        }
    }

    public ref readonly LinkValues ValuesOf(int link) => ref links[link];

    /// <summary>The run that holds a level, and a lower bound on its values.</summary>
    public (int First, int Last, double Value) RunOf(int link, int level)
    {
        ref var known = ref links[link];
        if (level > known.Last)
            return (level, level, costWeight * model.Stairs[link].Cost(level) - known.GainBeyond);
        var (run, end) = (known.Offset + level - known.First, known.Offset + known.Runs);
        if (run >= end || starts[run] != level)
            run = starts.BinarySearch(known.Offset, known.Runs, level, null) is var found && found >= 0 ? found : ~found - 1;
        return (starts[run], run + 1 < end ? starts[run + 1] - 1 : known.Last, values[run]);
    }

    private LinkValues Price(int link, Domain domain, double[] potentials, CutPrices cuts)
    {
        var stairs = model.Stairs[link];
        var (first, highest, offset) = (domain.Lowest(link), domain.Highest(link), values.Count);
        var (rebated, steady) = (cuts.Touch(link), cuts.SteadyFrom(link));
        var (fullGain, wanted) = (0.0, 0.0);
        if (stairs.Capacity(highest) > 0)
        {
            pricer.Load(link, domain, potentials, cuts, costWeight);
            (fullGain, wanted) = (gainFactor * pricer.FullGain, pricer.WantedCapacity);
            meter.Add(pricer.Work);
        }

        var far = LevelOutline.FarCorners(stairs, first, highest, cuts.LastTabled(link));
        var (last, nearEnd) = (first, far is null ? highest : stairs.Hull[far.Value.First]);
        bool isSaturated;
        for (; ; last++)
        {
            var (cost, capacity) = (costWeight * stairs.Cost(last), stairs.Capacity(last));

            // A level that loses to the first even with unlimited capacity needs no knapsack, nor does any above it.
            var settled = capacity >= wanted || (!rebated && last > first && cost - fullGain > values[offset]);
            starts.Add(last);
            values.Add(cost - (settled ? fullGain : gainFactor * pricer.GainAt(capacity)));
            if ((isSaturated = settled && last >= steady && domain.Allows(link, last)) || last == nearEnd)
                break;
        }

        if (rebated)
            cuts.RebateLevels(link, first, CollectionsMarshal.AsSpan(values)[offset..]);

        // Above a saturated level, all have the full gain and its rebate.
        var (beyond, nearLast, exact) = (-fullGain, last, (First: 0, Last: -1));
        if (far is { } corners && !isSaturated)
        {
            exact = new FarLevels(stairs, link, pricer, cuts, costWeight, gainFactor).AddRuns(corners, last = highest, starts, values);
            meter.Add(10 + 3 * cuts.TermsOn(link));
        }
        else if (rebated && last < highest)
        {
            cuts.RebateLevels(link, last, new Span<double>(ref beyond));
        }

        meter.Add(0.0005 * (values.Count - offset) * cuts.TermsOn(link));
        var (best, least) = (offset, values[offset]);
        for (var run = offset + 1; run < values.Count; run++)
        {
            var isExact = starts[run] <= nearLast || (starts[run] >= exact.First && starts[run] <= exact.Last);
            if (isExact && !domain.Allows(link, starts[run]))
                values[run] = double.PositiveInfinity;
            if (isExact && values[run] < values[best])
                best = run;
            least = Math.Min(least, values[run]);
        }

        return new LinkValues(offset, values.Count - offset, first, last, starts[best], least, -beyond);
    }
}
