using NetDesign.Formats.Text;
using NetDesign.Verification;

namespace NetDesign.Assessment;

/// <summary>A plan to start from, brought up to date with the instance.</summary>
/// <param name="Result">A result whose routes fit the instance, or null if the plan could not be repaired.</param>
/// <param name="Notes">What had to change. Empty for a plan that fits as it is.</param>
internal sealed record StartPlan(SolveResult? Result, IReadOnlyList<string> Notes)
{
    private const int MostChangesListed = 12;

    /// <exception cref="InputException">The result has no design, or is one of another network.</exception>
    public static StartPlan Of(Network network, SolveResult earlier, CancellationToken cancellation)
    {
        if (earlier.Objective is null)
            throw new InputException("the result to start from has no design");
        if (network.Timeline is not null)
            return OfPeriods(network, earlier);
        var design = OnItsOwnRoutes(network, earlier);
        var rerouted = design is null;
        var plan = new Place("the design to start from does not fit this instance").Blame(() => Plan.Of(network, earlier));
        string? failure = null;
        try
        {
            design ??= PlanRepair.Repair(network, plan, out failure, cancellation);
        }
        catch (OperationCanceledException)
        {
            failure = "the run was stopped first";
        }
        catch (ArithmeticException trouble)
        {
            failure = trouble.Message;
        }

        if (design is null)
            return new(null, [.. plan.Notes, $"The plan to start from could not be repaired, and is not used: {failure}."]);
        var result = earlier.WithDesign(network, design);
        var changes = Changes(network, plan, result);
        if (!rerouted && changes.Count == 0)
            return new(result, plan.Notes);
        var cost = $"It costs {Wording.Number(design.Cost)}, where it cost {Wording.Number(earlier.Objective.Value)}";
        var purchases = changes.Count == 0 ? "and buys the same" : $"and buys {Wording.List(changes, MostChangesListed)}";
        var note = $"The plan to start from was {(rerouted ? "rerouted" : "refitted")} for this data. {cost}, {purchases}.";
        return new(result, [.. plan.Notes, note]);
    }

    /// <summary>A plan over periods is not repaired.</summary>
    private static StartPlan OfPeriods(Network network, SolveResult earlier)
    {
        try
        {
            StartDesign.From(network, earlier);
            return new(earlier, []);
        }
        catch (InputException fault)
        {
            return new(null, [$"With periods, a plan to start from is used only as it stands, and {fault.Message}."]);
        }
    }

    private static CheckedDesign? OnItsOwnRoutes(Network network, SolveResult earlier)
    {
        try
        {
            return StartDesign.From(network, earlier);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static List<string> Changes(Network network, Plan plan, SolveResult result)
    {
        var bought = result.Links.ToDictionary(link => link.Id, link => link.Modules);
        return
        [
            .. network.Links
                .Select((link, index) => (link.Id, Old: Wording.Modules(plan.Modules[index]),
                    New: Wording.Modules(bought.GetValueOrDefault(link.Id) ?? [])))
                .Where(link => link.Old != link.New)
                .Select(link => $"{link.New} on {Names.Quote(link.Id)} (was {link.Old})"),
        ];
    }
}
