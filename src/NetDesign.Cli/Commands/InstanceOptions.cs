using System.CommandLine;
using NetDesign.Cli.Terminal;
using NetDesign.Formats;

namespace NetDesign.Cli.Commands;

/// <summary>The INSTANCE argument and the options that say how to read it. Each command makes its own.</summary>
internal sealed class InstanceOptions
{
    private readonly Option<int?> maxModules = NumberOption.Create<int>(
        "--max-modules", "N", "The most modules on a link; 1 is the classic fixed-charge problem. Default: no limit.",
        "a whole number of 0 or more", count => count >= 0);

    private readonly Option<string?> model = new("--model")
    {
        Description = "For an SNDlib network: a model name, such as D-B-M-N-C-A-N-N, or a model file.",
        HelpName = "NAME-OR-FILE",
    };

    private readonly TableOptions tables = new();
    private readonly RequirementOptions requirements = new();
    private readonly RouteOptions routes = new();
    private readonly KeepOption keep = new();

    public Argument<string> Path { get; } = new("INSTANCE")
    {
        Description =
            "The network: an .xlsx workbook, a CSV table of links, SNDlib (native or XML), .dow or std; plain or gzip.",
    };

    public void AddTo(Command command)
    {
        command.Arguments.Add(Path);
        command.Options.Add(maxModules);
        command.Options.Add(model);
        tables.AddTo(command);
        requirements.AddTo(command);
        routes.AddTo(command);
        command.Options.Add(keep.Option);
    }

    public Network Read(ParseResult parsed) => Load(parsed).Network;

    /// <summary>Reads the instance, and tells standard error of the reader's choices.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="recorded">A result's settings, which apply where the command line gives none.</param>
    public Instance Load(ParseResult parsed, InstanceSettings? recorded = null) =>
        keep.Apply(parsed, AsStated(parsed, recorded), recorded?.Kept ?? []);

    private Instance AsStated(ParseResult parsed, InstanceSettings? recorded) =>
        NetworkReader.Load(
            parsed.GetRequiredValue(Path),
            tables.Read(parsed, routes.Read(parsed, requirements.Read(parsed, recorded), recorded?.Routes), recorded?.Tables) with
            {
                MaxModules = parsed.GetValue(maxModules) ?? recorded?.MaxModules,
                Model = parsed.GetValue(model) ?? recorded?.Model,
                OnNotice = StandardError.WriteLine,
            });
}
