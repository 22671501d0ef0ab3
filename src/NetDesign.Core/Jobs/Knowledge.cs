using MessagePack;

namespace NetDesign.Jobs;

/// <summary>A good design without its routes, which is all that a heuristic needs.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record Elite([property: Key(0)] double Cost, [property: Key(1)] int[] Levels);

/// <summary>What the coordinator shares with every worker. A stale copy costs time, never correctness.</summary>
/// <param name="Cutoff">A node whose bound reaches this is pruned. Infinite while no cost is known.</param>
/// <param name="Elites">The best few distinct designs, cheapest first.</param>
/// <param name="Fixings">Levels excluded in the whole tree. The coordinator accounts for their bounds.</param>
/// <param name="Pseudocosts">Never changed once shared.</param>
/// <param name="Guide">Null until the root is finished. A node or probe job needs it.</param>
internal sealed record Knowledge(double Cutoff, Elite[] Elites, LevelRange[] Fixings, Pseudocosts Pseudocosts, RootGuide? Guide);
