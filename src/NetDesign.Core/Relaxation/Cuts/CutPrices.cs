using System.Numerics;
using System.Runtime.InteropServices;

namespace NetDesign.Relaxation.Cuts;

/// <summary>Multipliers of cuts, arranged by link: what they take off the costs of levels and flows.</summary>
internal sealed class CutPrices(int links)
{
    private readonly List<(Cut Cut, CutTerm Term, double Price)>?[] terms = new List<(Cut, CutTerm, double)>?[links];
    private readonly int[] steadyFrom = new int[links], lastTabled = new int[links];
    private double rightSide, rightSideSize;
    private int count;

    /// <summary>The sum of multiplier times right side, rounded down.</summary>
    public double RightSide => rightSide - Rounding * rightSideSize;

    /// <summary>
    /// More than the relative error of a sum with a term for each cut. Every rebate is raised by this share of its size,
    /// so that rounding can only lower a bound.
    /// </summary>
    public double Rounding => (count + 8) * Tolerances.Roundoff;

    public void Clear()
    {
        (rightSide, rightSideSize, count) = (0, 0, 0);
        Array.Clear(steadyFrom);
        Array.Clear(lastTabled);
        foreach (var link in terms)
            link?.Clear();
    }

    /// <summary>Only a positive multiplier gives a valid bound, so any other is ignored.</summary>
    public void Add(Cut cut, double price)
    {
        if (!(price > 0))
            return;
        AddConstant(price * cut.RightSide);
        foreach (var term in cut.Terms)
        {
            (terms[term.Link] ??= []).Add((cut, term, price));
            steadyFrom[term.Link] = Math.Max(steadyFrom[term.Link], term.SteadyFrom);
            lastTabled[term.Link] = Math.Max(lastTabled[term.Link], term.LastTabled);
        }
    }

    /// <summary>Adds a cost that every design pays and that the relaxation does not see.</summary>
    public void AddConstant(double cost) =>
        (rightSide, rightSideSize, count) = (rightSide + cost, rightSideSize + Math.Abs(cost), count + 1);

    public bool Touch(int link) => terms[link] is { Count: > 0 };

    /// <summary>The level from which a link's rebate stays the same.</summary>
    public int SteadyFrom(int link) => steadyFrom[link];

    /// <summary>The level from which only terms with a <see cref="CutTerm.Ceiling"/> still change.</summary>
    public int LastTabled(int link) => lastTabled[link];

    public int TermsOn(int link) => terms[link]?.Count ?? 0;

    /// <summary>The ceiling of a link's rebate at a level from <see cref="LastTabled"/> on, and the sum of its parts' sizes.</summary>
    public (double Rebate, double Size) CeilingAt(int link, int level)
    {
        var (sum, size) = (0.0, 0.0);
        foreach (var (_, term, price) in CollectionsMarshal.AsSpan(terms[link]))
        {
            var rebate = price * (term.IsTabled ? term.LevelCoefficient(level) : term.Ceiling!(level));
            (sum, size) = (sum + rebate, size + Math.Abs(rebate));
        }

        return (sum, size);
    }

    public void RebateFlows(int arc, double[] unitCosts)
    {
        if (terms[arc >> 1] is not { } priced)
            return;
        foreach (var (cut, term, price) in priced)
        {
            if (term.FlowCoefficient == 0)
                continue;
            var (signs, sign, rebate) = (cut.Signs, term.SignOn(arc), Raised(price * term.FlowCoefficient));
            for (var flow = 0; flow < signs.Length; flow++)
                unitCosts[flow] -= signs[flow] == sign ? rebate : 0;
        }
    }

    /// <summary>Lowers the values of a link's levels from <paramref name="first"/> on.</summary>
    public void RebateLevels(int link, int first, Span<double> values)
    {
        foreach (var (_, term, price) in terms[link]!)
        {
            for (var place = 0; !term.IsTabled && place < values.Length; place++)
                values[place] -= Raised(price * term.LevelCoefficient(first + place));
            if (!term.HasLevels || !term.IsTabled)
                continue;
            var table = term.LevelTable.AsSpan(Math.Min(first, term.SteadyFrom));
            var (index, tabled) = (0, Math.Min(table.Length, values.Length));
            for (; index + Vector<double>.Count <= tabled; index += Vector<double>.Count)
            {
                var rebates = price * new Vector<double>(table[index..]);
                (new Vector<double>(values[index..]) - (rebates + Rounding * Vector.Abs(rebates))).CopyTo(values[index..]);
            }

            for (; index < values.Length; index++)
                values[index] -= Raised(price * table[Math.Min(index, table.Length - 1)]);
        }
    }

    private double Raised(double rebate) => rebate + Rounding * Math.Abs(rebate);
}
