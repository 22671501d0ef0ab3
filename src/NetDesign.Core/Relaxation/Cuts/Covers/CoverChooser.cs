using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Given the links across one cut, chooses the divisor, anchors and switches of a deep cover inequality. It sees each link as a
/// mix of two levels, which is exact for a link that is either open or closed.
/// </summary>
internal sealed class CoverChooser
{
    private const int MostDivisors = 6;

    /// <summary>A link with a share of its upper level this near 0 or 1 offers no divisor.</summary>
    private const double Whole = 0.03;

    /// <summary>What a term on flows adds to the squared length of a cut's normal, in modules.</summary>
    private const double FlowWeight = 0.3;

    /// <summary>The share of a divisor by which a flow term must win, because the point's flows are inexact.</summary>
    private const double FlowDoubt = 0.01;

    private readonly List<Crossing> crossings = [];
    private readonly List<double> divisors = [];
    private double demand, usable;
    private int unused;

    public double Divisor { get; private set; }

    /// <summary>The terms worked out since <see cref="Begin"/>.</summary>
    public int Steps { get; private set; }

    /// <summary>Starts a cut that this demand must cross, in flows that carry <paramref name="amount"/> in all.</summary>
    public void Begin(double crossingDemand, double amount)
    {
        (demand, usable, unused, Steps) = (crossingDemand, amount, 0, 0);
        crossings.Clear();
    }

    public void Add(int link, bool along, in TwoLevels levels, double flow)
    {
        if (levels.HighCapacity == 0)
            unused += along ? 1 : 0;
        else if (along || flow > 0)
        {
            var (low, high) = (Math.Min(usable, levels.LowCapacity), Math.Min(usable, levels.HighCapacity));
            crossings.Add(new Crossing(link, along, levels.Low, levels.High, low, high, levels.Share, flow)
            {
                IsHigh = high > low && flow > 0.5 * (low + high),
            });
        }
    }

    /// <summary>The depth of the best inequality found: its violation over the length of its normal, in modules.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Choose()
    {
        var links = CollectionsMarshal.AsSpan(crossings);
        divisors.Clear();
        foreach (ref var link in links)
        {
            var step = link.High - link.Low;
            if (step > 0 && link.Share is > Whole and < 1 - Whole && divisors.Count < MostDivisors && !divisors.Contains(step))
                divisors.Add(step);
        }

        if (divisors.Count == 0)
            return double.NegativeInfinity;
        (var best, Divisor) = (double.NegativeInfinity, divisors[0]);
        TryDivisors();
        var before = best;
        foreach (ref var link in links)
        {
            if (link.High == link.Low || link.Share <= Whole)
                continue;
            link.IsHigh = !link.IsHigh;
            if (Depth(Divisor) is var depth && depth > best + 1e-9)
                best = depth;
            else
                link.IsHigh = !link.IsHigh;
        }

        if (best > before)
            TryDivisors();
        return best;

        void TryDivisors()
        {
            foreach (var divisor in divisors)
            {
                if (Depth(divisor) is var depth && depth > best)
                    (best, Divisor) = (depth, divisor);
            }
        }
    }

    /// <summary>The choices behind the last depth.</summary>
    public CoverLink[] Links()
    {
        Depth(Divisor);
        var links = crossings.Select(link =>
            new CoverLink(link.Link, link.IsHigh ? link.HighLevel : link.LowLevel, link.Switched));
        return [.. links.Where(link => link.Anchor > 0 || link.Switched).OrderBy(link => link.Link)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Depth(double divisor)
    {
        var links = CollectionsMarshal.AsSpan(crossings);
        Steps += links.Length + 2;
        var needed = demand;
        foreach (ref var link in links)
            needed -= (link.Along ? 1 : -1) * (link.IsHigh ? link.High : link.Low);
        var (inverse, doubt) = (1 / divisor, FlowDoubt * divisor);
        var remainder = needed - Math.Floor(needed * inverse) * divisor;
        if (remainder < 0.01 * divisor || remainder > 0.99 * divisor)
            return double.NegativeInfinity;

        // An unused link has a term too, which lengthens the normal about as much as one on flows.
        var (violation, length) = (Round(needed), FlowWeight * unused * remainder * remainder);
        foreach (ref var link in links)
        {
            // Rounding changes only the part of the link that is not at its anchor.
            var (step, away) = link.IsHigh ? (link.Low - link.High, 1 - link.Share) : (link.High - link.Low, link.Share);
            var rounded = Round(link.Along ? step : -step);
            var isFree = !link.IsHigh && link.Low == 0;
            if (link.Along)
            {
                link.Switched = isFree && link.Flow + doubt < away * rounded;
                violation -= link.Switched ? link.Flow + doubt : away * rounded;
            }
            else
            {
                var term = away * rounded + link.Low + link.Share * (link.High - link.Low) - link.Flow + doubt;
                link.Switched = !isFree || term < 0;
                violation -= link.Switched ? term : 0;
            }

            length += link.Switched ? FlowWeight * divisor * divisor : link.Along ? rounded * rounded : 0;
        }

        return length > 0 ? violation / Math.Sqrt(length) : double.NegativeInfinity;

        double Round(double value)
        {
            var whole = Math.Floor(value * inverse);
            return remainder * whole + double.MinNative(remainder, value - whole * divisor);
        }
    }

    private record struct Crossing(
        int Link, bool Along, int LowLevel, int HighLevel, double Low, double High, double Share, double Flow)
    {
        public bool IsHigh { get; set; }

        public bool Switched { get; set; }
    }
}

/// <summary>Two neighbouring levels of a link, and the share of the higher that gives the link's mean capacity.</summary>
internal readonly record struct TwoLevels(int Low, int High, double LowCapacity, double HighCapacity, double Share)
{
    public static TwoLevels Around(Staircase stairs, double capacity)
    {
        var high = Math.Min(stairs.Top, stairs.LevelFor(capacity));
        var low = Math.Max(0, high - 1);
        var (least, most) = (stairs.Capacity(low), stairs.Capacity(high));
        return new TwoLevels(low, high, least, most, most > least ? Math.Clamp((capacity - least) / (most - least), 0, 1) : 1);
    }
}
