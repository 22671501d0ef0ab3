namespace NetDesign.Relaxation.Cuts;

/// <summary>How a term's coefficients rise with the capacity, from the link's lowest level on.</summary>
internal enum TermShape
{
    Rounded,
    Concave,
    OneStep,
}

/// <summary>One link's part of a cut: a coefficient for each of its levels, and one for the counted flows on it.</summary>
/// <remarks>Only the levels up to <c>steadyFrom</c> have coefficients of their own. All higher ones have that of the last.</remarks>
internal sealed class CutTerm(int link, Func<int, double>? levelCoefficient, int steadyFrom)
{
    /// <summary>Coefficients are not worth a table where they still change above this level.</summary>
    public const int ShortStaircase = 4096;

    private double[]? table;
    private (int[]? Levels, double[] Coefficients) partTable;

    public int Link => link;

    public double FlowCoefficient { get; init; }

    /// <summary>The flow coefficient applies on the forward arc to the flows of this sign, and backwards to the opposite.</summary>
    public int ForwardSign { get; init; } = 1;

    public bool HasLevels => levelCoefficient is not null;

    /// <summary>The level from which the coefficient stays the same.</summary>
    public int SteadyFrom => steadyFrom;

    /// <summary>
    /// At the corners of the link's <see cref="CostHull"/>, the values of a concave function of capacity that no coefficient
    /// above the lowest level exceeds. With one, a long term needs no table.
    /// </summary>
    public Func<int, double>? Ceiling { get; init; }

    /// <summary>Whether the coefficients are kept in a table, and pricing looks at each level up to <see cref="SteadyFrom"/>.</summary>
    public bool IsTabled => Ceiling is null || steadyFrom <= ShortStaircase;

    /// <summary>The last level that pricing must look at for this term's sake.</summary>
    public int LastTabled => IsTabled ? steadyFrom : 0;

    /// <summary>The coefficients up to <see cref="SteadyFrom"/>, for vector code. They are worked out when first needed.</summary>
    public double[] LevelTable => table ??= [.. Enumerable.Range(0, steadyFrom + 1).Select(LevelCoefficient)];

    /// <summary>A term whose coefficients never fall. A cut caps them at its right side, often far below the top level.</summary>
    public static CutTerm Rising(int link, Staircase stairs, Func<int, double> coefficient, TermShape shape = TermShape.Rounded)
    {
        var highest = coefficient(stairs.Top);
        return new CutTerm(link, coefficient, Staircase.FirstWhere(0, stairs.Top - 1, level => coefficient(level) >= highest))
        {
            Ceiling = shape switch { TermShape.Concave => coefficient, TermShape.OneStep => _ => highest, _ => null },
        };
    }

    /// <summary>The coefficients of some rising levels, as far as they change. Those of the last array asked for are kept.</summary>
    public double[] TableAt(int[] levels)
    {
        if (partTable.Levels != levels)
            partTable = (levels, [.. levels.Take(1 + levels.Count(level => level < steadyFrom)).Select(LevelCoefficient)]);
        return partTable.Coefficients;
    }

    public double LevelCoefficient(int level) =>
        table?[Math.Min(level, steadyFrom)] ?? levelCoefficient?.Invoke(Math.Min(level, steadyFrom)) ?? 0;

    public int SignOn(int arc) => (arc & 1) == 0 ? ForwardSign : -ForwardSign;
}
