using System.CommandLine;
using NetDesign.Assessment;
using NetDesign.Cli.Output;
using NetDesign.Cli.Terminal;
using NetDesign.Formats.Text;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign assess</c>: keeps a result's purchases, and tries other demands or failures on them.</summary>
internal static class AssessCommand
{
    public static Command Create()
    {
        var command = new Command(
            "assess", "Keep a result's purchases, and see what they carry under other demands, growth or failures.");
        var instance = new InstanceOptions();
        var resultArgument = new Argument<string?>("RESULT.json")
        {
            Description = "The plan. The options that it was made with apply unless others are given. "
                + "Without one, the existing capacity is tested alone.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var output = new Option<string>("--output")
        {
            HelpName = "FILE",
            Description = "Write the assessment as JSON; - is standard output.",
        };
        var prefer = new PreferOption();
        instance.AddTo(command);
        command.Arguments.Add(resultArgument);
        command.Options.Add(output);
        command.Options.Add(prefer.Option);
        command.SetAction(parsed =>
        {
            var (resultPath, outputPath) = (parsed.GetValue(resultArgument), parsed.GetValue(output));
            var stored = resultPath is null ? null : ResultFile.Load(resultPath);
            Destination.Check(FileRoles.Of(parsed).Reads("RESULT.json", resultPath), "--output", outputPath);
            var loaded = instance.Load(parsed, stored?.Settings).For(stored);
            var (network, options, notices) = (loaded.Network, OptionsInForce.All(loaded.Settings), loaded.Notices);

            UnsolvedRules.Refuse(network, Uses.Assess);
            var plan = stored is null ? Plan.Of(network, []) : new Place(resultPath!).Blame(() => Plan.Of(network, stored.Result));
            var assessment = Assess(network, plan, new() { Earlier = stored?.Result, Prefer = prefer.Read(parsed) });
            var subject = stored is null ? "The existing capacity" : "The plan";
            AssessmentSummary.Print(
                network, subject, assessment, options, toStandardError: StandardStreams.IsOutput(outputPath));
            if (outputPath is not null)
                Destination.Write(outputPath, stream => AssessmentFile.Write(network, assessment, options, notices, stream));
            return assessment.Fits ? ExitCode.Success : ExitCode.Rejected;
        });
        return command.WithExamples(
            "netdesign assess instances/tiny.dow result.json --scale-demand 1.3",
            "netdesign assess instances/regional/links.csv result.json --demands instances/regional/demands.csv --survive links --output -");
    }

    private static PlanAssessment Assess(Network network, Plan plan, AssessOptions options)
    {
        using var progress = new AssessmentProgress();
        return Assessor.Assess(network, plan, options with { Progress = progress.Report }, CancellationToken.None);
    }
}
