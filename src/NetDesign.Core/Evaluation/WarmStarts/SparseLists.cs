using System.Runtime.InteropServices;

namespace NetDesign.Evaluation;

/// <summary>Packs lists that are mostly zeros: the length, a bit an entry, and then the entries that are not zero.</summary>
internal sealed class SparseWriter
{
    /// <summary>Potentials are rounded to this share of their mean difference, which a child's first passes undo.</summary>
    private const float StepShare = 0.25f;

    /// <summary>The step also stays between these shares of the largest potential, however unlike the reference is.</summary>
    private const float FinestStep = 1f / 32768, CoarsestStep = 1f / 256;

    private readonly List<byte> bytes = [];

    public byte[] ToArray() => [.. bytes];

    public void Wholes(int[] values)
    {
        var flags = Begin(values.Length);
        for (var index = 0; index < values.Length; index++)
        {
            if (values[index] == 0)
                continue;
            bytes[flags + (index >> 3)] |= (byte)(1 << (index & 7));

            // The sign goes into the lowest bit, so that small negative numbers are short too.
            Varint((uint)((values[index] << 1) ^ (values[index] >> 31)));
        }
    }

    /// <summary>An ascent's averages fit single precision exactly; a simplex solution keeps all its digits.</summary>
    public void Reals(double[] values)
    {
        var areSingle = Array.TrueForAll(values, value => (float)value == value);
        bytes.Add(areSingle ? (byte)1 : (byte)0);
        var flags = Begin(values.Length);
        for (var index = 0; index < values.Length; index++)
        {
            if (values[index] == 0)
                continue;
            bytes[flags + (index >> 3)] |= (byte)(1 << (index & 7));
            if (areSingle)
                Raw((float)values[index]);
            else
                Raw(values[index]);
        }
    }

    /// <summary>Writes potentials roughly, as whole steps away from a reference that is at least as long.</summary>
    public void Near(float[] potentials, float[] reference)
    {
        var step = StepFor(potentials, reference);
        var (steps, perStep) = (new int[potentials.Length], 1 / step);
        for (var index = 0; index < steps.Length; index++)
            steps[index] = (int)MathF.Round((potentials[index] - reference[index]) * perStep);
        Reals([step]);
        Wholes(steps);
    }

    private static float StepFor(float[] potentials, float[] reference)
    {
        var (peak, distance) = (1e-30f, 0.0);
        for (var index = 0; index < potentials.Length; index++)
        {
            peak = float.MaxNative(peak, Math.Abs(potentials[index]));
            distance += Math.Abs(potentials[index] - reference[index]);
        }

        var mean = (float)(distance / Math.Max(1, potentials.Length));
        return Math.Clamp(StepShare * mean, FinestStep * peak, CoarsestStep * peak);
    }

    /// <summary>Writes a list's length and room for its bits, and returns where those are.</summary>
    private int Begin(int length)
    {
        Varint((uint)length);
        var flags = bytes.Count;
        bytes.AddRange(new byte[(length + 7) >> 3]);
        return flags;
    }

    private void Raw<T>(T value)
        where T : struct => bytes.AddRange(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    private void Varint(uint value)
    {
        for (; value >= 0x80; value >>= 7)
            bytes.Add((byte)(value | 0x80));
        bytes.Add((byte)value);
    }
}

/// <summary>Reads the lists of a <see cref="SparseWriter"/>, in the order in which they were written.</summary>
internal sealed class SparseReader(byte[] bytes)
{
    private int position;

    public int[] Wholes()
    {
        var (values, flags) = Begin<int>();
        for (var index = 0; index < values.Length; index++)
        {
            if (IsSet(flags, index) && Varint() is var folded)
                values[index] = (int)(folded >> 1) ^ -(int)(folded & 1);
        }

        return values;
    }

    public double[] Reals()
    {
        var areSingle = bytes[position++] == 1;
        var (values, flags) = Begin<double>();
        for (var index = 0; index < values.Length; index++)
        {
            if (!IsSet(flags, index))
                continue;
            values[index] = areSingle ? BitConverter.ToSingle(bytes, position) : BitConverter.ToDouble(bytes, position);
            position += areSingle ? sizeof(float) : sizeof(double);
        }

        return values;
    }

    public float[] Near(float[] reference)
    {
        var (step, steps) = ((float)Reals()[0], Wholes());
        var potentials = new float[steps.Length];
        for (var index = 0; index < potentials.Length; index++)
            potentials[index] = reference[index] + steps[index] * step;
        return potentials;
    }

    private (T[] Values, int Flags) Begin<T>()
    {
        var (values, flags) = (new T[Varint()], position);
        position += (values.Length + 7) >> 3;
        return (values, flags);
    }

    private bool IsSet(int flags, int index) => (bytes[flags + (index >> 3)] >> (index & 7) & 1) != 0;

    private uint Varint()
    {
        var value = 0u;
        for (var shift = 0; ; shift += 7)
        {
            value |= (uint)(bytes[position] & 0x7F) << shift;
            if (bytes[position++] < 0x80)
                return value;
        }
    }
}
