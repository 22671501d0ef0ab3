using static System.FormattableString;

namespace NetDesign;

/// <summary>The rules that every network obeys, whichever way it was made.</summary>
internal static class NetworkValidator
{
    public static void Validate(Network network)
    {
        if (SizeProblem(network.Nodes.Count, network.Links.Count, network.Commodities.Count) is { } problem)
            throw new InputException(problem);
        RequireDistinct(network.Nodes.Select(node => node.Name), "node");
        RequireDistinct(network.Links.Select(link => link.Id), "link");
        RequireDistinct(network.Commodities.Select(commodity => commodity.Id), "commodity");
        RequireQuantity(network.ConstantCost, "the network", "constant cost");
        foreach (var commodity in network.Commodities)
        {
            var owner = $"commodity '{commodity.Id}'";
            RequireNodes(network, commodity.Origin, commodity.Destination, owner);
            RequireQuantity(commodity.Amount, owner, "amount");
            if (commodity.Amount is > 0 and < Limits.SmallestAmount)
                throw new InputException(Invariant($"{owner} has amount {commodity.Amount}, which is neither 0 nor at least {Limits.SmallestAmount:0e0}"));
        }

        foreach (var link in network.Links)
            Validate(network, link);
    }

    /// <summary>Says which size limit these counts pass, or returns null.</summary>
    public static string? SizeProblem(long nodes, long links, long commodities) =>
        Over(nodes, Limits.Nodes, "nodes")
        ?? Over(links, Limits.Links, "links")
        ?? Over(commodities, Limits.Commodities, "commodities")
        ?? Over(links * commodities, Limits.LinksTimesCommodities, "links times commodities")
        ?? Over(nodes * commodities, Limits.NodesTimesCommodities, "nodes times commodities");

    private static string? Over(long count, long limit, string what) =>
        count > limit ? Invariant($"{count:N0} {what} are more than the limit of {limit:N0}") : null;

    private static void Validate(Network network, Link link)
    {
        var owner = $"link '{link.Id}'";
        RequireNodes(network, link.From, link.To, owner);
        RequireQuantity(link.UnitCost, owner, "unit cost");
        RequireQuantity(link.ExistingCapacity, owner, "existing capacity");
        RequireQuantity(link.SetupCost, owner, "setup cost");
        RequireQuantity(link.MaxModules ?? 0, owner, "module limit");
        if (!Enum.IsDefined(link.Direction))
            throw new InputException($"{owner} has an unknown direction");
        if (Over(link.Modules.Count, Limits.ModuleTypes, "module types") is { } problem)
            throw new InputException($"{owner}: {problem}");
        foreach (var module in link.Modules)
        {
            RequireQuantity(module.Capacity, owner, "module capacity");
            RequireQuantity(module.Cost, owner, "module cost");
        }

        var commodities = network.Commodities.Count;
        if ((link.CommodityCosts?.Count ?? commodities) != commodities || (link.CommodityLimits?.Count ?? commodities) != commodities)
            throw new InputException($"{owner} needs one cost or limit for each of the {commodities} commodities");
        foreach (var cost in link.CommodityCosts ?? [])
            RequireQuantity(cost, owner, "unit cost");
        foreach (var limit in link.CommodityLimits ?? [])
            RequireQuantity(double.IsPositiveInfinity(limit) ? 0 : limit, owner, "commodity limit");
    }

    private static void RequireNodes(Network network, int first, int second, string owner)
    {
        if (Math.Min(first, second) < 0 || Math.Max(first, second) >= network.Nodes.Count)
            throw new InputException($"{owner} joins node indices {first} and {second}, but there are {network.Nodes.Count} nodes");
    }

    private static void RequireQuantity(double value, string owner, string what)
    {
        if (value is not (>= 0 and <= Limits.Magnitude))
            throw new InputException(Invariant($"{owner} has {what} {value}, which is not a number from 0 to {Limits.Magnitude:0e0}"));
    }

    private static void RequireDistinct(IEnumerable<string> names, string what)
    {
        var seen = new HashSet<string>();
        foreach (var name in names)
        {
            if (string.IsNullOrEmpty(name))
                throw new InputException($"a {what} has no name");
            if (!seen.Add(name))
                throw new InputException($"{what} '{name}' is defined twice");
        }
    }
}
