using NetDesign.Cluster.Working;

namespace NetDesign.Cluster.Coordination;

// What the coordinator hears, beside the workers' reports.

internal sealed record CrewJoined(ICrew Crew);

/// <summary>The crew's leases return to the pool. If it was lost, the nodes that it was working on are suspects.</summary>
internal sealed record CrewLeft(ICrew Crew, bool WasLost);

/// <summary>Time has passed.</summary>
internal sealed record Tick;

/// <summary>The user wants the result now.</summary>
internal sealed record Interrupt;
