using System.Numerics;

namespace NetDesign.Evaluation;

/// <summary>Stores floats as 16-bit multiples of a common unit.</summary>
internal static class Quantiser
{
    public static (short[] Values, float Unit) Pack(float[] values)
    {
        var (width, whole) = (Vector<float>.Count, values.Length - values.Length % Vector<short>.Count);
        var peaks = Vector<float>.Zero;
        for (var index = 0; index < whole; index += width)
            peaks = Vector.MaxNative(peaks, Vector.Abs(new Vector<float>(values, index)));
        var peak = Enumerable.Range(0, width).Select(lane => peaks[lane]).Concat(values.Skip(whole).Select(Math.Abs)).Max();
        var unit = Math.Max(peak, 1e-30f) / (short.MaxValue - 1);
        var packed = GC.AllocateUninitializedArray<short>(values.Length);
        for (var index = 0; index < whole; index += 2 * width)
            Vector.Narrow(Steps(index), Steps(index + width)).CopyTo(packed, index);
        for (var index = whole; index < values.Length; index++)
            packed[index] = (short)MathF.Round(values[index] / unit);
        return (packed, unit);

        Vector<int> Steps(int index) => Vector.ConvertToInt32Native(Vector.Round(new Vector<float>(values, index) * (1 / unit)));
    }

    public static float[] Unpack(short[] packed, float unit)
    {
        var values = GC.AllocateUninitializedArray<float>(packed.Length);
        for (var index = 0; index < values.Length; index++)
            values[index] = packed[index] * unit;
        return values;
    }
}
