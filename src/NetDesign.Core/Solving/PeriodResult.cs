namespace NetDesign;

/// <summary>What a plan buys in one period, and how it carries that period's demands. Its costs are undiscounted.</summary>
/// <param name="Name">The period's name.</param>
/// <param name="CapacityCost">What modules and setup cost in it.</param>
/// <param name="FlowCost">What its flow costs.</param>
/// <param name="Links">The links with modules or load so far: the modules bought in this period, and capacity and load in it.</param>
/// <param name="Routes">The paths of its commodities.</param>
public sealed record PeriodResult(
    string Name, double CapacityCost, double FlowCost, IReadOnlyList<LinkResult> Links, IReadOnlyList<RouteResult> Routes)
{
    /// <summary>As <see cref="SolveResult.Scenarios"/>, for this period.</summary>
    public IReadOnlyList<ScenarioResult> Scenarios { get; init; } = [];

    /// <summary>What its unserved demand costs; null where all must be served.</summary>
    public double? UnmetCost { get; init; }

    /// <summary>Its commodities that are not carried in full.</summary>
    public IReadOnlyList<UnservedResult> Unserved { get; init; } = [];

    /// <summary>The period as the result of a network of its own, in which the earlier purchases are in place. It claims no bound.</summary>
    internal SolveResult AsResult() => new()
    {
        Status = SolveStatus.Interrupted,
        Bound = 0,
        Objective = CapacityCost + FlowCost + (UnmetCost ?? 0),
        CapacityCost = CapacityCost,
        FlowCost = FlowCost,
        UnmetCost = UnmetCost,
        Unserved = Unserved,
        Links = Links,
        Routes = Routes,
        Scenarios = Scenarios,
    };
}
