using NetDesign.Search;

namespace NetDesign.Cluster.Coordination;

// What the coordinator hears, beside the workers' reports and the coming and going of crews.

/// <summary>A design that a job has found, with the checker's verdict.</summary>
internal sealed record DesignArrived(long Lease, InspectedDesign Design);

/// <summary>The checker threw, which no design should make it do.</summary>
internal sealed record CheckerBroke(Exception Error);

/// <summary>Time has passed.</summary>
internal sealed record Tick;

/// <summary>The user wants the result now.</summary>
internal sealed record Interrupt;
