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
        RequireQuantity(network.ConstantCost, "the network", "constant cost");
        Validate(network, network.Commodities, "");
        foreach (var link in network.Links)
            Validate(network, link);
        Validate(network, network.Requirements);
        RouteRuleValidator.Validate(network);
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

    private static void Validate(Network network, IReadOnlyList<Commodity> table, string ofTable)
    {
        RequireDistinct(table.Where(commodity => commodity.Period is null).Select(commodity => commodity.Id), "commodity");
        foreach (var commodity in table)
        {
            var owner = $"commodity '{commodity.Id}'{ofTable}";
            RequireNodes(network, commodity.Origin, commodity.Destination, owner);
            RequireAmount(commodity.Amount, owner, "amount");
            RequireQuantity(commodity.UnmetCost ?? 0, owner, "unmet cost");
            if (commodity.Weight is not (> 0 and <= Limits.Magnitude))
                throw new InputException(Invariant($"{owner} has weight {commodity.Weight}, but a weight must be above 0"));
            RequireAmount(commodity.Amount * commodity.Weight, owner, "amount times weight");
            if (commodity.Supplies is not { } supplies)
                continue;
            foreach (var supply in supplies)
            {
                RequireNodes(network, supply.Node, supply.Node, owner);
                RequireAmount(Math.Abs(supply.Amount), owner, "supply");
            }

            var made = Commodity.FromSupplies(commodity.Id, supplies);
            if ((made.Origin, made.Destination) != (commodity.Origin, commodity.Destination)
                || Math.Abs(made.Amount - commodity.Amount) > Tolerances.Rounding * made.Amount)
            {
                throw new InputException($"{owner} has an origin, destination or amount that is not that of its supplies");
            }
        }
    }

    private static void Validate(Network network, Requirements requirements)
    {
        if ((requirements.Survive & ~(Survivability.Links | Survivability.Sites)) != 0)
            throw new InputException("the network has an unknown survivability");
        RequireQuantity(requirements.Budget ?? 0, "the network", "budget");
        if (requirements.MaxUtilisation is not (> 0 and <= 1))
            throw new InputException(
                Invariant($"the most utilisation must be above 0 and at most 1, but it is {requirements.MaxUtilisation}"));
        RequireDistinct(requirements.Failures.Select(failure => failure.Name), "failure");
        if (requirements.Failures.FirstOrDefault(
            failure => failure.Links.Any(link => (uint)link >= network.Links.Count)) is { } wrong)
            throw new InputException(
                $"failure '{wrong.Name}' names a link index that is not one of the {network.Links.Count} links");

        var (scenarios, commodities) = (Scenario.CountOf(network), network.Tables.Max(table => table.Count));
        var problem = SizeProblem(network.Nodes.Count, network.Links.Count, commodities)
            ?? Over(scenarios, Limits.Scenarios, "scenarios")
            ?? Over(
                scenarios * commodities * network.Links.Count, Limits.ScenariosTimesLinksTimesCommodities,
                "scenarios times commodities times links");
        if (problem is not null)
            throw new InputException(problem);
        RequireDistinct(requirements.MoreDemands.Select(table => table.Name), "demand table");
        foreach (var table in requirements.MoreDemands)
            Validate(network, table.Commodities, $" of table '{table.Name}'");
        if (network.Tables.Length > 1 && network.Links.Any(link => link.CommodityLimits is not null))
            throw new InputException("limits by commodity belong to one demand table, and cannot be combined with several");

        // Beside dedicated commodities nothing is rerouted, so failures have no flows of their own.
        var isDedicated = network.Tables.Length == 1
            && network.Commodities.Any(each => each is { NeedsRouting: true, Protection: Protection.Dedicated });
        if (scenarios > 1 && !isDedicated
            && network.Tables.SelectMany(table => table).FirstOrDefault(each => each.UnmetCost is not null) is { } optional)
        {
            throw new InputException(
                $"commodity '{optional.Id}' has an unmet_cost, which cannot be combined "
                + "with --survive, --failures or several demand tables");
        }
    }

    private static void Validate(Network network, Link link)
    {
        var owner = $"link '{link.Id}'";
        RequireNodes(network, link.From, link.To, owner);
        RequireQuantity(link.UnitCost, owner, "unit cost");
        RequireQuantity(link.ExistingCapacity, owner, "existing capacity");
        RequireQuantity(link.MinCapacity, owner, "minimum capacity");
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
            RequireQuantity(module.MaxCount ?? 0, owner, "limit on a module type");
        }

        var commodities = network.Commodities.Count;
        if ((link.CommodityCosts?.Count ?? commodities) != commodities
            || (link.CommodityLimits?.Count ?? commodities) != commodities)
            throw new InputException($"{owner} needs one cost or limit for each of the {commodities} commodities");
        foreach (var cost in link.CommodityCosts ?? [])
            RequireQuantity(cost, owner, "unit cost");
        foreach (var limit in link.CommodityLimits ?? [])
            RequireQuantity(double.IsPositiveInfinity(limit) ? 0 : limit, owner, "commodity limit");
    }

    private static void RequireNodes(Network network, int first, int second, string owner)
    {
        if (Math.Min(first, second) < 0 || Math.Max(first, second) >= network.Nodes.Count)
            throw new InputException(
                $"{owner} joins node indices {first} and {second}, but there are {network.Nodes.Count} nodes");
    }

    public static void RequireQuantity(double value, string owner, string what)
    {
        if (value is not (>= 0 and <= Limits.Magnitude))
            throw new InputException(
                Invariant($"{owner} has {what} {value}, which is not a number from 0 to {Limits.Magnitude:0e0}"));
    }

    public static void RequireAmount(double value, string owner, string what)
    {
        RequireQuantity(value, owner, what);
        if (value is > 0 and < Limits.SmallestAmount)
            throw new InputException(
                Invariant($"{owner} has {what} {value}, which is neither 0 nor at least {Limits.SmallestAmount:0e0}"));
    }

    public static void RequireDistinct(IEnumerable<string> names, string what)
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
