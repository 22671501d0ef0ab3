using static System.FormattableString;

namespace NetDesign;

/// <summary>Checks the rules that concern all routes of a commodity together: single paths, routing units and disjoint pairs.</summary>
internal static class WholeRoutes
{
    /// <summary>The first rule that a commodity's routes break, or null. Each is a path that carries something.</summary>
    public static string? Check(Network network, Commodity commodity, List<Route> routes)
    {
        if (commodity.Protection == Protection.Dedicated)
            return CheckPair(network, commodity, routes);
        double[] amounts = routes is [var only] ? [only.Amount] :
        [
            .. routes.GroupBy(route => (route.Start, string.Join(' ', route.Links)), route => route.Amount).Select(same => PreciseSum.Of(same)),
        ];
        if (commodity.Routing == RoutingMode.SinglePath)
        {
            return amounts.Length > 1 ? $"commodity '{commodity.Id}' must take a single path, but takes {amounts.Length}"
                : CheckWhole(commodity, amounts[0]);
        }

        var unit = commodity.RoutingUnit!.Value;
        return amounts.Where(amount => Math.Abs(amount - unit * Math.Round(amount / unit)) > 2 * Tolerances.Shortfall * amount)
            .Select(amount => Invariant($"a path of commodity '{commodity.Id}' carries {amount}, which is no whole multiple of its routing_unit {unit}"))
            .FirstOrDefault();
    }

    private static string? CheckWhole(Commodity commodity, double amount) => Tolerances.Deliver(amount, commodity.Amount)
        ? null
        : Invariant($"a path of commodity '{commodity.Id}' carries {amount}, but must carry all of {commodity.Amount}");

    private static string? CheckPair(Network network, Commodity commodity, List<Route> routes)
    {
        if (routes is not [var working, var backup])
            return $"commodity '{commodity.Id}' needs a working path and a backup, but has {routes.Count} path{(routes.Count == 1 ? "" : "s")}";
        var both = $"the working path and the backup of commodity '{commodity.Id}'";
        var sites = network.Requirements.Survive.HasFlag(Survivability.Sites)
            ? SitesOf(working).Intersect(SitesOf(backup)).Except([commodity.Origin, commodity.Destination])
            : [];
        return CheckWhole(commodity, working.Amount) ?? CheckWhole(commodity, backup.Amount)
            ?? working.Links.Intersect(backup.Links).Select(link => $"{both} share link '{network.Links[link].Id}'")
                .Concat(sites.Select(site => $"{both} share site '{network.Nodes[site].Name}'")).FirstOrDefault();

        IEnumerable<int> SitesOf(Route route) => route.Links.SelectMany(link => new[] { network.Links[link].From, network.Links[link].To });
    }
}
