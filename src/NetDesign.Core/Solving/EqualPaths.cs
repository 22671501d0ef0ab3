namespace NetDesign;

/// <summary>A routing that is built up in steps may take one path several times. A reader wants to see that path once.</summary>
internal static class EqualPaths
{
    private static readonly EqualityComparer<RouteResult> ResultButForAmount = EqualityComparer<RouteResult>.Create(
        (a, b) => a!.Links.SequenceEqual(b!.Links) && a with { Amount = b.Amount, Links = b.Links } == b,
        route => route.Links.Aggregate(route.Commodity.GetHashCode(StringComparison.Ordinal), HashCode.Combine));

    /// <summary>Finds routes equal that differ in their amount alone.</summary>
    public static EqualityComparer<Route> ButForAmount { get; } = EqualityComparer<Route>.Create(
        (a, b) => a!.Links.AsSpan().SequenceEqual(b!.Links) && a with { Amount = b.Amount, Links = b.Links } == b,
        route => route.Links.Aggregate(route.Commodity, HashCode.Combine));

    /// <summary>One route for all that differ in their amount alone, in the place of the first. It is only for showing.</summary>
    public static IEnumerable<RouteResult> Merged(this IEnumerable<RouteResult> routes) => routes
        .GroupBy(route => route, ResultButForAmount)
        .Select(same => same.Key with { Amount = same.Sum(route => route.Amount) });

    /// <summary>
    /// The design with its equal paths merged. The rounding of a sum can take a load that is at the edge of the tolerance past it,
    /// or change what a small unserved remainder costs, and then the design stays as it is.
    /// </summary>
    public static CheckedDesign Merged(Network network, CheckedDesign design)
    {
        var (routes, reroutes) = (Merged(design.Design.Routes), design.Design.Reroutes?.Select(Merged).ToArray());
        if (routes == design.Design.Routes && (reroutes?.SequenceEqual(design.Design.Reroutes!) ?? true))
            return design;
        var merged = DesignChecker.Check(network, design.Design with { Routes = routes, Reroutes = reroutes }, out _);
        return Math.Abs(merged?.Cost - design.Cost ?? double.NaN) <= Tolerances.Rounding * design.Cost
            ? merged! with { Cost = design.Cost }
            : design;
    }

    /// <summary>Returns the same array if no two routes are equal.</summary>
    public static Route[] Merged(Route[] routes)
    {
        if (routes.Length < 2 || routes.DistinctBy(route => route.Commodity).Count() == routes.Length)
            return routes;
        Route[] merged =
        [
            .. routes.GroupBy(route => route, ButForAmount)
                .Select(same => same.Key with { Amount = PreciseSum.Of(same.Select(route => route.Amount)) }),
        ];
        return merged.Length == routes.Length ? routes : merged;
    }

    /// <summary>Of the two paths of a dedicated commodity, a design lists the working one first.</summary>
    public static IEnumerable<RouteResult> WithBackups(this IEnumerable<RouteResult> routes)
    {
        var working = new HashSet<string>();
        return routes.Select(route => route.Role is null || working.Add(route.Commodity) ? route : route with { Role = RouteRole.Backup });
    }
}
