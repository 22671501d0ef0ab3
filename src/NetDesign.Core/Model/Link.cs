namespace NetDesign;

/// <summary>How the two directions of a link use its capacity.</summary>
public enum LinkDirection
{
    /// <summary>Flow goes from <see cref="Link.From"/> to <see cref="Link.To"/> only.</summary>
    Directed,

    /// <summary>Each direction has the whole capacity.</summary>
    Bidirected,

    /// <summary>Both directions share the capacity.</summary>
    Undirected,
}

/// <summary>A unit of capacity that can be bought.</summary>
/// <param name="Capacity">What one module carries.</param>
/// <param name="Cost">The price of one module.</param>
public sealed record ModuleType(double Capacity, double Cost)
{
    /// <summary>The most modules of this type on the link; null for no limit.</summary>
    public int? MaxCount { get; init; }

    /// <summary>Its reach; null for no limit. A <see cref="Network"/> drops it from the modules of a longer link.</summary>
    public double? MaxLength { get; init; }
}

/// <summary>A candidate link and the capacity that can be bought on it.</summary>
/// <param name="Id">The name that results use.</param>
/// <param name="From">An index into <see cref="Network.Nodes"/>.</param>
/// <param name="To">An index into <see cref="Network.Nodes"/>.</param>
/// <param name="Modules">The module types on offer, in any mix.</param>
public sealed record Link(string Id, int From, int To, IReadOnlyList<ModuleType> Modules)
{
    /// <summary>How the two directions use the capacity.</summary>
    public LinkDirection Direction { get; init; }

    /// <summary>The cost of one unit of flow, in either direction.</summary>
    public double UnitCost { get; init; }

    /// <summary>Capacity that is already installed and costs nothing.</summary>
    public double ExistingCapacity { get; init; }

    /// <summary>Paid once if any module is bought.</summary>
    public double SetupCost { get; init; }

    /// <summary>The most modules, of all types together; null for no limit.</summary>
    public int? MaxModules { get; init; }

    /// <summary>The least capacity that the link must end with, existing capacity included.</summary>
    public double MinCapacity { get; init; }

    /// <summary>A unit cost for each commodity, in place of <see cref="UnitCost"/>.</summary>
    public IReadOnlyList<double>? CommodityCosts { get; init; }

    /// <summary>The most flow of each commodity in a direction: zero bars it, infinity leaves it free.</summary>
    public IReadOnlyList<double>? CommodityLimits { get; init; }

    /// <summary>The capacity that one unit of each commodity takes here, in place of <see cref="Commodity.Weight"/>.</summary>
    public IReadOnlyList<double>? CommodityWeights { get; init; }

    /// <summary>Its length, where known. It counts against the reach of modules and <see cref="Commodity.MaxLength"/>.</summary>
    public double? Length { get; init; }

    /// <summary>Its delay, where known. It counts against <see cref="Commodity.MaxLatency"/>.</summary>
    public double? Latency { get; init; }

    /// <summary>The modules of earlier plans that are part of <see cref="ExistingCapacity"/>, for results to record.</summary>
    internal IReadOnlyList<ModuleCount>? Kept { get; init; }

    internal bool IsTwoWay => Direction != LinkDirection.Directed;

    /// <summary>Whether this much capacity meets the minimum, but for the rounding of a sum of modules.</summary>
    internal bool IsSatisfiedBy(double capacity) => MinCapacity <= capacity * (1 + Tolerances.Rounding);

    internal double UnitCostOf(int commodity) => CommodityCosts?[commodity] ?? UnitCost;

    /// <summary>The capacity that a unit of a commodity takes here, given the weight that it has elsewhere.</summary>
    internal double WeightOf(int commodity, double usual = 1) => CommodityWeights?[commodity] ?? usual;

    internal double LimitOf(int commodity) => CommodityLimits?[commodity] ?? double.PositiveInfinity;
}
