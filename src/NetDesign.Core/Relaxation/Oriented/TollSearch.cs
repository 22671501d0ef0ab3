using System.Numerics;
using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation;

/// <summary>
/// Finds a link's best level with no sorting of bids, from a few <see cref="Response"/>s. Each one bounds the value of every
/// level from below, and a blend of them that fits a level bounds its value from above. The search asks for the response
/// to the tolls that best suit the most promising level, until the two kinds of bound meet.
/// </summary>
internal sealed class TollSearch(int mostResponses)
{
    private readonly Response[] responses = new Response[mostResponses];
    private readonly TwoChannelBlender twoChannels = new();

    // For the outline's places from the first on: their capacities, their costs, and the highest bound on each one's value so far.
    private double[] capacities = [], costs = [], values = [];
    private LevelOutline outline = null!;
    private int firstPlace, levels;
    private (double, double) bestTolls;
    private bool hasTwoChannels;

    // How far the next toll may stray while all responses lie on one side of the capacity.
    private double boldness;

    public ReadOnlySpan<Response> Responses => responses.AsSpan(0, Count);

    public int Count { get; private set; }

    /// <summary>The place with the least value that has been shown, or -1 if none beats the value to start from.</summary>
    public int Best { get; private set; }

    /// <summary>How far that value lies across the gap after the place, from 0 to 1.</summary>
    public double BestShare { get; private set; }

    /// <summary>The flows that reach that value.</summary>
    public Blend Blend { get; private set; }

    public double BestValue { get; private set; }

    /// <summary>No level has a lower value.</summary>
    public double LeastValue { get; private set; }

    /// <summary>The tolls to ask about next. After the search, those that suit the most promising level.</summary>
    public (double Toll, double BackToll) Tolls { get; private set; }

    /// <summary>
    /// Starts a search among <paramref name="count"/> places of an outline from <paramref name="first"/> on, all with some
    /// capacity, and the gaps between them. The caller fills the result with their costs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Begin(int channels, double valueToBeat, LevelOutline offered, int first, int count)
    {
        (hasTwoChannels, BestValue, Best, Count, outline, firstPlace, levels, boldness) =
            (channels == 2, valueToBeat, -1, 0, offered, first, count, 1);
        twoChannels.Reset();
        if (values.Length < count + FlowModel.RowAlignment)
            Grow();
        for (var place = 0; place < count; place++)
            capacities[place] = offered[first + place].Capacity;
        return costs.AsSpan(0, count);
    }

    /// <summary>Takes a response. Returns true if it wants the one to <see cref="Tolls"/> too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Learn(in Response response, double tolerance)
    {
        responses[Count++] = response;
        var leader = Tighten(response.Toll + response.BackToll, response.Surplus);
        var (least, share) = (leader < 0 ? BestValue : values[leader], 0.0);
        for (var place = Math.Max(0, outline.HeadCount - 1 - firstPlace); place < levels - 1; place++)
        {
            if (outline.HasGapAfter(firstPlace + place) && LeastInGap(place) is var inside && inside.Value < least)
                (leader, (least, share)) = (place, inside);
        }

        LeastValue = least;
        if (least >= BestValue - tolerance)
        {
            Tolls = Best < 0 ? (response.Toll, response.BackToll) : bestTolls;
            return false;
        }

        (double, double) next;
        var (capacity, cost) = share == 0
            ? (capacities[leader], costs[leader])
            : (double.Lerp(capacities[leader], capacities[leader + 1], share), double.Lerp(costs[leader], costs[leader + 1], share));
        var blend = hasTwoChannels ? twoChannels.Mix(Responses, capacity, out next) : Mix(capacity, out next);
        if (cost - blend.Gain < BestValue)
            (Best, BestShare, Blend, BestValue, bestTolls) = (firstPlace + leader, share, blend, cost - blend.Gain, next);
        var goesOn = least < BestValue - tolerance && Count < responses.Length;
        Tolls = goesOn || Best < 0 ? next : bestTolls;
        return goesOn;
    }

    /// <summary>
    /// Across a gap, each response bounds the value by a line. The highest of them is least where a falling one crosses a
    /// rising one, at the highest such crossing. The value is infinite if that lies outside the gap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, double Share) LeastInGap(int place)
    {
        var (width, rise) = (capacities[place + 1] - capacities[place], costs[place + 1] - costs[place]);
        var (value, share) = (double.NegativeInfinity, 0.0);
        foreach (ref readonly var falling in Responses)
        {
            var start = costs[place] - falling.MostGainAt(capacities[place]);
            var slope = rise - (falling.Toll + falling.BackToll) * width;
            if (slope >= 0)
                continue;
            foreach (ref readonly var rising in Responses)
            {
                var otherSlope = rise - (rising.Toll + rising.BackToll) * width;
                if (otherSlope < 0)
                    continue;
                var crossing = (start - costs[place] + rising.MostGainAt(capacities[place])) / (otherSlope - slope);
                if (start + slope * crossing > value)
                    (value, share) = (start + slope * crossing, crossing);
            }
        }

        return share is > 0 and < 1 ? (value, share) : (double.PositiveInfinity, 0);
    }

    private void Grow()
    {
        var size = 2 * (levels + FlowModel.RowAlignment);
        (capacities, costs, values) = (new double[size], new double[size], new double[size]);
    }

    /// <summary>
    /// Raises the levels' bounds by one response. Returns the place of the lowest, or -1 if none is below the best value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Tighten(double toll, double surplus)
    {
        ref double capacity = ref capacities[0], cost = ref costs[0], value = ref values[0];
        var (width, isFirst) = (Vector<double>.Count, Count == 1);
        if (isFirst)
            new Vector<double>(double.MaxValue).CopyTo(costs, levels);
        Vector<double> least = new(BestValue), leaders = new(-1), places = Vector<double>.Indices;
        for (nuint place = 0; place < (nuint)levels; place += (nuint)width, places += new Vector<double>(width))
        {
            var bound = Vector.LoadUnsafe(
                ref cost, place) - new Vector<double>(surplus) - toll * Vector.LoadUnsafe(ref capacity, place);
            bound = isFirst ? bound : Vector.MaxNative(bound, Vector.LoadUnsafe(ref value, place));
            bound.StoreUnsafe(ref value, place);
            leaders = Vector.ConditionalSelect(Vector.LessThan(bound, least), places, leaders);
            least = Vector.MinNative(bound, least);
        }

        var (lowest, leader) = (least[0], leaders[0]);
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            if (least[lane] < lowest)
                (lowest, leader) = (least[lane], leaders[lane]);
        }

        return leader < levels ? (int)leader : -1;
    }

    /// <summary>
    /// With one channel the best blend joins the two responses whose volumes enclose the capacity most closely.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Blend Mix(double capacity, out (double, double) next)
    {
        var (known, over, under) = (responses, -1, -1);
        for (var index = 0; index < Count; index++)
        {
            if (known[index].Volume > capacity)
                over = over < 0 || known[index].Toll > known[over].Toll ? index : over;
            else
                under = under < 0 || known[index].Toll < known[under].Toll ? index : under;
        }

        if (over < 0)
        {
            ref var roomy = ref known[under];
            var cut = (boldness *= 2) * (1.02 - roomy.Volume / capacity);
            next = (roomy.Surplus > 0 && cut < 1 ? roomy.Toll * (1 - cut) : 0, 0);
            return new Blend(roomy.Gain, under, 1);
        }

        ref var crowded = ref known[over];
        if (under < 0)
        {
            // Were the bids' gains spread evenly, a boldness of 2 would give the toll that just fills the capacity.
            var fitting = capacity / crowded.Volume;
            var rise = (boldness *= 2) * (1.02 - fitting) * crowded.Surplus / crowded.Volume;
            next = (crowded.Toll + rise, 0);
            return new Blend(fitting * crowded.Gain, over, fitting);
        }

        // The slope between the two is the toll at which the blend's gain is most in doubt.
        ref var spare = ref known[under];
        var (share, extra) = ((capacity - spare.Volume) / (crowded.Volume - spare.Volume), crowded.Gain - spare.Gain);
        var slope = double.MaxNative(crowded.Toll, double.MinNative(spare.Toll, extra / (crowded.Volume - spare.Volume)));
        next = (slope, 0);
        return new Blend(spare.Gain + share * extra, over, share, under, 1 - share);
    }
}
