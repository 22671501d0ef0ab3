using static System.FormattableString;

namespace NetDesign;

/// <summary>Checks a route against the rules that concern a whole path. It shares no code with the search for routes.</summary>
internal static class PathChecker
{
    /// <summary>The first limit or list that a path of known links breaks, or null.</summary>
    public static string? Check(Link[] links, Commodity commodity, int[] path)
    {
        if (path.Length > commodity.MaxHops)
            return Over(path.Length, "hops", commodity.MaxHops.Value);
        var (length, latency) = (0.0, 0.0);
        foreach (var link in path)
            (length, latency) = (length + (links[link].Length ?? 0), latency + (links[link].Latency ?? 0));
        if (commodity.MaxLength is { } longest && !Tolerances.Fits(length, longest))
            return Over(length, "length", longest);
        if (commodity.MaxLatency is { } slowest && !Tolerances.Fits(latency, slowest))
            return Over(latency, "latency", slowest);
        return commodity.Paths?.Any(path.SequenceEqual) == false
            ? $"a route of commodity '{commodity.Id}' is not one of its listed paths"
            : null;

        string Over(double value, string what, double limit) =>
            Invariant($"a route of commodity '{commodity.Id}' comes to {value:G15} in {what}, but its max_{what} is {limit}");
    }
}
