namespace NetDesign;

/// <summary>
/// Every tolerance on which an answer depends. All are relative. A design is feasible if each load <see cref="Fits"/> its
/// capacity, each commodity's flow on an arc fits its limit, and the routes of each commodity <see cref="Deliver"/> it.
/// </summary>
internal static class Tolerances
{
    /// <summary>The most by which one operation in double precision errs: 2^-53.</summary>
    public const double Roundoff = 1.0 / (1L << 53);

    /// <summary>A gap this small is called optimal.</summary>
    public const double OptimalGap = 1e-6;

    /// <summary>A node is closed once its bound is this near the best design, even where a smaller gap was asked for.</summary>
    public const double ClosedGap = OptimalGap / 10;

    /// <summary>A master's value and its certified bound have met when they are this close.</summary>
    public const double Convergence = OptimalGap / 50;

    /// <summary>The least gap that pruning allows for: LP duals do not certify a bound more closely.</summary>
    public const double SmallestGap = 1e-9;

    /// <summary>
    /// By how much a load may pass a capacity: 2^-40, or 9e-13. It absorbs the rounding of sums such as 0.1 + 0.2, and of a
    /// simplex basis. Together with <see cref="Shortfall"/> it stays below 1e-12, so that one unit beside 1e12 still counts.
    /// </summary>
    public const double Feasibility = 1.0 / (1L << 40);

    /// <summary>By how much the routes of a commodity may miss its amount: 2^-44, or 6e-14.</summary>
    public const double Shortfall = 1.0 / (1L << 44);

    /// <summary>
    /// Scale the routes of a feasible design down until they keep every capacity and limit exactly: they cost no more, and
    /// still carry this share of each demand. A bound or a cut holds for all feasible designs if it holds for such routings.
    /// </summary>
    public const double Delivered = 1 - Feasibility - Shortfall - 16 * Roundoff;

    /// <summary>Two sums of the same numbers in another order differ by less than this.</summary>
    public const double Rounding = 1e-13;

    /// <summary>By how much a figure that a result states may differ from the same figure worked out again.</summary>
    public const double Stated = 1e-9;

    /// <summary>By how much a cost may lie off the grid of whole cents, which are only nearly whole in binary.</summary>
    public const double OffGrid = 1e-11;

    /// <summary>
    /// The violation of a bound, or of the sign of a reduced cost, that simplex allows. Its LPs are scaled to suit.
    /// </summary>
    public const double Simplex = 1e-7;

    /// <summary>
    /// In a simplex solution, a link this near a level counts as being on it. That guides the search and proves nothing.
    /// </summary>
    public const double Whole = 1e-6;

    /// <summary>The largest load that fits into a capacity.</summary>
    public static double MostLoad(double capacity) => capacity * (1 + Feasibility);

    /// <summary>The least that the routes of a commodity must carry.</summary>
    public static double LeastDelivery(double amount) => amount * (1 - Shortfall);

    /// <summary>Whether <paramref name="load"/> fits into <paramref name="capacity"/>.</summary>
    public static bool Fits(double load, double capacity) => load <= MostLoad(capacity);

    /// <summary>Whether routes that carry this much in all serve a commodity of this amount.</summary>
    public static bool Deliver(double carried, double amount) =>
        carried >= LeastDelivery(amount) && carried <= amount * (1 + Shortfall);

    /// <summary>
    /// By how much the cost that a check works out for a design may lie below the exact sum of its levels' and flows' costs:
    /// a level adds up its modules, a design adds up its links, and <c>verify</c> adds the same prices in another order.
    /// </summary>
    public static double OfCost(Network network) =>
        Rounding + Roundoff * (16 + 4 * network.Requirements.Periods.Count + network.Staircases.Length)
            + network.Staircases.Select(stairs => stairs.CostRounding).DefaultIfEmpty().Max();
}
