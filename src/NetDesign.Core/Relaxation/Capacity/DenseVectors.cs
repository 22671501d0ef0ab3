using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetDesign.Relaxation.Capacity;

/// <summary>The two operations on dense vectors in which the capacity master spends its time.</summary>
internal static class DenseVectors
{
    /// <summary>target += factor * source, over the length of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple<T>(Span<T> target, T factor, ReadOnlySpan<T> source)
        where T : struct, INumber<T>
    {
        var targets = MemoryMarshal.Cast<T, Vector<T>>(target);
        var sources = MemoryMarshal.Cast<T, Vector<T>>(source[..target.Length]);
        for (var index = 0; index < targets.Length; index++)
            targets[index] += factor * sources[index];
        for (var index = targets.Length * Vector<T>.Count; index < target.Length; index++)
            target[index] += factor * source[index];
    }

    /// <summary>The scalar product, over the length of the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var firsts = MemoryMarshal.Cast<double, Vector<double>>(first);
        var seconds = MemoryMarshal.Cast<double, Vector<double>>(second[..first.Length]);
        var sums = Vector<double>.Zero;
        for (var index = 0; index < firsts.Length; index++)
            sums += firsts[index] * seconds[index];
        var sum = Vector.Sum(sums);
        for (var index = firsts.Length * Vector<double>.Count; index < first.Length; index++)
            sum += first[index] * second[index];
        return sum;
    }
}
