namespace NetDesign.Relaxation.Cuts;

/// <summary>One link's part of a cut: a coefficient for each of its levels, and one for the counted flows on it.</summary>
/// <remarks>Only the levels up to <c>steadyFrom</c> have coefficients of their own. All higher ones have that of the last.</remarks>
internal sealed class CutTerm(int link, Func<int, double>? levelCoefficient, int steadyFrom)
{
    /// <summary>Coefficients are not worth a table where they still change above this level.</summary>
    public const int ShortStaircase = 4096;

    private double[]? table;

    public int Link => link;

    public double FlowCoefficient { get; init; }

    /// <summary>The flow coefficient applies on the forward arc to the flows of this sign, and backwards to the opposite.</summary>
    public int ForwardSign { get; init; } = 1;

    public bool HasLevels => levelCoefficient is not null;

    /// <summary>The level from which the coefficient stays the same.</summary>
    public int SteadyFrom => steadyFrom;

    /// <summary>The coefficients up to <see cref="SteadyFrom"/>, for vector code. They are worked out when first needed.</summary>
    public double[] LevelTable => table ??= [.. Enumerable.Range(0, steadyFrom + 1).Select(LevelCoefficient)];

    /// <summary>A term whose coefficients never fall. A cut caps them at its right side, often far below the top level.</summary>
    public static CutTerm Rising(int link, Staircase stairs, Func<int, double> coefficient)
    {
        var (low, high, highest) = (0, stairs.Top, coefficient(stairs.Top));
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = coefficient(middle) >= highest ? (low, middle) : (middle + 1, high);
        }

        return new CutTerm(link, coefficient, high);
    }

    public double LevelCoefficient(int level) =>
        table?[Math.Min(level, steadyFrom)] ?? levelCoefficient?.Invoke(Math.Min(level, steadyFrom)) ?? 0;

    public int SignOn(int arc) => (arc & 1) == 0 ? ForwardSign : -ForwardSign;
}
