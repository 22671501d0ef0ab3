using NetDesign.Lp;

namespace NetDesign.Routing;

/// <summary>
/// How much of the checker's tolerance an exact routing may use. The checker rounds an exact load to the nearest double and
/// then compares it. So it accepts every exact load up to halfway between the largest double that passes and the next.
/// </summary>
/// <param name="Reach">
/// How far to go from the last double that passes towards the next, in such steps; null to use no tolerance.
/// </param>
internal sealed record ToleranceUse(double? Reach)
{
    /// <summary>
    /// More, as a share of the step between two doubles, than a <see cref="PreciseSum"/> errs before it is rounded.
    /// </summary>
    private const double Margin = 1.0 / (1 << 16);

    /// <summary>The capacities and demands as they are given.</summary>
    public static ToleranceUse None { get; } = new((double?)null);

    /// <summary>All but the last few digits, so that the routes still pass after presolve has mapped them back.</summary>
    public static ToleranceUse Most { get; } = new(-16);

    /// <summary>A hair less than the checker accepts: for designs.</summary>
    public static ToleranceUse Accepted { get; } = new(0.5 - Margin);

    /// <summary>A hair more than the checker accepts: for bounds.</summary>
    public static ToleranceUse Covering { get; } = new(0.5 + Margin);

    public Rational Capacity(double capacity) =>
        Reach is null || capacity == 0 ? capacity : Towards(Tolerances.MostLoad(capacity), Math.BitIncrement);

    public Rational Demand(double amount) =>
        Reach is null ? amount : Towards(Tolerances.LeastDelivery(amount), Math.BitDecrement);

    /// <summary>The checker rounds each product with a weight, so a bound takes a little less of it, and a design a little more.</summary>
    public Rational Weight(double weight) =>
        Reach is null || weight == 1 ? weight : weight * (1 + (Reach > 0.5 ? -8 : 8) * Tolerances.Roundoff);

    private Rational Towards(double last, Func<double, double> next) => last + (Rational)(next(last) - last) * Reach!.Value;
}
