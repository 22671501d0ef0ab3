namespace NetDesign;

/// <summary>What a path has used of the three things that a commodity can limit, or the limits themselves.</summary>
internal readonly record struct Mileage(double Hops, double Length, double Latency)
{
    public static Mileage Endless => new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    public static Mileage Of(Link link) => new(1, link.Length ?? 0, link.Latency ?? 0);

    /// <summary>The most that the checker accepts of a commodity's paths.</summary>
    public static Mileage LimitOf(Commodity commodity) => new(
        commodity.MaxHops ?? double.PositiveInfinity,
        Tolerances.MostLoad(commodity.MaxLength ?? double.PositiveInfinity),
        Tolerances.MostLoad(commodity.MaxLatency ?? double.PositiveInfinity));

    public static Mileage operator +(Mileage one, Mileage other) =>
        new(one.Hops + other.Hops, one.Length + other.Length, one.Latency + other.Latency);

    public static Mileage Least(Mileage one, Mileage other) =>
        new(Math.Min(one.Hops, other.Hops), Math.Min(one.Length, other.Length), Math.Min(one.Latency, other.Latency));

    public bool IsWithin(Mileage limit) => Hops <= limit.Hops && Length <= limit.Length && Latency <= limit.Latency;

    /// <summary>The same for a lower bound, which was summed in another order than the path will be. It errs towards yes.</summary>
    public bool MayBeWithin(Mileage limit) => double.IsFinite(Hops) && Hops <= limit.Hops
        && Length <= limit.Length * (1 + Tolerances.Stated) && Latency <= limit.Latency * (1 + Tolerances.Stated);

    /// <summary>Zero in place of whatever has no limit, so that two paths never differ in it.</summary>
    public Mileage CountedBy(Mileage limit) => new(
        double.IsFinite(limit.Hops) ? Hops : 0, double.IsFinite(limit.Length) ? Length : 0, double.IsFinite(limit.Latency) ? Latency : 0);

    /// <summary>The sum of the shares of their limits.</summary>
    public double ShareOf(Mileage limit) =>
        Hops / limit.Hops + (Length > 0 ? Length / limit.Length : 0) + (Latency > 0 ? Latency / limit.Latency : 0);
}
