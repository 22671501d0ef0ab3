namespace NetDesign;

/// <summary>The single failures that a design must survive.</summary>
[Flags]
public enum Survivability
{
    /// <summary>No failure.</summary>
    None = 0,

    /// <summary>Any one link.</summary>
    Links = 1,

    /// <summary>Any one site, with its links. The commodities that start or end there are dropped.</summary>
    Sites = 2,
}

/// <summary>Links that fail together, such as those in one duct.</summary>
/// <param name="Name">The name that results use.</param>
/// <param name="Links">Indices into <see cref="Network.Links"/>.</param>
public sealed record Failure(string Name, IReadOnlyList<int> Links);

/// <summary>Commodities that are carried at the same time, such as the night's traffic or a forecast.</summary>
/// <param name="Name">The name that results use.</param>
/// <param name="Commodities">The commodities, with ids that are distinct within the table.</param>
public sealed record DemandTable(string Name, IReadOnlyList<Commodity> Commodities);

/// <summary>What a design must do beyond carrying <see cref="Network.Commodities"/>. The default asks nothing more.</summary>
public sealed record Requirements
{
    /// <summary>The single failures after which all demand must still be carried, with free rerouting.</summary>
    public Survivability Survive { get; init; }

    /// <summary>Further failures to survive, one at a time.</summary>
    public IReadOnlyList<Failure> Failures { get; init; } = [];

    /// <summary>
    /// Further demand tables. Each must fit, one at a time and under every failure; its flow costs nothing.
    /// </summary>
    public IReadOnlyList<DemandTable> MoreDemands { get; init; } = [];

    /// <summary>The most to spend on modules and setup; null for no limit.</summary>
    public double? Budget { get; init; }

    /// <summary>The share of its capacity that a link's load may reach: above 0, and at most 1.</summary>
    public double MaxUtilisation { get; init; } = 1;

    /// <summary>The periods to plan for, in time order; none for a single design. Each must meet all other requirements.</summary>
    public IReadOnlyList<Period> Periods { get; init; } = [];

    /// <summary>All costs of the period at position t, from 0, count times (1 + this) to the power of -t.</summary>
    public double DiscountRate { get; init; }
}
