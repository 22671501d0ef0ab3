using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation;

/// <summary>
/// Some levels that stand for a range, however wide: all of those near its two ends, and between them the bends of the
/// <see cref="CostHull"/>. Where levels are left out, any capacity may be bought at the price of the straight line across the
/// gap. That understates their costs only by the rounding to whole modules, which matters little so far up.
/// </summary>
internal sealed class LevelOutline(Staircase stairs)
{
    /// <summary>This many levels at the start of a range are always taken one by one, and no fewer are worth leaving out.</summary>
    public const int NearLevels = 256;

    private (int First, int Last, int Steady) range = (-1, -1, -1);
    private (int Level, double Capacity, double Cost)[] places = [];

    public int Count { get; private set; }

    /// <summary>The places before the first gap, or all of them if there is none.</summary>
    public int HeadCount { get; private set; }

    public ref readonly (int Level, double Capacity, double Cost) this[int place] => ref places[place];

    /// <summary>
    /// The first and the last corner of the hull between which a range's levels need not be taken one by one, if those are
    /// many. Cuts' rebates may change freely up to the level <paramref name="steady"/>.
    /// </summary>
    public static (int First, int Last)? FarCorners(Staircase stairs, int first, int last, int steady)
    {
        var near = Math.Max(first + NearLevels, steady);
        if (last - NearLevels <= near)
            return null;
        var corners = (First: stairs.Hull.CornerUpTo(near) + 1, Last: stairs.Hull.CornerUpTo(last));
        return corners.Last - corners.First > 1 ? corners : null;
    }

    /// <summary>Outlines the levels from <paramref name="first"/> to <paramref name="last"/>, which may be none.</summary>
    public LevelOutline Of(int first, int last, int steady)
    {
        if (range == (first, last, steady))
            return this;
        (range, Count) = ((first, last, steady), 0);
        var (headEnd, footStart) = FarCorners(stairs, first, last, steady) is var (low, high)
            ? (stairs.Hull[low], stairs.Hull[high])
            : (last, last + 1);
        AddAll(first, headEnd);
        HeadCount = Count;
        foreach (var bend in headEnd < last ? stairs.Hull.Bends : [])
            AddAll(Math.Max(bend, headEnd + 1), Math.Min(bend, footStart - 1));
        AddAll(footStart, last);
        return this;
    }

    /// <summary>Whether levels are left out between a place and the next.</summary>
    public bool HasGapAfter(int place) => place + 1 < Count && places[place + 1].Level > places[place].Level + 1;

    /// <summary>The last place whose level is at most this one, which must be in the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceUpTo(int level)
    {
        var place = Math.Min(level - range.First, HeadCount - 1);
        while (place + 1 < Count && places[place + 1].Level <= level)
            place++;
        return place;
    }

    /// <summary>What lies a share of the way from a place to the next, with the level that is about as far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Level, double Capacity, double Cost) Between(int place, double share)
    {
        if (share == 0)
            return places[place];
        var (low, high) = (places[place], places[place + 1]);
        return (low.Level + (int)(share * (high.Level - low.Level) + 0.5),
            low.Capacity + share * (high.Capacity - low.Capacity), low.Cost + share * (high.Cost - low.Cost));
    }

    private void AddAll(int first, int last)
    {
        if (places.Length <= Count + last - first)
            Array.Resize(ref places, Count + last - first + 1);
        for (var level = first; level <= last; level++)
            places[Count++] = (level, stairs.Capacity(level), stairs.Cost(level));
    }
}
