using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetDesign.Heuristics;

/// <summary>
/// Vector arithmetic on rows. A row has one lane for each origin, and a lane holds that origin's net flow through a corridor:
/// positive on its forward arc, and negative on its backward arc. All rows of a problem have the same padded length. The
/// numbers are whole, so the width of the processor's vectors never changes a result.
/// </summary>
internal static class Lanes
{
    /// <summary>Rows are padded to a multiple of the widest vector.</summary>
    public const int Padding = 16;

    /// <summary>What turns a row into the flows along this arc of its corridor.</summary>
    public static int Sign(int arc) => 1 - 2 * (arc & 1);

    /// <summary>
    /// Writes <paramref name="row"/> plus <paramref name="sign"/> times <paramref name="shift"/> into
    /// <paramref name="result"/>, and returns the loads that follow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int Forth, int Back) Add(int[] row, int sign, int[] shift, int[] result)
    {
        Span<Vector<int>> flows = Vectors(row), shifts = Vectors(shift)[..flows.Length], sums = Vectors(result)[..flows.Length];
        Vector<int> forth = default, net = default, signs = new(sign);
        for (var index = 0; index < flows.Length; index++)
        {
            var sum = sums[index] = flows[index] + signs * shifts[index];
            (forth, net) = (forth + Vector.Max(sum, default), net + sum);
        }

        return (Vector.Sum(forth), Vector.Sum(forth - net));
    }

    /// <summary>The sums of the positive lanes and of the negative ones, both as loads.</summary>
    public static (int Forth, int Back) Loads(int[] row) => Add(row, 0, row, row);

    /// <summary>
    /// Sets <paramref name="common"/> to the flows along an arc. Unless both ways count, opposite flows give zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Along(int[] row, int arc, bool bothWays, int[] common)
    {
        Span<Vector<int>> flows = Vectors(row), result = Vectors(common)[..flows.Length];
        Vector<int> signs = new(Sign(arc)), least = new(bothWays ? int.MinValue : 0);
        for (var index = 0; index < flows.Length; index++)
            result[index] = Vector.Max(signs * flows[index], least);
    }

    /// <summary>
    /// Lessens <paramref name="common"/> to the part of each lane that also takes this arc, in the same direction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Narrow(int[] row, int arc, int[] common)
    {
        Span<Vector<int>> flows = Vectors(row), result = Vectors(common)[..flows.Length];
        var signs = new Vector<int>(Sign(arc));
        for (var index = 0; index < flows.Length; index++)
        {
            var flow = signs * flows[index];
            result[index] = Vector.Max(Vector.Min(flow, default), Vector.Min(Vector.Max(flow, default), result[index]));
        }
    }

    /// <summary>
    /// Keeps at most <paramref name="forth"/> of the positive lanes and <paramref name="back"/> of the negative ones. Lanes
    /// are kept whole as far as possible, from <paramref name="first"/> on and around the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Ration(int[] shift, int first, int forth, int back)
    {
        for (int lane = first, left = shift.Length; left > 0; left--, lane = lane + 1 == shift.Length ? 0 : lane + 1)
        {
            var (ahead, behind) = (Least(Positive(shift[lane]), forth), Least(Positive(-shift[lane]), back));
            (shift[lane], forth, back) = (ahead - behind, forth - ahead, back - behind);
        }

        // Signs come in no order, so branches would be mispredicted half of the time.
        static int Positive(int value) => value & ~(value >> 31);
        static int Least(int value, int other) => value - Positive(value - other);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<int>> Vectors(int[] row) => MemoryMarshal.Cast<int, Vector<int>>(row.AsSpan());
}
