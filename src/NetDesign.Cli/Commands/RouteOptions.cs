using System.CommandLine;
using NetDesign.Formats;

namespace NetDesign.Cli.Commands;

/// <summary>The options that put rules on routes. Each gives the value for the demands whose own cell is empty.</summary>
internal sealed class RouteOptions
{
    private readonly Option<string?> routing = new Option<string?>("--routing")
    {
        Description = "Whether a demand may be split, or takes a single path. Default: split.",
    }.AcceptOnlyFromAmong([.. RouteSettings.Routings.Keys]);

    private readonly Option<int?> maxHops = NumberOption.Create<int>(
        "--max-hops", "N", "The most links on any path, after a failure too.", "a whole number of 1 or more", count => count >= 1);

    private readonly Option<double?> maxLength = NumberOption.Create<double>(
        "--max-length", "VALUE", "The most for the sum of the links' length on any path.", "a number of 0 or more", value => value >= 0);

    private readonly Option<double?> maxLatency = NumberOption.Create<double>(
        "--max-latency", "VALUE", "The most for the sum of the links' latency on any path.", "a number of 0 or more", value => value >= 0);

    private readonly Option<string?> protection = new Option<string?>("--protection")
    {
        Description = "After a failure a demand is rerouted, is not carried, or takes a dedicated backup path. Default: reroute.",
    }.AcceptOnlyFromAmong([.. RouteSettings.Protections.Keys]);

    private readonly Option<bool> bothWays = new("--both-ways")
    {
        Description = "Every demand also flows back, as a circuit that is listed once does.",
    };

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { routing, maxHops, maxLength, maxLatency, protection, bothWays })
            command.Options.Add(option);
    }

    /// <summary>Adds these options. What a result recorded applies where the command line gives nothing.</summary>
    public ReadOptions Read(ParseResult parsed, ReadOptions options, RouteSettings? recorded) => options with
    {
        Routing = parsed.GetValue(routing) is { } mode ? RouteSettings.Routings[mode] : recorded?.Routing,
        MaxHops = parsed.GetValue(maxHops) ?? recorded?.MaxHops,
        MaxLength = parsed.GetValue(maxLength) ?? recorded?.MaxLength,
        MaxLatency = parsed.GetValue(maxLatency) ?? recorded?.MaxLatency,
        Protection = parsed.GetValue(protection) is { } kind ? RouteSettings.Protections[kind] : recorded?.Protection,
        BothWays = parsed.GetResult(bothWays) is { Implicit: false } ? parsed.GetValue(bothWays) : recorded?.BothWays == true,
    };
}
