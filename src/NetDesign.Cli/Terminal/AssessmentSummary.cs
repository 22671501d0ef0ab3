using NetDesign.Assessment;
using NetDesign.Cli.Output;

namespace NetDesign.Cli.Terminal;

/// <summary>What <c>assess</c> prints: the verdict, the options that it holds for, then the scenarios that lose most.</summary>
internal static class AssessmentSummary
{
    private const int MostScenariosListed = 8;
    private const int MostDemandsListed = 3;

    public static void Print(Network network, PlanAssessment assessment, string[] options, bool toStandardError)
    {
        Action<string> print = toStandardError ? StandardError.WriteLine : line =>
            Console.Out.WriteLine(StandardError.Printable(line));
        var failing = assessment.Scenarios.Where(scenario => scenario.Unserved > 0).ToList();
        var inForce = $"Options in force: {(options.Length == 0 ? "none" : string.Join(' ', options))}";
        List<string> lines = [Headline(network, assessment), inForce, .. assessment.Breaches, .. assessment.Notes];

        // What fails with nothing broken is the first thing to mend.
        var listed = failing.OrderByDescending(scenario => ReferenceEquals(scenario, assessment.Scenarios[0]))
            .ThenByDescending(scenario => (float)scenario.Unserved).Take(MostScenariosListed);
        lines.AddRange(listed.SelectMany(scenario => Describe(network, scenario)));
        if (failing.Count > MostScenariosListed)
            lines.AddRange("", $"--output lists the other {Figures.Count(failing.Count - MostScenariosListed, "scenario")}.");
        lines.ForEach(print);
    }

    private static string Headline(Network network, PlanAssessment assessment)
    {
        var (scenarios, first) = (assessment.Scenarios, assessment.Scenarios[0]);
        var failing = scenarios.Count(scenario => scenario.Unserved + scenario.OptionalUnserved > 0);
        if (scenarios.Count > 1)
        {
            return failing == 0
                ? $"The plan carries all demand in all {Figures.Count(scenarios.Count)} scenarios."
                : $"The plan falls short in {Figures.Count(failing)} of {Figures.Count(scenarios.Count)} scenarios.";
        }

        if (failing == 0)
            return "The plan carries all demand.";
        var total = network.Commodities.Sum(commodity => commodity.Amount);
        var optional = first.OptionalUnserved == 0 ? ""
            : $" {(first.Unserved == 0 ? "All" : Figures.Amount(first.OptionalUnserved))} of that has an unmet_cost.";
        return "The plan does not carry all demand. "
            + $"It leaves {Figures.Amount(first.Unserved + first.OptionalUnserved)} of {Figures.Amount(total)} unserved.{optional}";
    }

    private static IEnumerable<string> Describe(Network network, ScenarioAssessment scenario)
    {
        yield return "";
        yield return $"{scenario.Name}: {Figures.Amount(scenario.Unserved)} unserved";
        foreach (var reason in scenario.Reasons)
            yield return $"  {reason}";
        foreach (var (commodity, unserved) in scenario.Demands.Take(MostDemandsListed))
        {
            var name = commodity.Supplies is null
                ? $"{network.Nodes[commodity.Origin].Name} to {network.Nodes[commodity.Destination].Name}"
                : commodity.Id;
            yield return $"  {name} loses {Figures.Amount(unserved)} of {Figures.Amount(commodity.Amount)}";
        }

        if (scenario.Demands.Count > MostDemandsListed)
            yield return $"  and {Figures.Count(scenario.Demands.Count - MostDemandsListed, "more demand")}";
    }
}
