using NetDesign.Formats.Text;

namespace NetDesign.Assessment;

/// <summary>Assesses each period of an instance on what a plan has bought by then.</summary>
internal static class PeriodAssessor
{
    /// <summary>The scenarios of all periods follow each other, each with its period's name in front.</summary>
    /// <exception cref="InputException">The plan has a period that the instance lacks.</exception>
    public static PlanAssessment Assess(Network network, Plan total, AssessOptions options, CancellationToken cancellation)
    {
        var (timeline, stated) = (network.Timeline!, options.Earlier?.Periods ?? []);
        if (stated.ExceptBy(timeline.Periods.Select(period => period.Name), period => period.Name).FirstOrDefault() is { } stray)
            throw new InputException($"the plan has the period {Names.Quote(stray.Name)}, which the instance lacks");
        var (parts, breaches, spent) = (new List<PlanAssessment>(), new List<string>(), 0.0);
        var soFar = stated.Count == 0 ? total : Plan.Of(network, []);
        foreach (var (period, own) in timeline.Periods.Zip(timeline.Networks))
        {
            var earlier = stated.FirstOrDefault(each => each.Name == period.Name);
            var added = Plan.Of(network, earlier?.Links ?? []).Modules;
            soFar = new Plan([.. soFar.Modules.Zip(added, (before, more) => before.Concat(more).ToArray())], []);
            var part = Assessor.Assess(own, soFar, options with { Earlier = earlier?.AsResult() }, cancellation);
            parts.Add(part with { Scenarios = [.. part.Scenarios.Select(scenario => scenario with { Name = $"{period.Name}: {scenario.Name}" })] });
            var before = spent;
            spent = own.Links.Zip(soFar.Modules, Assessor.PriceOf).Sum() ?? 0;
            if (spent - before - Tolerances.Rounding * spent > DesignChecker.SpendingLimit(period.Budget))
                breaches.Add($"In period {Names.Quote(period.Name)} the plan spends {Wording.Number(spent - before)}, which is over the budget of {Wording.Number(period.Budget!.Value)}.");
        }

        if (DesignChecker.CheckBudget(network, spent) is { } overspent)
            breaches.Add($"The plan's {overspent}.");
        string[] timeless = options.Earlier is { Periods.Count: 0 } ? ["The plan has no periods, so all that it buys counts from the first."] : [];
        return new PlanAssessment(
            [.. parts.SelectMany(part => part.Scenarios)], [.. breaches, .. parts.SelectMany(part => part.Breaches)],
            [.. total.Notes, .. timeless, .. parts.SelectMany(part => part.Notes).Distinct()])
        {
            Headroom = parts.TrueForAll(part => part.Headroom is not null) ? parts.Min(part => part.Headroom) : null,
        };
    }
}
