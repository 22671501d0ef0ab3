using System.CommandLine;
using NetDesign.Cli.Terminal;
using NetDesign.Verification;
using static System.FormattableString;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign verify</c>: rechecks a result against its instance.</summary>
internal static class VerifyCommand
{
    public static Command Create()
    {
        var command = new Command("verify", "Recheck a result's design and cost against its instance, with no solver involved.");
        var instance = new InstanceOptions();
        var resultPath = new Argument<string>("RESULT.json")
        {
            Description = "The result. Its model and module limit apply unless others are given.",
        };
        instance.AddTo(command);
        command.Arguments.Add(resultPath);
        command.SetAction(parsed =>
        {
            var stored = ResultFile.Load(parsed.GetRequiredValue(resultPath));
            var (network, settings) = instance.Load(parsed, stored.Settings);
            var terms = (settings.Model is { } model ? $" under model {model}" : "")
                + (settings.MaxModules is { } most ? $" with --max-modules {most}" : "");
            if (ResultVerifier.Verify(network, stored) is { } fault)
            {
                StandardError.WriteLine($"Rejected{terms}: {fault}");
                return ExitCode.Rejected;
            }

            Console.WriteLine(Invariant($"Accepted{terms}: the design carries every demand and costs {stored.Result.Objective:G12}."));
            return ExitCode.Success;
        });
        return command.WithExamples("netdesign verify instances/tiny.dow result.json");
    }
}
