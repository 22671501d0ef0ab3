namespace NetDesign.Relaxation;

/// <summary>A relaxation's fractional design. It guides branching and heuristics, and proves nothing.</summary>
/// <param name="Value">The relaxation's value, not certified.</param>
/// <param name="Capacities">Each link's capacity.</param>
/// <param name="Costs">What the fractional design pays for it.</param>
/// <param name="Blur">A link that lies within this share of a step from a level counts as being on it.</param>
/// <param name="Start">Where the relaxation of a similar domain can begin.</param>
internal sealed record Estimate(double Value, double[] Capacities, double[] Costs, double Blur, WarmStart Start)
{
    /// <summary>Whether it is an average of many choices, which only comes near a solution of the LP.</summary>
    public bool IsAveraged => Blur > Tolerances.Whole;

    /// <summary>
    /// For each link, the share of the fractional design that buys anything. Null where the bounder does not keep it.
    /// </summary>
    public float[]? Openings { get; init; }

    /// <summary>Each link's most used level and its share. Set by the methods that branch on a single level.</summary>
    public (int Level, double Share)[]? Modes { get; init; }
}
