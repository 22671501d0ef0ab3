using NetDesign.Formats.Text;

namespace NetDesign.Assessment;

/// <summary>Says which links are too small in an instance that has no design.</summary>
internal static class Infeasibility
{
    /// <summary>
    /// The bottleneck of the first scenario that does not fit with every link at its top level. If all fit, the cause is the
    /// budget. A missing link or a min_capacity out of reach is named by the search itself.
    /// </summary>
    public static IReadOnlyList<string> Explain(Network network, CancellationToken cancellation) => Explain(network, cancellation, out _);

    /// <inheritdoc cref="Explain(Network, CancellationToken)"/>
    public static IReadOnlyList<string> Explain(Network network, CancellationToken cancellation, out bool blamesBudget)
    {
        var (allFit, timeline) = (true, network.Timeline);
        blamesBudget = false;
        foreach (var (period, own) in (timeline?.Networks ?? [network]).Index())
        {
            allFit &= own.Staircases.All(stairs => stairs.Lowest <= stairs.Top);
            var most = Array.ConvertAll(own.Staircases, stairs => stairs.Capacity(stairs.Top));
            foreach (var loading in Assessor.ServeEach(own, most, cancellation).Where(loading => loading.Unserved > 0))
            {
                allFit = false;
                if (Bottleneck.Of(loading, nameEmptyLinks: true, cancellation) is not { Links.Length: > 0 } bottleneck)
                    continue;
                var where = (timeline is null ? "" : $" in period {Names.Quote(timeline.Periods[period].Name)}")
                    + (own.Scenarios.Length == 1 ? "" : $" in scenario {Names.Quote(loading.Scenario.Name)}");
                return [$"Even with all that can be bought, there is too little capacity{where}. {string.Join(' ', bottleneck.Reasons)}"];
            }
        }

        string?[] budgets =
        [
            network.Requirements.Budget is { } budget ? FormattableString.Invariant($"the budget of {budget}") : null,
            network.Requirements.Periods.Any(period => period.Budget is not null) ? "the periods' budgets" : null,
        ];
        blamesBudget = allFit && budgets.Any(each => each is not null);
        return blamesBudget ? [$"No design that carries the demand stays within {string.Join(" and ", budgets.OfType<string>())}."] : [];
    }
}
