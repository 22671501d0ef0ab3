using NetDesign.Routing;

namespace NetDesign.Rerouting;

/// <summary>
/// Greedy changes to a placement, one path at a time. They are quick at any size, and they alone move the commodities that may
/// not be split. No move overloads a link or raises the flow cost.
/// </summary>
internal sealed class PathMoves(TableFlows table, Effort effort)
{
    /// <summary>An amount that would be split into more parts than this is left to the LP.</summary>
    private const int MostParts = 8;

    private const int MostRounds = 8;

    /// <summary>An amount that fills a link exactly may pass its capacity by the rounding of their sum.</summary>
    private const double Slack = Tolerances.Feasibility / 16;

    private readonly Link[] links = table.Measured.Links;
    private readonly RouteOracle<double> oracle = new(table.Measured, double.PositiveInfinity);
    private double[] capacities = [];

    /// <summary>Chooses the capacities that the following moves keep to.</summary>
    public void Use(double[] own)
    {
        capacities = own;
        oracle.Use(Array.ConvertAll(own, capacity => capacity > 0));
        effort.Charge(0.02 * own.Length);
    }

    /// <summary>
    /// Sends the amounts of these routes, largest first, on the shortest paths with room. False if one finds none.
    /// <paramref name="allShortest"/> says that none had to avoid a full link.
    /// </summary>
    public bool Send(Placement placement, IEnumerable<Route> waiting, out bool allShortest)
    {
        allShortest = true;
        foreach (var (commodity, amount, _) in waiting.OrderByDescending(route => route.Amount))
        {
            for (var (left, parts) = (amount, 0); left > 0; parts++)
            {
                if (parts == MostParts || effort.IsSpent || Find(null, commodity, left) is not { } route)
                    return false;
                if (RoomOn(placement, route) < left)
                {
                    allShortest = false;
                    var detour = Find(placement, commodity, left)
                        ?? (table.MaySplit(commodity) ? Find(placement, commodity, left / MostParts) : null);
                    if (detour is null)
                        return false;
                    route = detour.Amount == left ? detour : detour with { Amount = Math.Min(left, RoomOn(placement, detour, slack: 0)) };
                }

                if (route.Amount <= 0)
                    return false;
                placement[commodity] = EqualPaths.Merged([.. placement[commodity], route]);
                left -= route.Amount;
            }
        }

        return true;
    }

    /// <summary>
    /// Moves paths of these commodities to shorter ones with room, and joins a commodity's paths where that is no longer. After a
    /// failure, a commodity first goes back to its <paramref name="homes"/> if it can, and never leaves one that it is on.
    /// </summary>
    public void Shorten(Placement placement, int[] commodities, Placement? homes = null)
    {
        for (var (round, moved) = (0, true); moved && round < MostRounds; round++)
        {
            moved = false;
            foreach (var commodity in commodities.Where(table.MayMove).TakeWhile(_ => !effort.IsSpent))
            {
                var (routes, home) = (placement[commodity], homes?[commodity] ?? []);
                if (routes.Length == 0 || routes == home)
                    continue;
                moved |= home.Length > 0 && GoHome(placement, commodity, home);
                var free = placement[commodity].Where(route => !home.Contains(route, EqualPaths.ButForAmount)).ToArray();
                if (free.Length > 1 && Replace(placement, free, 1 + Tolerances.Rounding))
                    moved = true;
                else
                    moved |= free.Aggregate(false, (any, route) => Replace(placement, [route], 1 - Tolerances.Rounding) || any);
            }
        }
    }

    /// <summary>The commodities that are not wholly on one shortest path, largest first. One search serves each origin.</summary>
    public int[] Detoured(Placement placement)
    {
        var (detoured, lengths, before) = (new List<int>(), new double[2 * links.Length], oracle.Steps);
        foreach (var (place, group) in oracle.Groups.Index().TakeWhile(_ => !effort.IsSpent))
        {
            foreach (var arc in place == 0 || !table.Measured.TreatsCommoditiesAlike ? oracle.Arcs : [])
                lengths[arc] = links[arc >> 1].UnitCostOf(group[0]);
            oracle.Search(group, lengths);
            detoured.AddRange(group.Where(commodity => placement[commodity] is not [var only]
                || table.MeasureOf([only]) > only.Amount * oracle.LengthOf(commodity) * (1 + Tolerances.Rounding)));
        }

        effort.Charge((oracle.Steps - before) / 150.0);
        return [.. detoured.OrderByDescending(commodity => table.Measured.Commodities[commodity].Amount)];
    }

    /// <summary>Moves whole paths off the fullest link for as long as that makes the highest utilisation lower.</summary>
    public void Relieve(Placement placement)
    {
        var all = table.Capacities;
        int[] channels = [.. Enumerable.Range(0, 2 * all.Length).Where(channel => table.IsOwn(channel >> 1) && all[channel >> 1] > 0)];
        for (var moved = channels.Length > 0; moved && !effort.IsSpent;)
        {
            var fullest = channels.MaxBy(channel => placement.Loads[channel] / all[channel >> 1]);
            Use(table.CapacitiesAt(placement.Loads[fullest] / all[fullest >> 1] * (1 - Tolerances.OptimalGap)));
            var users = placement.Routes.Where(route => route.Links.Contains(fullest >> 1) && table.MayMove(route.Commodity)
                && placement.ChannelsOf(route).Contains(fullest));
            effort.Charge(0.05 * table.Measured.Commodities.Length);
            moved = users.OrderByDescending(route => route.Amount).ToList().Exists(route => Replace(placement, [route], double.PositiveInfinity));
        }
    }

    private bool GoHome(Placement placement, int commodity, Route[] home)
    {
        var routes = placement[commodity];
        placement[commodity] = home;
        if (home.SelectMany(placement.ChannelsOf).All(
            channel => capacities[channel >> 1] > 0 && Tolerances.Fits(placement.Loads[channel], capacities[channel >> 1])))
            return true;
        placement[commodity] = routes;
        return false;
    }

    /// <summary>Puts one path in the place of some of a commodity's, if it measures less than their sum times a factor.</summary>
    private bool Replace(Placement placement, Route[] old, double factor)
    {
        var (commodity, all) = (old[0].Commodity, placement[old[0].Commodity]);
        Route[] others = [.. all.Except<Route>(old, ReferenceEqualityComparer.Instance)];

        // An earlier move may have merged one of these routes into another.
        if (others.Length + old.Length != all.Length)
            return false;
        placement[commodity] = others;
        var amount = others.Length == 0 && old.Length > 1 ? table.Measured.Commodities[commodity].Amount : old.Sum(route => route.Amount);
        var better = Find(placement, commodity, amount) is { } found && !(table.MeasureOf([found]) >= factor * table.MeasureOf(old))
            && table.CostOf([found]) <= table.CostOf(old) * (1 + Tolerances.Rounding) ? found : null;
        placement[commodity] = better is null ? all : EqualPaths.Merged([.. others, better]);
        return better is not null;
    }

    /// <summary>The shortest path with room for an amount, or without a placement the shortest of all.</summary>
    private Route? Find(Placement? placement, int commodity, double amount)
    {
        var before = oracle.Steps;
        oracle.Search(commodity, new LengthsWithRoom(this, placement, commodity, amount));
        effort.Charge(2 + (oracle.Steps - before) / 150.0);
        return double.IsPositiveInfinity(oracle.LengthOf(commodity))
            ? null
            : new Route(commodity, amount, Array.ConvertAll(oracle.RouteOf(commodity).ToArray(), arc => arc >> 1));
    }

    private double RoomOn(Placement placement, Route route, double slack = Slack) =>
        table.Measured.ArcsOf(route).Min(arc => RoomOn(placement, arc, route.Commodity, slack));

    /// <summary>A commodity's limit on a link is taken to hold for both directions together, which is safe.</summary>
    private double RoomOn(Placement placement, int arc, int commodity, double slack = Slack)
    {
        var (link, capacity) = (arc >> 1, capacities[arc >> 1]);
        var room = (capacity * (1 + slack) - placement.Loads[placement.ChannelOf(arc)]) / links[link].WeightOf(commodity);
        if (links[link].LimitOf(commodity) is var limit && double.IsPositiveInfinity(limit))
            return room;
        foreach (var route in placement[commodity])
            limit -= route.Links.Contains(link) ? route.Amount : 0;
        return Math.Min(room, limit);
    }

    private readonly struct LengthsWithRoom(PathMoves moves, Placement? placement, int commodity, double amount) : IArcLengths<double>
    {
        public double Extend(int arc, double distance, double toBeat)
        {
            var through = distance + moves.links[arc >> 1].UnitCostOf(commodity);
            return through < toBeat && placement is not null && moves.RoomOn(placement, arc, commodity) < amount ? toBeat : through;
        }
    }
}
