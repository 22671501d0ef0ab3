using NetDesign.Formats.Results;
using NetDesign.Formats.Text;
using static System.FormattableString;

namespace NetDesign.Verification;

/// <summary>
/// Rechecks a result from the definitions of the links, with neither levels nor a solver. It proves that the design
/// works and costs what is stated. Of the bound it can only show that nothing in the result contradicts it.
/// </summary>
internal static class ResultVerifier
{
    /// <summary>Returns the first fault, or null.</summary>
    public static string? Verify(Network network, SolveResult result) => Verify(network, new StoredResult(result, result.Gap, new()));

    /// <inheritdoc cref="Verify(Network, SolveResult)"/>
    public static string? Verify(Network network, StoredResult stored)
    {
        if (stored.Result.Objective is not { } objective)
            return $"the result has no design to check (its status is {ResultFormat.NameOf(stored.Result.Status)})";
        try
        {
            CheckDesign(network, stored.Result, objective);
        }
        catch (InputException fault)
        {
            return fault.Message;
        }

        return CheckClaims(stored, objective);
    }

    private static void CheckDesign(Network network, SolveResult result, double objective)
    {
        if (Traffic.Measure(network, StartDesign.RoutesOf(network, result), out var traffic) is { } violation)
            throw new InputException(violation);
        var indices = new NameIndex("link", network.Links.Select(link => link.Id));
        var listed = new bool[network.Links.Count];
        var capacityCost = 0.0;
        foreach (var stated in result.Links)
        {
            var index = indices[stated.Id];
            if (listed[index])
                throw new InputException($"link {Names.Quote(stated.Id)} is listed twice");
            listed[index] = true;
            capacityCost += CheckLink(network, network.Links[index], stated, traffic.Loads[index]);
        }

        foreach (var (index, link) in network.Links.Index())
        {
            if (!listed[index] && traffic.Loads[index] > 0)
                throw new InputException(Invariant($"link {Names.Quote(link.Id)} carries {traffic.Loads[index]} but is not listed"));
        }

        RequireEqual(objective, network.ConstantCost + capacityCost + traffic.FlowCost, "the objective");
        RequireEqual(result.CapacityCost, capacityCost, "the capacity cost");
        RequireEqual(result.FlowCost, traffic.FlowCost, "the flow cost");
    }

    /// <summary>Returns the cost of the link's modules.</summary>
    private static double CheckLink(Network network, Link link, LinkResult stated, double load)
    {
        var (name, from, to) = ($"link {Names.Quote(link.Id)}", network.Nodes[link.From].Name, network.Nodes[link.To].Name);
        if ((stated.From, stated.To) != (from, to))
            throw new InputException($"{name} goes {Way(from, to)}, not {Way(stated.From, stated.To)}");
        var purchase = Purchase.Of(link, stated.Modules);

        // The solver sums the same modules in another order.
        if (!Tolerances.Fits(load, purchase.Capacity * (1 + Tolerances.Rounding)))
            throw new InputException(Invariant($"{name} carries {load} on a capacity of {purchase.Capacity}"));
        RequireEqual(stated.Capacity, purchase.Capacity, $"the capacity of {name}");
        RequireEqual(stated.Load, load, $"the load of {name}");
        return purchase.Cost;

        static string Way(string from, string to) => $"from {Names.Quote(from)} to {Names.Quote(to)}";
    }

    private static string? CheckClaims(StoredResult stored, double objective)
    {
        var (result, gap) = (stored.Result, stored.Result.Gap!.Value);
        if (result.Status == SolveStatus.Infeasible)
            return "the status is infeasible, but the result holds a design that works";
        if (!Tolerances.Fits(result.Bound, objective))
            return Invariant($"the bound {result.Bound} is above the objective {objective}");
        if (result.RootBound is { } root && !Tolerances.Fits(root, objective))
            return Invariant($"the root bound {root} is above the objective {objective}");
        if (stored.Gap is not { } stated)
            return "the result has a design but no gap";
        if (!(Math.Abs(stated - gap) <= Tolerances.SmallestGap))
            return Invariant($"the gap is stated as {stated}, but objective and bound give {gap}");
        return result.Status == SolveStatus.Optimal && gap > Tolerances.OptimalGap + Tolerances.Rounding
            ? Invariant($"the status is optimal, but the gap is {gap}")
            : null;
    }

    private static void RequireEqual(double? stated, double actual, string what)
    {
        if (stated is { } value && !(Math.Abs(value - actual) <= Tolerances.Feasibility * actual))
            throw new InputException(Invariant($"{what} is stated as {value}, but is {actual}"));
    }
}
