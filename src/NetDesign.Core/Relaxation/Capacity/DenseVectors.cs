using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetDesign.Relaxation.Capacity;

/// <summary>The operations on dense vectors in which the capacity master spends its time.</summary>
internal static class DenseVectors
{
    /// <summary>target += factor * source, over the length of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source[..target.Length]);
        for (var index = 0; index < targets.Length; index++)
            targets[index] += factor * sources[index];
        for (var index = targets.Length * Vector<double>.Count; index < target.Length; index++)
            target[index] += factor * source[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> target, double constant)
    {
        foreach (ref var vector in MemoryMarshal.Cast<double, Vector<double>>(target))
            vector += new Vector<double>(constant);
        foreach (ref var entry in target[^(target.Length % Vector<double>.Count)..])
            entry += constant;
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
