using NetDesign.Relaxation.Cuts;

namespace NetDesign.Relaxation;

/// <summary>
/// Bounds the values of a link's levels from a corner of its <see cref="CostHull"/> upwards, in about a hundred steps however
/// many they are. The levels beside the best corner are valued one by one, and the others in runs that double in length.
/// </summary>
/// <remarks>
/// At a corner, let h = cost - gain - the ceiling of the rebates. The hull is convex in the capacity, and the gain and the
/// ceilings are concave, so h extends to a convex function that no level's value is below. Such a function stays above the line
/// through two of its points, outside those points. Each run is bounded by the line through the best corner and the corner
/// where the run begins. That holds whichever corner is taken for the best; a wrong one only weakens the bound.
/// </remarks>
/// <param name="Stairs">The link's levels.</param>
/// <param name="Link">Its number.</param>
/// <param name="Pricer">It has loaded the link.</param>
/// <param name="Cuts">Only terms with a ceiling still change on these levels.</param>
/// <param name="CostWeight">The factor on costs.</param>
/// <param name="GainFactor">The factor on gains, which exceeds 1 by more than their relative error.</param>
internal readonly record struct FarLevels(
    Staircase Stairs, int Link, ILinkPricer Pricer, CutPrices Cuts, double CostWeight, double GainFactor)
{
    /// <summary>
    /// Adds the runs of the levels above the first of the <paramref name="corners"/>, up to <paramref name="highest"/>, in
    /// rising order. Returns the levels among them whose values are exact.
    /// </summary>
    public (int First, int Last) AddRuns((int First, int Last) corners, int highest, List<int> starts, List<double> values)
    {
        var (hull, best) = (Stairs.Hull, BestCorner(corners.First, corners.Last));
        var centre = Probe(hull[best]);
        var (first, last) = (hull[Math.Max(corners.First, best - 1)] + 1, best < corners.Last ? hull[best + 1] - 1 : highest);

        // The runs below are found downwards. Each ends at its corner.
        var lowestRun = starts.Count;
        for (var reach = 1; best - reach > corners.First; reach *= 2)
        {
            var far = hull[Math.Max(corners.First, best - 2 * reach)];
            starts.Insert(lowestRun, far + 1);
            values.Insert(lowestRun, Bound(centre, Probe(hull[best - reach]), Probe(far)));
        }

        for (var level = first; level <= last; level++)
        {
            var value = CostWeight * Stairs.Cost(level) - GainFactor * Pricer.GainAt(Stairs.Capacity(level));
            if (Cuts.Touch(Link))
                Cuts.RebateLevels(Link, level, new Span<double>(ref value));
            starts.Add(level);
            values.Add(value);
        }

        for (var reach = 1; reach <= corners.Last - best; reach *= 2)
        {
            var far = 2 * reach <= corners.Last - best ? hull[best + 2 * reach] : highest;
            starts.Add(hull[best + reach]);
            values.Add(Bound(centre, Probe(hull[best + reach]), Probe(far)));
        }

        return (first, last);
    }

    /// <summary>It compares corners that lie far apart, since the values of neighbours may differ by less than rounding.</summary>
    private int BestCorner(int low, int high)
    {
        while (low < high)
        {
            var part = 3 * (long)(high - low) / 8;
            var (left, right) = (low + (int)part, high - (int)part);
            (low, high) = Probe(Stairs.Hull[left]).Value <= Probe(Stairs.Hull[right]).Value ? (low, right - 1) : (left + 1, high);
        }

        return low;
    }

    /// <summary>The least value of the levels from <paramref name="near"/> to <paramref name="far"/>.</summary>
    private double Bound(Point centre, Point near, Point far)
    {
        // A rounded capacity moves a corner sideways, which is as if its cost were off by that much at the hull's slope.
        var (width, length) = (Math.Abs(near.Capacity - centre.Capacity), Math.Abs(far.Capacity - near.Capacity));
        var sideways = Math.Abs(near.Cost - centre.Cost) / width * Math.Max(centre.Capacity, far.Capacity);
        var error = (Stairs.Hull.Blur + 2 * (GainFactor - 1)) * Math.Max(centre.Size, Math.Max(near.Size, far.Size))
            + 8 * Tolerances.Roundoff * sideways;
        var bound = near.Value - 2 * error + Math.Min(0, near.Value - centre.Value - 2 * error) * (length / width);
        return double.IsNaN(bound) ? double.NegativeInfinity : bound;
    }

    private Point Probe(int level)
    {
        var (capacity, cost) = (Stairs.Capacity(level), CostWeight * Stairs.Cost(level));
        var (gain, (rebate, rebateSize)) = (GainFactor * Pricer.GainAt(capacity), Cuts.CeilingAt(Link, level));
        return new Point(capacity, cost, cost - gain - rebate, cost + gain + rebateSize);
    }

    /// <summary>The function h at a level, and the size of the terms that it was summed from.</summary>
    private readonly record struct Point(double Capacity, double Cost, double Value, double Size);
}
