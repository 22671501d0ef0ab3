namespace NetDesign;

/// <summary>A node of the network.</summary>
/// <param name="Name">The name that results use.</param>
/// <param name="X">The longitude or abscissa, where known. Only drawings use it.</param>
/// <param name="Y">The latitude or ordinate, where known.</param>
public sealed record Site(string Name, double? X = null, double? Y = null)
{
    /// <summary>Whether paths may pass through. They may always start and end here.</summary>
    public bool Transit { get; init; } = true;

    /// <summary>The cost of each unit that passes through. It counts as flow cost.</summary>
    public double TransitCost { get; init; }

    internal bool HasTransitRule => !Transit || TransitCost > 0;
}
