using System.Runtime.InteropServices;

namespace NetDesign.Lp;

/// <summary>One vector of a solution, copied out of its engine so that no span ever points into freed memory.</summary>
internal sealed class SolutionVector
{
    private readonly List<double> values = [];

    public ReadOnlySpan<double> Span => CollectionsMarshal.AsSpan(values);

    /// <summary>Takes a copy, with zero for whatever a stopped engine left undefined.</summary>
    public void Set(ReadOnlySpan<double> source)
    {
        CollectionsMarshal.SetCount(values, source.Length);
        var target = CollectionsMarshal.AsSpan(values);
        for (var index = 0; index < source.Length; index++)
            target[index] = Math.Abs(source[index]) < 1e100 ? source[index] : 0;
    }
}
