using System.CommandLine;
using NetDesign.Cli.Output;
using NetDesign.Cli.Terminal;
using NetDesign.Formats;
using NetDesign.Verification;
using static System.FormattableString;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign verify</c>: rechecks a result against its instance.</summary>
internal static class VerifyCommand
{
    public static Command Create()
    {
        var command =
            new Command("verify", "Recheck a result's design and cost against its instance, with no solver involved.");
        var instance = new InstanceOptions();
        var resultPath = new Argument<string>("RESULT.json")
        {
            Description = "The result. The options that it records apply unless others are given.",
        };
        instance.AddTo(command);
        command.Arguments.Add(resultPath);
        command.SetAction(parsed =>
        {
            var stored = ResultFile.Load(parsed.GetRequiredValue(resultPath));
            var (network, settings) = instance.Load(parsed, stored.Settings).For(stored);
            var terms = Terms(settings);
            if (ResultVerifier.Verify(network, stored) is { } fault)
            {
                StandardError.WriteLine($"Rejected{terms}: {fault}");
                return ExitCode.Rejected;
            }

            if (ResultVerifier.Unchecked(network, stored.Result) is > 0 and var others)
                StandardError.WriteLine(
                    $"warning: {others} of the result's scenarios are not in the instance as given, and were not checked");
            var demands = stored.Result.Unserved.Count > 0
                ? "carries every demand or pays for what it leaves unserved,"
                : "carries every demand";
            var scenarios = network.Scenarios.Length > 1 ? $" in all {network.Scenarios.Length} scenarios" : "";
            scenarios += network.Timeline is { } timeline ? $" in each of {Figures.Count(timeline.Periods.Length, "period")}" : "";
            Console.WriteLine(
                Invariant($"Accepted{terms}: the design {demands}{scenarios} and costs {stored.Result.Objective:G12}."));
            StandardError.WriteLine(Verdict.Unchecked(stored.Result));
            return ExitCode.Success;
        });
        return command.WithExamples("netdesign verify instances/tiny.dow result.json");
    }

    private static string Terms(InstanceSettings settings)
    {
        var given = string.Concat(OptionsInForce.Requirements(settings).Select(option => $" {option}"));
        return (settings.Model is { } model ? $" under model {model}" : "") + (given == "" ? "" : $" with{given}");
    }
}
