using System.CommandLine;
using NetDesign.Cli.Output;
using NetDesign.Cli.Report;
using NetDesign.Cli.Terminal;
using NetDesign.Formats;
using NetDesign.Verification;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign report</c>: the page of a saved result.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var command = new Command("report", "Write a self-contained page that shows a result.");
        var instance = new InstanceOptions();
        var resultArgument = new Argument<string>("RESULT.json")
        {
            Description = "The result. Its model and module limit apply unless others are given.",
        };
        var output = new Option<string>("--output")
        {
            HelpName = "FILE.html",
            Description = "The page. Default: the result's name, ending in .html.",
        };
        instance.AddTo(command);
        command.Arguments.Add(resultArgument);
        command.Options.Add(output);
        command.SetAction(parsed =>
        {
            var resultPath = parsed.GetRequiredValue(resultArgument);
            var stored = ResultFile.Load(resultPath);
            var path = parsed.GetValue(output) ?? Path.ChangeExtension(resultPath, ".html");
            FileRoles.Of(parsed).Reads("RESULT.json", resultPath).Writes("--output", path);
            AtomicFile.CheckWritable(path);

            var network = instance.Load(parsed, stored.Settings).For(stored).Network;
            var result = stored.Result.Objective is null ? stored.Result with { Links = [], Routes = [] } : stored.Result;
            if (result.Objective is not null && ResultVerifier.Verify(network, stored) is { } fault)
                throw new InputException($"{resultPath} does not fit this instance: {fault}");

            var claim = Verdict.Unchecked(result);
            new ReportFile(path, network, parsed.GetRequiredValue(instance.Path)).Write(result with { Notes = [claim, .. result.Notes] });
            StandardError.WriteLine($"Wrote {path}");
            StandardError.WriteLine(claim);
            return ExitCode.Success;
        });
        return command.WithExamples("netdesign report instances/tiny.dow result.json --output report.html");
    }
}
