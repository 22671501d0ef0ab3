using NetDesign.Jobs;

namespace NetDesign.Relaxation.Cuts;

/// <summary>One link's part of a cut: a coefficient for each of its levels, and one for the counted flows on it.</summary>
/// <remarks>Only the first <c>levels</c> have coefficients of their own. All higher ones have that of the last.</remarks>
internal sealed class CutTerm(
    int link, int forwardSign, double flowCoefficient, Func<int, double>? levelCoefficient, int levels)
{
    /// <summary>A staircase with a higher top is long: tables for it end where their coefficients stop changing.</summary>
    public const int ShortStaircase = 4096;

    private double[]? table;

    /// <summary>A term on a link's levels alone.</summary>
    public CutTerm(int link, Staircase stairs, Func<int, double> levelCoefficient)
        : this(link, 1, 0, levelCoefficient, stairs.Top + 1)
    {
    }

    public int Link => link;

    public double FlowCoefficient => flowCoefficient;

    public bool HasLevels => levelCoefficient is not null;

    /// <summary>The level from which the coefficient stays the same.</summary>
    public int SteadyFrom => Math.Max(0, levels - 1);

    /// <summary>The coefficients of the levels up to <see cref="SteadyFrom"/>.</summary>
    public double[] LevelTable => table ??= [.. Enumerable.Range(0, SteadyFrom + 1).Select(LevelCoefficient)];

    /// <summary>
    /// The levels that need coefficients of their own, where these never fall. A cut caps them at its right side, which on
    /// a long staircase they reach far below the top.
    /// </summary>
    public static int LevelsOfRising(Staircase stairs, Func<int, double> coefficient)
    {
        var (low, high, highest) = (0, stairs.Top, coefficient(stairs.Top));
        while (stairs.Top > ShortStaircase && low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = coefficient(middle) >= highest ? (low, middle) : (middle + 1, high);
        }

        return high + 1;
    }

    public double LevelCoefficient(int level) => table is null ? Computed(level) : table[Math.Min(level, SteadyFrom)];

    /// <summary>The same for a term that is asked again and again, which is worth a table unless that would be long.</summary>
    public double TabledCoefficient(int level) =>
        SteadyFrom <= ShortStaircase ? LevelTable[Math.Min(level, SteadyFrom)] : LevelCoefficient(level);

    /// <summary>The flow coefficient applies on this arc to the flows of this sign.</summary>
    public int SignOn(int arc) => (arc & 1) == 0 ? forwardSign : -forwardSign;

    private double Computed(int level) => levelCoefficient?.Invoke(Math.Min(level, SteadyFrom)) ?? 0;
}

/// <summary>
/// An inequality that every design obeys: the sum of its terms is at least its right side. It has one term a link, so its
/// multiplier only changes that link's level costs and unit costs, and pricing stays a knapsack. This is all that the
/// ascent, the master and the certifier know of any family. A family scales its cuts so that a module counts about 1.
/// </summary>
/// <param name="definition">The choices that it was made from.</param>
/// <param name="rightSide">What the terms must reach.</param>
/// <param name="terms">At most one for each link.</param>
/// <param name="signs">For each flow, the sign that <see cref="CutTerm.SignOn"/> must match; empty without flow terms.</param>
internal sealed class Cut(CutDefinition definition, double rightSide, CutTerm[] terms, sbyte[] signs)
{
    private readonly Dictionary<int, CutTerm> byLink = terms.ToDictionary(term => term.Link);

    public CutDefinition Definition => definition;

    public double RightSide => rightSide;

    public CutTerm[] Terms => terms;

    public sbyte[] Signs => signs;

    /// <summary>The level from which no term's coefficient changes.</summary>
    public int SteadyFrom { get; } = terms.Select(term => term.SteadyFrom).DefaultIfEmpty().Max();

    /// <summary>The scale of an ascent's steps on the cut's price. Null leaves it to be judged from the terms.</summary>
    public double? PriceStep { get; init; }

    public CutTerm? TermOf(int link) => byLink.GetValueOrDefault(link);

    public double FlowCoefficient(CutTerm term, int arc, int flow) =>
        term.FlowCoefficient != 0 && signs[flow] == term.SignOn(arc) ? term.FlowCoefficient : 0;
}
