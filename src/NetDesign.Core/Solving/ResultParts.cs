namespace NetDesign;

/// <summary>Modules of one type to buy.</summary>
/// <param name="Capacity">The capacity of one module.</param>
/// <param name="Count">How many to buy.</param>
public sealed record ModuleCount(double Capacity, int Count);

/// <summary>What a design installs on a link, and how much of it is used.</summary>
/// <param name="Id">The link's id.</param>
/// <param name="From">The name of its first node.</param>
/// <param name="To">The name of its second node.</param>
/// <param name="Modules">The modules to buy.</param>
/// <param name="Capacity">Existing and bought capacity together.</param>
/// <param name="Load">The flow on the link; on a bidirected link, that of the busier direction.</param>
public sealed record LinkResult(string Id, string From, string To, IReadOnlyList<ModuleCount> Modules, double Capacity, double Load);

/// <summary>Part of a commodity on one path.</summary>
/// <param name="Commodity">The commodity's id.</param>
/// <param name="Amount">How much takes this path.</param>
/// <param name="Links">Link ids from the origin to the destination.</param>
public sealed record RouteResult(string Commodity, double Amount, IReadOnlyList<string> Links);

/// <summary>Bound and objective at one moment of a run.</summary>
/// <param name="Seconds">Wall time, resumed runs included.</param>
/// <param name="Bound">The bound at that time.</param>
/// <param name="Objective">The cost of the best design at that time, if there was one.</param>
public sealed record HistoryPoint(double Seconds, double Bound, double? Objective);

/// <summary>What one worker did.</summary>
/// <param name="Name">The worker's name.</param>
/// <param name="Nodes">Search nodes that it evaluated.</param>
/// <param name="Utilisation">The share of its time in the run that it spent on jobs, from 0 to 1.</param>
public sealed record WorkerResult(string Name, long Nodes, double Utilisation);
