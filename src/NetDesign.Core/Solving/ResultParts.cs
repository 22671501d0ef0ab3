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
public sealed record LinkResult(
    string Id, string From, string To, IReadOnlyList<ModuleCount> Modules, double Capacity, double Load)
{
    /// <summary>The highest load in any scenario; null where there is only one scenario.</summary>
    public double? WorstLoad { get; init; }

    /// <summary>The name of the first scenario with that load.</summary>
    public string? WorstScenario { get; init; }

    /// <summary>The link's <see cref="Link.Length"/>, where it has one.</summary>
    public double? Length { get; init; }

    /// <summary>What its modules and its setup cost; null for a file that does not say.</summary>
    public double? Cost { get; init; }
}

/// <summary>Modules that an earlier plan bought, and that a later one finds in place.</summary>
/// <param name="Id">The link's id.</param>
/// <param name="From">The name of its first node.</param>
/// <param name="To">The name of its second node.</param>
/// <param name="Modules">The modules.</param>
public sealed record KeptLink(string Id, string From, string To, IReadOnlyList<ModuleCount> Modules)
{
    internal static KeptLink[] AllOf(Network network) =>
    [
        .. network.Links.Where(link => link.Kept is not null)
            .Select(link => new KeptLink(link.Id, network.Nodes[link.From].Name, network.Nodes[link.To].Name, link.Kept!)),
    ];
}

/// <summary>Part of a commodity on one path.</summary>
/// <param name="Commodity">The commodity's id.</param>
/// <param name="Amount">How much takes this path.</param>
/// <param name="Links">Link ids from the origin to the destination.</param>
public sealed record RouteResult(string Commodity, double Amount, IReadOnlyList<string> Links)
{
    /// <summary>The name of the node where the path starts, for a commodity with several origins or destinations.</summary>
    public string? From { get; init; }

    /// <summary>The sum of its links' lengths; null if none of them has one.</summary>
    public double? Length { get; init; }

    /// <summary>What the path is to a commodity with dedicated protection; null for any other commodity.</summary>
    public RouteRole? Role { get; init; }
}

/// <summary>The two paths of a commodity with dedicated protection. Each holds capacity for its whole amount.</summary>
public enum RouteRole
{
    /// <summary>The path that carries it while nothing on it has failed.</summary>
    Working,

    /// <summary>The path that takes over.</summary>
    Backup,
}

/// <summary>How a design carries one demand table after one failure, or none.</summary>
/// <param name="Name">Such as "intact", "link a", "site Olten", "failure duct" or "night: link a".</param>
/// <param name="Table">The demand table, counted from 0.</param>
/// <param name="Failure">The name without its table's; null where nothing has failed.</param>
/// <param name="FailedLinks">The ids of the links that carry nothing.</param>
/// <param name="Routes">
/// After a failure, all paths of the commodities that move; the others keep those of the table's intact scenario. The first
/// table's intact scenario lists none, because they are <see cref="SolveResult.Routes"/>.
/// </param>
public sealed record ScenarioResult(
    string Name, int Table, string? Failure, IReadOnlyList<string> FailedLinks, IReadOnlyList<RouteResult> Routes)
{
    /// <summary>The amount that moves although none of its links has failed; null for a file that does not say.</summary>
    public double? Displaced { get; init; }
}

/// <summary>The part of a commodity that a design leaves unserved, at its unmet cost.</summary>
/// <param name="Commodity">The commodity's id.</param>
/// <param name="Amount">How much is not carried.</param>
public sealed record UnservedResult(string Commodity, double Amount);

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
