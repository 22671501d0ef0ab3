using System.Numerics;

namespace NetDesign;

/// <summary>Arc lengths that are worked out only as a search meets them. Implement it on a struct, so that it is inlined.</summary>
internal interface IArcLengths<T>
{
    /// <summary>
    /// The <paramref name="distance"/> of an arc's tail plus the arc's length. Where that is not below
    /// <paramref name="toBeat"/>, any value that is not below it will do.
    /// </summary>
    T Extend(int arc, T distance, T toBeat);
}

/// <summary>A length for each arc.</summary>
internal readonly struct ListedLengths<T>(T[] lengths) : IArcLengths<T>
    where T : IAdditionOperators<T, T, T>
{
    public T Extend(int arc, T distance, T toBeat) => distance + lengths[arc];
}
