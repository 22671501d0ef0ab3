using NetDesign.Assessment;
using NetDesign.Cli.Output;

namespace NetDesign.Cli.Terminal;

/// <summary>What <c>assess</c> prints: the verdict, the options that it holds for, then the scenarios that lose most.</summary>
internal static class AssessmentSummary
{
    private const int MostScenariosListed = 8;
    private const int MostDemandsListed = 3;

    public static void Print(Network network, string subject, PlanAssessment assessment, string[] options, bool toStandardError)
    {
        Action<string> print = toStandardError ? StandardError.WriteLine : line =>
            Console.Out.WriteLine(StandardError.Printable(line));
        var failing = assessment.Scenarios.Where(scenario => scenario.Unserved > 0).ToList();
        var inForce = $"Options in force: {(options.Length == 0 ? "none" : string.Join(' ', options))}";
        List<string> lines = [Headline(network, subject, assessment), inForce, .. assessment.Breaches, .. assessment.Notes];

        // What fails with nothing broken is the first thing to mend.
        var listed = failing.OrderByDescending(scenario => ReferenceEquals(scenario, assessment.Scenarios[0]))
            .ThenByDescending(scenario => (float)scenario.Unserved).Take(MostScenariosListed);
        lines.AddRange(listed.SelectMany(scenario => Describe(network, scenario)));
        if (failing.Count > MostScenariosListed)
            lines.AddRange("", $"--output lists the other {Figures.Count(failing.Count - MostScenariosListed, "scenario")}.");
        if (failing.Count > 0)
            lines.Add("");
        lines.AddRange(Margins(network, assessment));
        lines.ForEach(print);
    }

    private static IEnumerable<string> Margins(Network network, PlanAssessment assessment)
    {
        if (assessment.Headroom is < double.PositiveInfinity and { } headroom)
            yield return FormattableString.Invariant($"Headroom: the demands fit up to a factor of {RoundedDown(headroom):G4}.");
        var failures = assessment.Scenarios.Where((_, index) => network.Scenarios[index % network.Scenarios.Length].Failure is not null).ToList();
        if (Verdict.Displacement(failures.Select(failure => failure.Displaced)) is { } moves)
            yield return failures.TrueForAll(failure => failure.Displaced is not null) ? $"{moves}." : $"{moves} that could be routed.";
    }

    /// <summary>To four digits, so that the factor that is shown fits too.</summary>
    private static double RoundedDown(double factor)
    {
        var power = Math.Pow(10, 3 - Math.Floor(Math.Log10(factor)));
        return factor > 0 ? Math.Floor(factor * power * (1 + Tolerances.Rounding)) / power : 0;
    }

    private static string Headline(Network network, string subject, PlanAssessment assessment)
    {
        var (scenarios, first) = (assessment.Scenarios, assessment.Scenarios[0]);
        var failing = scenarios.Count(scenario => scenario.Unserved + scenario.OptionalUnserved > 0);
        if (scenarios.Count > 1)
        {
            return failing == 0
                ? $"{subject} carries all demand in all {Figures.Count(scenarios.Count)} scenarios."
                : $"{subject} falls short in {Figures.Count(failing)} of {Figures.Count(scenarios.Count)} scenarios.";
        }

        if (failing == 0)
            return $"{subject} carries all demand.";
        var total = network.Commodities.Sum(commodity => commodity.Amount);
        var optional = first.OptionalUnserved == 0 ? ""
            : $" {(first.Unserved == 0 ? "All" : Figures.Amount(first.OptionalUnserved))} of that has an unmet_cost.";
        return $"{subject} does not carry all demand. "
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
