using System.Runtime.CompilerServices;

namespace NetDesign.Relaxation.Ascent;

/// <summary>Pinned floats that start on a cache line. The pointer is valid for as long as the row is referenced.</summary>
internal sealed unsafe class AlignedRow
{
    private const int CacheLine = 64;
    private readonly float[] storage;
    private readonly int offset;
    private readonly int length;

    public AlignedRow(int length)
    {
        this.length = length;
        storage = GC.AllocateArray<float>(length + CacheLine / sizeof(float), pinned: true);
        var first = (float*)Unsafe.AsPointer(ref storage[0]);
        offset = (int)(-(nint)first & (CacheLine - 1)) / sizeof(float);
        Start = first + offset;
    }

    public float* Start { get; }

    public Span<float> Span => storage.AsSpan(offset, length);

    public static AlignedRow Of(double[] values)
    {
        var row = new AlignedRow(values.Length);
        for (var index = 0; index < values.Length; index++)
            row.Start[index] = (float)values[index];
        return row;
    }
}
