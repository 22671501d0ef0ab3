using NetDesign.Formats.Results;
using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Verification;

/// <summary>
/// Rechecks a result from the definitions of the links, with no solver. It proves that the design
/// works and costs what is stated. Of the bound it can only show that nothing in the result contradicts it.
/// </summary>
internal static class ResultVerifier
{
    /// <summary>Returns the first fault, or null.</summary>
    public static string? Verify(Network network, SolveResult result) =>
        Verify(network, new StoredResult(result, result.Gap, new()));

    /// <inheritdoc cref="Verify(Network, SolveResult)"/>
    public static string? Verify(Network network, StoredResult stored)
    {
        UnsolvedRules.Refuse(network, Uses.Verify);
        if (stored.Result.Objective is not { } objective)
            return $"the result has no design to check (its status is {ResultFormat.NameOf(stored.Result.Status)})";
        try
        {
            if (network.Timeline is not null)
                PlanVerifier.Check(network, stored.Result, objective);
            else if (stored.Result.Periods.Count > 0)
                return "the result has periods, but the instance has none";
            else
                CheckDesign(network, stored.Result, objective);
        }
        catch (InputException fault)
        {
            return fault.Message;
        }

        return CheckClaims(stored, objective);
    }

    /// <summary>How many of the result's scenarios the network does not have, so that their routes go unchecked.</summary>
    public static int Unchecked(Network network, SolveResult result) => result.Scenarios
        .ExceptBy(network.Scenarios.Select(each => (each.Table, each.Failure)), each => (each.Table, each.Failure)).Count();

    public static void CheckDesign(Network network, SolveResult result, double objective)
    {
        var (routes, reroutes) = (StartDesign.RoutesOf(network, result), StartDesign.ReroutesOf(network, result));
        if (DesignTraffic.Measure(network, routes, reroutes, out var traffic) is { } violation)
            throw new InputException(violation);
        CheckRoles(network, result);
        var indices = new NameIndex("link", network.Links.Select(link => link.Id));
        var listed = new bool[network.Links.Count];
        var capacityCost = 0.0;
        foreach (var stated in result.Links)
        {
            var index = indices[stated.Id];
            if (listed[index])
                throw new InputException($"link {Names.Quote(stated.Id)} is listed twice");
            listed[index] = true;
            capacityCost += CheckLink(network, index, stated, traffic);
        }

        foreach (var (index, link) in network.Links.Index())
        {
            if (!listed[index] && traffic.WorstLoads[index] > 0)
                throw new InputException(
                    Invariant($"link {Names.Quote(link.Id)} carries {traffic.WorstLoads[index]} but is not listed"));
            if (!listed[index])
                CheckMinimum(link, link.ExistingCapacity);
        }

        if (DesignChecker.CheckBudget(network, capacityCost * (1 - Tolerances.Rounding)) is { } excess)
            throw new InputException(excess);
        CheckUnserved(network, result, traffic);
        if (network.Scenarios.Length > 1 && Unchecked(network, result) == 0
            && result.Scenarios.Count == network.Scenarios.Length)
            CheckWorstLoads(network, result, traffic, (routes, reroutes), indices);
        RequireEqual(objective, network.ConstantCost + capacityCost + traffic.FlowCost + traffic.UnmetCost, "the objective");
        RequireEqual(result.CapacityCost, capacityCost, "the capacity cost");
        RequireEqual(result.FlowCost, traffic.FlowCost, "the flow cost");
    }

    /// <summary>The checker has found two paths for each dedicated commodity that is served. Each must say what it is.</summary>
    private static void CheckRoles(Network network, SolveResult result)
    {
        var tables = result.Scenarios.Where(each => each is { Failure: null, Table: > 0 } && each.Table < network.Tables.Length)
            .Select(each => (each.Table, each.Routes)).Prepend((Table: 0, result.Routes));
        foreach (var (table, routes) in network.HasWholeRoutes ? tables : [])
        {
            var roles = routes.Where(route => route.Amount > 0).ToLookup(route => route.Commodity, route => route.Role);
            foreach (var commodity in network.Tables[table].Where(each => each is { NeedsRouting: true, Protection: Protection.Dedicated }))
            {
                if (roles[commodity.Id].Order().ToList() is not ([] or [RouteRole.Working, RouteRole.Backup]))
                    throw new InputException($"commodity {Names.Quote(commodity.Id)} needs one path with the role working, and one with backup");
            }
        }
    }

    private static void CheckUnserved(Network network, SolveResult result, DesignTraffic traffic)
    {
        RequireEqual(result.UnmetCost, traffic.UnmetCost, "the unmet cost");
        var stated = result.Unserved.ToLookup(part => part.Commodity, part => part.Amount);
        var actual = traffic.Unserved.ToDictionary(part => network.Commodities[part.Commodity].Id, part => part.Amount);
        foreach (var id in stated.Select(parts => parts.Key).Union(actual.Keys))
            RequireEqual(stated[id]
                .Sum(), actual.GetValueOrDefault(id), $"the unserved amount of commodity {Names.Quote(id)}");
    }

    /// <summary>Worst loads can be compared only where the result and the network have the same scenarios.</summary>
    private static void CheckWorstLoads(
        Network network, SolveResult result, DesignTraffic traffic, (Route[] Routes, Route[][]? Reroutes) design, NameIndex links)
    {
        var indices =
            network.Scenarios.Index().ToDictionary(each => (each.Item.Table, each.Item.Failure), each => each.Index);
        var named = result.Scenarios.ToLookup(each => each.Name, each => indices[(each.Table, each.Failure)]);
        foreach (var stated in result.Links)
            RequireEqual(
                stated.WorstLoad, traffic.WorstLoads[links[stated.Id]], $"the worst load of link {Names.Quote(stated.Id)}");
        var scenarios = new ScenarioTraffic(network, design.Routes, design.Reroutes);
        foreach (var cause in result.Links.Where(link => link.WorstScenario is not null).GroupBy(link => link.WorstScenario!))
        {
            if (!named.Contains(cause.Key))
                throw new InputException(
                    $"link {Names.Quote(cause.First().Id)} names the unknown scenario {Names.Quote(cause.Key)}");
            scenarios.Measure(named[cause.Key].First(), out var loads);
            foreach (var stated in cause)
            {
                RequireEqual(
                    stated.WorstLoad, loads[links[stated.Id]],
                        $"the load of link {Names.Quote(stated.Id)} in {Names.Quote(cause.Key)}");
            }
        }
    }

    private static void CheckMinimum(Link link, double capacity)
    {
        if (!link.IsSatisfiedBy(capacity * (1 + Tolerances.Rounding)))
            throw new InputException(Invariant(
                $"link {Names.Quote(link.Id)} has a capacity of {capacity}, but its minimum is {link.MinCapacity}"));
    }

    /// <summary>Returns the cost of the link's modules.</summary>
    private static double CheckLink(Network network, int index, LinkResult stated, DesignTraffic traffic)
    {
        var (link, load, share) = (network.Links[index], traffic.WorstLoads[index], network.Requirements.MaxUtilisation);
        var (name, from, to) = ($"link {Names.Quote(link.Id)}", network.Nodes[link.From].Name, network.Nodes[link.To].Name);
        if ((stated.From, stated.To) != (from, to))
            throw new InputException($"{name} goes {Way(from, to)}, not {Way(stated.From, stated.To)}");
        var purchase = Purchase.Of(link, stated.Modules);

        if (IsAbove(load, share * purchase.Capacity) || !PaysForLoad(network, index, purchase, load))
        {
            var usable = share == 1 ? "" : Invariant($", of which it may use {share * purchase.Capacity}");
            throw new InputException(Invariant(
                $"{name} carries {load}{traffic.Where(network, index)} on a capacity of {purchase.Capacity}{usable}"));
        }

        CheckMinimum(link, purchase.Capacity);
        RequireEqual(stated.Capacity, purchase.Capacity, $"the capacity of {name}");
        RequireEqual(stated.Load, traffic.Loads[index], $"the load of {name}");
        return purchase.Cost;

        static string Way(string from, string to) => $"from {Names.Quote(from)} to {Names.Quote(to)}";
    }

    /// <summary>
    /// The solver adds up the same modules in another order, so at the edge of the tolerance its sum must decide: the
    /// level that the design checker needs for this load may not cost more than was paid. No accepted design can then
    /// beat a proven bound.
    /// </summary>
    private static bool PaysForLoad(Network network, int index, Purchase purchase, double load)
    {
        var (link, stairs) = (network.Links[index], network.Staircases[index]);
        var level = stairs.LevelFor(load);
        if (level > stairs.Top)
            return IsAbove(network.Requirements.MaxUtilisation * purchase.Capacity, load);
        var needed = stairs.ModuleCounts(level).Select((count, type) => new ModuleCount(link.Modules[type].Capacity, count));
        return Purchase.Of(link, [.. needed]).Cost <= purchase.Cost * (1 + Tolerances.Rounding);
    }

    private static bool IsAbove(double figure, double other) => !(figure <= other * (1 + Tolerances.Stated));

    private static string? CheckClaims(StoredResult stored, double objective)
    {
        var (result, gap) = (stored.Result, stored.Result.Gap!.Value);
        if (result.Status == SolveStatus.Infeasible)
            return "the status is infeasible, but the result holds a design that works";
        if (IsAbove(result.Bound, objective))
            return Invariant($"the bound {result.Bound} is above the objective {objective}");
        if (result.RootBound is { } root && IsAbove(root, objective))
            return Invariant($"the root bound {root} is above the objective {objective}");
        if (stored.Gap is not { } stated)
            return "the result has a design but no gap";
        if (!(Math.Abs(stated - gap) <= Tolerances.SmallestGap))
            return Invariant($"the gap is stated as {stated}, but objective and bound give {gap}");
        return result.Status == SolveStatus.Optimal && gap > Tolerances.OptimalGap + Tolerances.Rounding
            ? Invariant($"the status is optimal, but the gap is {gap}")
            : null;
    }

    public static void RequireEqual(double? stated, double actual, string what)
    {
        if (stated is { } value && !(Math.Abs(value - actual) <= Tolerances.Stated * actual))
            throw new InputException(Invariant($"{what} is stated as {value}, but is {actual}"));
    }
}
