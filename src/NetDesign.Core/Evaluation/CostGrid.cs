namespace NetDesign.Evaluation;

/// <summary>
/// The costs that designs can have. Flow is continuous, so in general that is any cost. But where all flow is free and
/// all prices are whole cents, a design costs the constant plus a multiple of their greatest common divisor.
/// </summary>
internal sealed class CostGrid
{
    private const double Blur = Tolerances.OffGrid;

    private readonly double origin;
    private readonly double step;

    public CostGrid(Problem problem)
    {
        origin = problem.ConstantCost;
        if (problem.HasFlowCosts || problem.Commodities.Any(commodity => commodity.UnmetCost is not null))
            return;
        var divisor = System.Numerics.BigInteger.Zero;
        var prices = problem.Links.SelectMany(link => link.Modules.Select(module => module.Cost).Append(link.SetupCost));
        foreach (var cents in prices.Select(price => 100 * price))
        {
            if (Math.Abs(cents - Math.Round(cents)) > Tolerances.Rounding * cents)
                return;
            divisor = System.Numerics.BigInteger.GreatestCommonDivisor(divisor, (long)Math.Round(cents));
        }

        step = (double)divisor / 100;
    }

    /// <summary>The least cost that a design can have if it costs at least <paramref name="bound"/>.</summary>
    public double Lift(double bound) => step > 0 && double.IsFinite(bound)
        ? Math.Max(bound, (origin + step * Math.Ceiling((bound - Blur * Math.Abs(bound) - origin) / step)) * (1 - Blur))
        : bound;

    /// <summary>A bound, as low as possible, that lifts to at least <paramref name="cutoff"/>.</summary>
    public double Lower(double cutoff)
    {
        if (step == 0 || !double.IsFinite(cutoff))
            return cutoff;
        var lowered = origin + step * (Math.Ceiling((cutoff - origin) / step) - 1) + 10 * Blur * Math.Abs(cutoff);
        return lowered < cutoff && Lift(lowered) >= cutoff ? lowered : cutoff;
    }
}
