using MessagePack;

namespace NetDesign.Jobs;

/// <summary>The options of a run that a worker needs.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record RunSettings([property: Key(0)] SolveMethod Method, [property: Key(1)] bool RootOnly, [property: Key(2)] double Gap)
{
    /// <summary>The bound at which a node can no longer beat a design of this cost by more than the gap.</summary>
    public double CutoffFor(double cost) => cost * (1 - Math.Max(Tolerances.SmallestGap, Gap * (1 - 1e-3)));
}
