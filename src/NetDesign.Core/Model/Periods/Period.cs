namespace NetDesign;

/// <summary>A span of time, such as a year, with demands of its own. Modules bought in it serve from then on.</summary>
/// <param name="Name">The name that results and <see cref="Commodity.Period"/> use.</param>
public sealed record Period(string Name)
{
    /// <summary>A factor on all demands of this period.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The most to spend on modules and setup in it, undiscounted; null for no limit. Nothing carries over.</summary>
    public double? Budget { get; init; }
}
