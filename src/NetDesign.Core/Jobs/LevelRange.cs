using MessagePack;

namespace NetDesign.Jobs;

/// <summary>Levels <paramref name="First"/> to <paramref name="Last"/> of a link.</summary>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct LevelRange([property: Key(0)] int Link, [property: Key(1)] int First, [property: Key(2)] int Last);

/// <summary>
/// Every design that uses one of these levels costs at least <paramref name="Bound"/>, anywhere in the tree, unless an
/// earlier fixing excludes it. The levels are fixed away once the cutoff falls to that bound.
/// </summary>
[MessagePackObject(AllowPrivate = true)]
internal readonly record struct LevelBound([property: Key(0)] LevelRange Levels, [property: Key(1)] double Bound);
