using System.CommandLine;
using NetDesign.Formats;
using NetDesign.Formats.Results;

namespace NetDesign.Cli.Commands;

/// <summary>The options that ask more of a design than its instance file does.</summary>
internal sealed class RequirementOptions
{
    private readonly Option<string[]> survive = new Option<string[]>("--survive")
    {
        Description = "Still carry all demand after any one link fails, or any one site; give it twice for both.",
        HelpName = "links|sites|none",
        Arity = ArgumentArity.OneOrMore,
    }.AcceptOnlyFromAmong([.. ResultFormat.Survivabilities.Keys]);

    private readonly Option<double?> budget = NumberOption.Create<double>(
        "--budget", "VALUE", "The most to spend on modules and setup.", "a cost of 0 or more", value => value >= 0);

    private readonly Option<double?> scaleDemand = NumberOption.Create<double>(
        "--scale-demand", "FACTOR", "Multiply all demands.", "a number above 0", value => value > 0);

    private readonly Option<double?> maxUtilisation = NumberOption.Create<double>(
        "--max-utilisation", "FRACTION", "The share of its capacity that a link's load may reach.",
        "a fraction above 0 and at most 1, such as 0.8", value => value is > 0 and <= 1);

    private readonly Option<double?> discountRate = NumberOption.Create<double>(
        "--discount-rate", "RATE", "With periods: each period's costs count 1 / (1 + RATE) times as much as the last one's. Default: 0.",
        "a fraction from 0 to 1, such as 0.08", value => value is >= 0 and <= 1);

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { survive, budget, scaleDemand, maxUtilisation, discountRate })
            command.Options.Add(option);
    }

    /// <summary>The options on the command line, and a result's where the command line gives none.</summary>
    public ReadOptions Read(ParseResult parsed, InstanceSettings? recorded) => new()
    {
        Survive = parsed.GetValue(survive) is { Length: > 0 } kinds
            ? kinds.Aggregate(Survivability.None, (all, kind) => all | ResultFormat.Survivabilities[kind])
            : recorded?.Survive,
        RecordedFailures = recorded?.Failures ?? [],
        RecordedPeriods = recorded?.Periods ?? [],
        DiscountRate = parsed.GetValue(discountRate) ?? recorded?.DiscountRate,
        Budget = parsed.GetValue(budget) ?? recorded?.Budget,
        ScaleDemand = parsed.GetValue(scaleDemand) ?? recorded?.ScaleDemand,
        MaxUtilisation = parsed.GetValue(maxUtilisation) ?? recorded?.MaxUtilisation,
    };
}
