using static System.FormattableString;
using static NetDesign.NetworkValidator;

namespace NetDesign;

/// <summary>Checks that the rules on routes make sense. Whether they are solved is for <see cref="UnsolvedRules"/> to say.</summary>
internal static class RouteRuleValidator
{
    /// <summary>The nodes, links and commodities have been checked in all other respects.</summary>
    public static void Validate(Network network)
    {
        foreach (var site in network.Nodes)
            RequireQuantity(site.TransitCost, $"node '{site.Name}'", "transit cost");
        foreach (var link in network.Links)
            Validate(network, link);
        var commodities = network.Tables.SelectMany(table => table);
        foreach (var commodity in commodities)
            Validate(network, commodity);
        RequireOnAllLinks(network, commodities.FirstOrDefault(each => each.MaxLength is not null), "length", link => link.Length);
        RequireOnAllLinks(network, commodities.FirstOrDefault(each => each.MaxLatency is not null), "latency", link => link.Latency);
    }

    private static void Validate(Network network, Link link)
    {
        var owner = $"link '{link.Id}'";
        RequireQuantity(link.Length ?? 0, owner, "length");
        RequireQuantity(link.Latency ?? 0, owner, "latency");
        foreach (var module in link.Modules.Where(module => module.MaxLength is not null))
        {
            RequireQuantity(module.MaxLength!.Value, owner, "module reach");
            if (link.Length is null)
                throw new InputException($"{owner} has a module with a max_length, but no length");
        }

        if (link.CommodityWeights is not { } weights)
            return;
        if (weights.Count != network.Commodities.Count)
            throw new InputException($"{owner} needs one weight for each of the {network.Commodities.Count} commodities");
        if (network.Tables.Length > 1)
            throw new InputException("weights by link belong to one demand table, and cannot be combined with several");
        foreach (var (weight, commodity) in weights.Zip(network.Commodities))
        {
            if (weight is not (> 0 and <= Limits.Magnitude))
                throw new InputException(Invariant($"{owner} gives commodity '{commodity.Id}' weight {weight}, but a weight must be above 0"));
            RequireAmount(weight * commodity.Amount, owner, "amount times weight");
        }
    }

    private static void Validate(Network network, Commodity commodity)
    {
        if (commodity is { HasPathRules: false, RoutingUnit: null, Routing: RoutingMode.Split, Protection: Protection.Reroute })
            return;
        var owner = $"commodity '{commodity.Id}'";
        if (!Enum.IsDefined(commodity.Routing) || !Enum.IsDefined(commodity.Protection))
            throw new InputException($"{owner} has an unknown routing or protection");
        if (commodity.MaxHops < 1)
            throw new InputException(Invariant($"{owner} has max_hops {commodity.MaxHops}, but a path has at least one link"));
        RequireQuantity(commodity.MaxLength ?? 0, owner, "max_length");
        RequireQuantity(commodity.MaxLatency ?? 0, owner, "max_latency");
        if (commodity.RoutingUnit is { } unit)
            RequireWholeUnits(commodity, unit, owner);
        if (commodity is { Paths: not null, Supplies: not null })
            throw new InputException($"{owner} has several origins or destinations, and so cannot have listed paths");
        foreach (var (index, path) in (commodity.Paths ?? []).Index())
        {
            if (FaultOf(network, commodity, path) is { } fault)
                throw new InputException(Invariant($"listed path {index + 1} of {owner} {fault}"));
        }
    }

    private static void RequireWholeUnits(Commodity commodity, double unit, string owner)
    {
        if (unit is not (>= Limits.SmallestAmount and <= Limits.Magnitude))
            throw new InputException(Invariant($"{owner} has routing_unit {unit}, but a unit must be above 0"));
        foreach (var amount in commodity.Ends.Select(end => Math.Abs(end.Amount)))
        {
            if (!Tolerances.Deliver(Math.Round(amount / unit) * unit, amount))
                throw new InputException(Invariant($"{owner} has amount {amount}, which is no whole multiple of its routing_unit {unit}"));
        }
    }

    private static string? FaultOf(Network network, Commodity commodity, IReadOnlyList<int> path)
    {
        var node = commodity.Origin;
        HashSet<int> visited = [node];
        foreach (var index in path)
        {
            if ((uint)index >= network.Links.Count)
                return $"names a link index that is not one of the {network.Links.Count} links";
            var link = network.Links[index];
            if (link.From != node && !(link.IsTwoWay && link.To == node))
                return $"cannot take link '{link.Id}' from node '{network.Nodes[node].Name}'";
            node = link.From == node ? link.To : link.From;
            if (!visited.Add(node))
                return $"visits node '{network.Nodes[node].Name}' twice";
        }

        return node == commodity.Destination ? null : $"ends at node '{network.Nodes[node].Name}', not at its destination";
    }

    private static void RequireOnAllLinks(Network network, Commodity? limited, string column, Func<Link, double?> value)
    {
        if (limited is null || network.Links.FirstOrDefault(link => value(link) is null) is not { } lacking)
            return;
        var which = network.Links.All(link => value(link) is null) ? "the links have" : $"link '{lacking.Id}' has";
        throw new InputException($"commodity '{limited.Id}' has a max_{column}, but {which} no {column}; give each one in a column '{column}'");
    }
}
