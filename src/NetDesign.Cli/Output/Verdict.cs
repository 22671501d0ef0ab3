namespace NetDesign.Cli.Output;

/// <summary>What a result means, in a planner's words. The summary and the report share it.</summary>
internal static class Verdict
{
    public static string Headline(SolveResult result) => result.Status switch
    {
        SolveStatus.Optimal => "Optimal",
        SolveStatus.GapLimit => "Requested gap reached",
        SolveStatus.TimeLimit => "Stopped at the time limit",
        SolveStatus.NodeLimit => "Stopped at the node limit",
        SolveStatus.MemoryLimit => "Stopped at the memory limit",
        SolveStatus.Infeasible => "Infeasible",
        SolveStatus.Cutoff => "Nothing beats the upper bound",
        SolveStatus.Exhausted => "Search ended without a proof",
        _ => "Interrupted",
    };

    public static string Explanation(SolveResult result) => result switch
    {
        { Status: SolveStatus.Infeasible } => "No design can carry all the demand.",
        { Objective: null, Status: SolveStatus.Cutoff } => $"No design costs less than {Figures.Amount(result.Bound)}.",
        { Objective: null, Bound: > 0 } => $"No design has been found; any design costs at least {Figures.Amount(result.Bound)}.",
        { Objective: null } => "No design has been found.",
        { Gap: <= Tolerances.OptimalGap } => "It is proven that no design is cheaper.",
        _ => $"No design costs less than {Figures.Amount(result.Bound)}, so at most "
            + $"{Figures.Amount(result.Objective - result.Bound)} ({Figures.Gap(result.Gap)}) could be saved.",
    };

    /// <summary>A design can be rechecked from its file. The search that proved the bound cannot.</summary>
    public static string Unchecked(SolveResult stored) => stored.Status == SolveStatus.Infeasible
        ? "That no design exists is the result file's claim, and was not checked."
        : $"The bound of {Figures.Amount(stored.Bound)}{(stored.Status == SolveStatus.Optimal ? ", which makes the design optimal," : "")} "
            + "is the result file's claim, and was not checked.";

    /// <summary>In how many failures traffic moves that the failure does not touch. Null if there are none, or it is not known.</summary>
    public static string? Displacement(SolveResult result) =>
        Displacement(result.Scenarios.Where(scenario => scenario.Failure is not null).Select(scenario => scenario.Displaced));

    /// <summary>The same from the amount that each failure displaces.</summary>
    public static string? Displacement(IEnumerable<double?> amounts)
    {
        var known = amounts.OfType<double>().ToList();
        return known.Count == 0 ? null
            : $"Untouched traffic must move in {Figures.Count(known.Count(amount => amount > 0))} of {Figures.Count(known.Count, "failure")}";
    }

    public static string Size(Network network) =>
        $"{Figures.Count(network.Nodes.Count, "node")}, {Figures.Count(network.Links.Count, "candidate link")}, "
        + Figures.Count(network.Commodities.Count, "commodity", "commodities");

    public static string Purchase(SolveResult result)
    {
        var modules = result.Links.Sum(link => link.Modules.Sum(module => (long)module.Count));
        var links = result.Links.Count(link => link.Modules.Count > 0);
        return links == 0 ? "nothing" : $"{Figures.Count(modules, "module")} on {Figures.Count(links, "link")}";
    }
}
