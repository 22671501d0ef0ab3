namespace NetDesign;

/// <summary>A routing that is built up in steps may take one path several times. A reader wants to see that path once.</summary>
internal static class EqualPaths
{
    private static readonly EqualityComparer<RouteResult> ButForAmount = EqualityComparer<RouteResult>.Create(
        (a, b) => a!.Links.SequenceEqual(b!.Links) && a with { Amount = b.Amount, Links = b.Links } == b,
        route => route.Links.Aggregate(route.Commodity.GetHashCode(StringComparison.Ordinal), HashCode.Combine));

    /// <summary>One route for all that differ in their amount alone, in the place of the first.</summary>
    public static IEnumerable<RouteResult> Merged(this IEnumerable<RouteResult> routes) => routes
        .GroupBy(route => route, ButForAmount)
        .Select(same => same.Key with { Amount = same.Sum(route => route.Amount) });
}
