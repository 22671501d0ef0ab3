namespace NetDesign.Relaxation.Cuts;

/// <summary>
/// Mixed-integer rounding by a divisor: round(v) = remainder * floor(v / divisor) + min(remainder, v mod divisor), where
/// the remainder is that of the demand. The function is subadditive, never falls and never rises faster than v, so
/// sum of v + flow >= demand implies sum of round(v) + flow >= round(demand).
/// </summary>
internal readonly struct Rounding
{
    private readonly double divisor;

    public Rounding(double demand, double divisor)
    {
        this.divisor = divisor;
        Remainder = Math.Clamp(demand - Math.Floor(demand / divisor) * divisor, 0, divisor);
        RightSide = Of(demand);

        // Callers understate the demand, and allow for the errors that dividing by the remainder magnifies. With a smaller
        // remainder those allowances would leave nothing of the cut.
        IsSafe = demand > 0 && Remainder > 1e-10 * demand && Remainder < divisor * (1 - 1e-6);
    }

    public double Remainder { get; }

    public double RightSide { get; }

    public bool IsSafe { get; }

    public double Of(double value)
    {
        var whole = Math.Floor(value / divisor);
        return Remainder * whole + Math.Min(Remainder, value - whole * divisor);
    }
}
