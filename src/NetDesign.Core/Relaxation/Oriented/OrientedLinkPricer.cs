using System.Numerics;
using System.Runtime.CompilerServices;
using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation;

/// <summary>
/// The gain of one link under oriented linking, in double precision. Every <see cref="Response"/> bounds the gain at every
/// capacity, so the search for good tolls decides only how strong the bound is, never whether it holds.
/// </summary>
internal sealed class OrientedLinkPricer : ILinkPricer
{
    private const int MostResponses = 40;

    /// <summary>The search ends when it knows the best level's value to this share of the link's gain.</summary>
    private const double Precision = 1e-9;

    /// <summary>Twice the relative error of one operation.</summary>
    private const double Ulp = 2 * Tolerances.Roundoff;

    private readonly FlowModel model;
    private readonly TollSearch search = new(MostResponses);
    private readonly GroupLayout layout;
    private readonly Vector<double>[] amounts;
    private readonly Vector<double>[][] gains;
    private readonly double[] rebatedCosts;
    private readonly LevelOutline[] outlines;
    private bool sharesCapacity;
    private double tieGain;

    public OrientedLinkPricer(FlowModel model, FlowGroups groups)
    {
        (this.model, rebatedCosts) = (model, new double[model.Stride]);
        outlines = Array.ConvertAll(model.Stairs, stairs => new LevelOutline(stairs));
        layout = groups.LayOut(Vector<double>.Count);
        amounts = [.. layout.Amounts.Chunk(Vector<double>.Count).Select(lanes => new Vector<double>(lanes))];
        gains = [new Vector<double>[amounts.Length], new Vector<double>[amounts.Length]];
    }

    public double FullGain => search.Responses[0].MostGainAt(0) + tieGain;

    /// <summary>Ties take no capacity, but there must be some.</summary>
    public double WantedCapacity =>
        Math.Max(tieGain > 0 ? double.Epsilon : 0, Math.Max(search.Responses[0].Volume, search.Responses[0].BackVolume));

    public double Work => 0.1 + (search.Count + 2) * (0.05 + 0.0007 * layout.Amounts.Length);

    public void Load(int link, Domain domain, double[] potentials, CutPrices cuts, double costWeight)
    {
        sharesCapacity = model.ChannelsOf(link) == 1;
        for (var side = 0; side < 2; side++)
        {
            if (side < model.ArcsOf(link))
                LoadArc(2 * link + side, potentials, cuts, costWeight);
            else
                Array.Clear(gains[side]);
        }

        var (from, to) = (model.Tail(2 * link) * model.Stride, model.Head(2 * link) * model.Stride);
        tieGain = model.Ties.Gain(potentials.AsSpan(from + model.FirstTie), potentials.AsSpan(to + model.FirstTie));
        var free = Respond(0, 0);

        // The closed level stays out of the search, so that fixing learns what opening would really lose.
        var stairs = model.Stairs[link];
        var first = Math.Min(domain.Highest(link), domain.Lowest(link) + (stairs.Capacity(domain.Lowest(link)) > 0 ? 0 : 1));
        var enough = Math.Max(cuts.SteadyFrom(link), stairs.LevelFor(Math.Max(free.Volume, free.BackVolume)) + 1);
        var outline = outlines[link].Of(first, domain.Highest(link), cuts.LastTabled(link));
        var count = Math.Min(outline.Count, outline.PlaceUpTo(Math.Max(first, enough - 1)) + 2);
        var costs = search.Begin(model.ChannelsOf(link), double.MaxValue, outline, 0, count);
        for (var place = 0; place < count; place++)
            costs[place] = costWeight * outline[place].Cost;
        if (cuts.Touch(link))
        {
            cuts.RebateLevels(link, first, costs[..Math.Min(count, outline.HeadCount)]);
            for (var place = outline.HeadCount; place < count; place++)
                cuts.RebateLevels(link, outline[place].Level, costs.Slice(place, 1));
        }

        for (var response = free; search.Learn(response, Precision * free.Surplus);)
            response = Respond(search.Tolls.Toll, search.Tolls.BackToll);
    }

    public double GainAt(double capacity)
    {
        var least = double.PositiveInfinity;
        foreach (ref readonly var response in search.Responses)
            least = response.MostGainAt(capacity) is var gain && gain < least ? gain : least;
        return capacity > 0 ? least + tieGain : 0;
    }

    /// <summary>A unit's gain is rounded up by more than its three operations can have lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadArc(int arc, double[] potentials, CutPrices cuts, double costWeight)
    {
        Array.Fill(rebatedCosts, costWeight * model.UnitCosts[arc >> 1]);
        cuts.RebateFlows(arc, rebatedCosts);
        var (tail, head, own) = (model.Tail(arc) * model.Stride, model.Head(arc) * model.Stride, gains[arc & 1]);
        for (var vector = 0; vector < own.Length; vector++)
        {
            var flow = layout.FirstFlows[vector];
            var drop = new Vector<double>(potentials, tail + flow) - new Vector<double>(potentials, head + flow);
            var cost = new Vector<double>(rebatedCosts, flow);
            own[vector] = drop - cost + (Vector.Abs(drop) + Vector.Abs(cost)) * (2 * Ulp);
        }
    }

    /// <summary>
    /// The surplus is a sum of terms that are not negative, so a factor for their number covers its rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Response Respond(double toll, double backToll)
    {
        // Only tolls that are not negative give a bound. These tests also turn away one that is no number.
        toll = toll is > 0 and < double.MaxValue ? toll : 0;
        backToll = !sharesCapacity && backToll is > 0 and < double.MaxValue ? backToll : 0;
        Vector<double> forthToll = new(toll), reverseToll = new(sharesCapacity ? toll : backToll);
        Vector<double> forthTotal = default, backTotal = default, surplus = default, zero = default;
        var (vector, sizes, forthGains, backGains) = (0, amounts, gains[0], gains[1]);
        foreach (var end in layout.BlockEnds)
        {
            Vector<double> forthVolume = default, backVolume = default, forthSum = default, backSum = default;
            for (; vector < end; vector++)
            {
                Vector<double> forth = forthGains[vector] - forthToll, back = backGains[vector] - reverseToll;
                var goesForth = Vector.GreaterThan<double>(forth, zero) & sizes[vector];
                var goesBack = Vector.GreaterThan<double>(back, zero) & sizes[vector];
                (forthVolume, forthSum) = (forthVolume + goesForth, forthSum + goesForth * forth);
                (backVolume, backSum) = (backVolume + goesBack, backSum + goesBack * back);
            }

            var isForth = Vector.GreaterThan<double>(forthSum, backSum);
            forthTotal += isForth & forthVolume;
            backTotal += Vector.AndNot(backVolume, isForth);
            surplus += Vector.Max(forthSum, backSum);
        }

        var total = Vector.Sum(surplus) * (1 + (sizes.Length + 16) * Ulp);
        return sharesCapacity
            ? new Response(toll, 0, Vector.Sum(forthTotal + backTotal), 0, total)
            : new Response(toll, backToll, Vector.Sum(forthTotal), Vector.Sum(backTotal), total);
    }
}
