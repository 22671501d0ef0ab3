using System.CommandLine;
using NetDesign.Cluster.Coordination;

namespace NetDesign.Cli.Commands;

/// <summary>The options with which another program, such as the Python package, follows and stops a search.</summary>
internal sealed class CallerOptions
{
    private readonly Option<double?> progressEvery = NumberOption.Create<double>(
        "--progress-every", "SECONDS", "The time between two progress events in the log. Default: 10.",
        "a number of seconds above 0, and at most a billion", value => value is > 0 and <= 1e9);

    private readonly Option<bool> stopOnInput = new("--stop-on-input")
    {
        Description = "Stop as on Ctrl-C when standard input has a byte, or ends.",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(progressEvery);
        command.Options.Add(stopOnInput);
    }

    public void Connect(ParseResult parsed, StopSignals signals)
    {
        if (parsed.GetValue(stopOnInput))
            signals.WatchInput();
    }

    public TimeSpan ProgressEventInterval(ParseResult parsed) =>
        parsed.GetValue(progressEvery) is { } seconds ? TimeSpan.FromSeconds(seconds) : RunObservers.DefaultProgressEventInterval;
}
