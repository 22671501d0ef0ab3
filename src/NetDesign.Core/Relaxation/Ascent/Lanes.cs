using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NetDesign.Relaxation.Ascent;

/// <summary>The vector operations of the ascent, so that each loop is written once for every instruction set.</summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>The bit patterns of the integers 0, 1, 2 and so on, plus <paramref name="first"/>.</summary>
    static abstract T Indices(int first);

    static abstract T Of(float value);

    static abstract T Load(float* source);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary><paramref name="sum"/>, plus <paramref name="addend"/> where left exceeds right.</summary>
    static abstract T AddWhereGreater(T sum, T addend, T left, T right);

    /// <summary><paramref name="value"/> where left exceeds right, and zero elsewhere.</summary>
    static abstract T WhereGreater(T value, T left, T right);

    static abstract T IfGreater(T left, T right, T greater, T otherwise);

    /// <summary>
    /// Packs the lanes with a positive key, with their amounts and tags, and returns their number. May write whole
    /// vectors.
    /// </summary>
    static abstract int Pack(T keys, T amounts, T tags, float* packedKeys, float* packedAmounts, float* packedTags);

    void Store(float* target);

    float Sum();
}

/// <summary>AVX-512.</summary>
internal readonly unsafe struct WideLanes(Vector512<float> lanes) : ILanes<WideLanes>
{
    private readonly Vector512<float> lanes = lanes;

    public static bool IsSupported => Avx512F.IsSupported;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Indices(int first) => new((Vector512<int>.Indices + Vector512.Create(first)).AsSingle());

    public static WideLanes Of(float value) => new(Vector512.Create(value));

    public static WideLanes Load(float* source) => new(Vector512.Load(source));

    public static WideLanes operator +(WideLanes left, WideLanes right) => new(left.lanes + right.lanes);

    public static WideLanes operator -(WideLanes left, WideLanes right) => new(left.lanes - right.lanes);

    public static WideLanes operator *(WideLanes left, WideLanes right) => new(left.lanes * right.lanes);

    public static WideLanes operator &(WideLanes left, WideLanes right) => new(left.lanes & right.lanes);

    public static WideLanes operator |(WideLanes left, WideLanes right) => new(left.lanes | right.lanes);

    public static WideLanes Min(WideLanes left, WideLanes right) => new(Avx512F.Min(left.lanes, right.lanes));

    public static WideLanes Max(WideLanes left, WideLanes right) => new(Avx512F.Max(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes left, WideLanes right, WideLanes addend) =>
        new(Avx512F.FusedMultiplyAdd(left.lanes, right.lanes, addend.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes AddWhereGreater(WideLanes sum, WideLanes addend, WideLanes left, WideLanes right) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(left.lanes, right.lanes), sum.lanes + addend.lanes, sum.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes WhereGreater(WideLanes value, WideLanes left, WideLanes right) =>
        IfGreater(left, right, value, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes IfGreater(WideLanes left, WideLanes right, WideLanes greater, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(left.lanes, right.lanes), greater.lanes, otherwise.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pack(
        WideLanes keys, WideLanes amounts, WideLanes tags, float* packedKeys, float* packedAmounts, float* packedTags)
    {
        var positive = Vector512.GreaterThan(keys.lanes, Vector512<float>.Zero);
        Avx512F.Compress(keys.lanes, positive, keys.lanes).Store(packedKeys);
        Avx512F.Compress(amounts.lanes, positive, amounts.lanes).Store(packedAmounts);
        Avx512F.Compress(tags.lanes, positive, tags.lanes).Store(packedTags);
        return BitOperations.PopCount(positive.ExtractMostSignificantBits());
    }

    public void Store(float* target) => lanes.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Sum()
    {
        var half = lanes.GetLower() + lanes.GetUpper();
        return Vector128.Sum(half.GetLower() + half.GetUpper());
    }
}

/// <summary>The runtime's own vector width: AVX2 on x64, Neon on Arm.</summary>
internal readonly unsafe struct PortableLanes(Vector<float> lanes) : ILanes<PortableLanes>
{
    /// <summary>For each choice among eight lanes, the numbers of the chosen ones, a byte each, from the lowest byte on.</summary>
    private static readonly ulong[] LaneNumbers =
    [
        .. Enumerable.Range(0, 256).Select(chosen => Enumerable.Range(0, 8).Reverse()
            .Aggregate(0UL, (numbers, lane) => (chosen >> lane & 1) == 0 ? numbers : numbers << 8 | (uint)lane)),
    ];

    private readonly Vector<float> lanes = lanes;

    /// <summary>Code that is compiled before the table exists would check for it at every use.</summary>
    public static void Prepare() => RuntimeHelpers.RunClassConstructor(typeof(PortableLanes).TypeHandle);

    public static int Count => Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Indices(int first) => new(Vector.AsVectorSingle(Vector<int>.Indices + new Vector<int>(first)));

    public static PortableLanes Of(float value) => new(new Vector<float>(value));

    public static PortableLanes Load(float* source) => new(Vector.Load(source));

    public static PortableLanes operator +(PortableLanes left, PortableLanes right) => new(left.lanes + right.lanes);

    public static PortableLanes operator -(PortableLanes left, PortableLanes right) => new(left.lanes - right.lanes);

    public static PortableLanes operator *(PortableLanes left, PortableLanes right) => new(left.lanes * right.lanes);

    public static PortableLanes operator &(PortableLanes left, PortableLanes right) => new(left.lanes & right.lanes);

    public static PortableLanes operator |(PortableLanes left, PortableLanes right) => new(left.lanes | right.lanes);

    public static PortableLanes Min(PortableLanes left, PortableLanes right) => new(Vector.MinNative(left.lanes, right.lanes));

    public static PortableLanes Max(PortableLanes left, PortableLanes right) => new(Vector.MaxNative(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes left, PortableLanes right, PortableLanes addend) =>
        new(Vector.MultiplyAddEstimate(left.lanes, right.lanes, addend.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes AddWhereGreater(
        PortableLanes sum, PortableLanes addend, PortableLanes left, PortableLanes right) =>
        new(sum.lanes + (Vector.GreaterThan<float>(left.lanes, right.lanes) & addend.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes WhereGreater(PortableLanes value, PortableLanes left, PortableLanes right) =>
        new(Vector.GreaterThan<float>(left.lanes, right.lanes) & value.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes IfGreater(
        PortableLanes left, PortableLanes right, PortableLanes greater, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan<float>(left.lanes, right.lanes), greater.lanes, otherwise.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pack(
        PortableLanes keys, PortableLanes amounts, PortableLanes tags, float* packedKeys, float* packedAmounts, float* packedTags)
    {
        var positive = Vector.GreaterThan<float>(keys.lanes, Vector<float>.Zero);
        if (Avx2.IsSupported && Count == 8)
        {
            var chosen = positive.AsVector256().ExtractMostSignificantBits();
            var order = Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(LaneNumbers[chosen]).AsByte());
            Avx2.PermuteVar8x32(keys.lanes.AsVector256(), order).Store(packedKeys);
            Avx2.PermuteVar8x32(amounts.lanes.AsVector256(), order).Store(packedAmounts);
            Avx2.PermuteVar8x32(tags.lanes.AsVector256(), order).Store(packedTags);
            return BitOperations.PopCount(chosen);
        }

        var mask = Count switch
        {
            4 => positive.AsVector128().ExtractMostSignificantBits(),
            8 => positive.AsVector256().ExtractMostSignificantBits(),
            _ => positive.AsVector512().ExtractMostSignificantBits(),
        };

        // Packing in place is safe: a lane only ever moves towards the front.
        keys.Store(packedKeys);
        amounts.Store(packedAmounts);
        tags.Store(packedTags);
        var count = 0;
        for (; mask != 0; mask &= mask - 1, count++)
        {
            var lane = BitOperations.TrailingZeroCount(mask);
            packedKeys[count] = packedKeys[lane];
            packedAmounts[count] = packedAmounts[lane];
            packedTags[count] = packedTags[lane];
        }

        return count;
    }

    public void Store(float* target) => lanes.Store(target);

    public float Sum() => Vector.Sum(lanes);
}
