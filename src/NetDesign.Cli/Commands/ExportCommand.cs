using System.CommandLine;
using NetDesign.Formats.Csv;
using NetDesign.Verification;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign export</c>: an instance as a model for another solver, or a result as tables.</summary>
internal sealed class ExportCommand
{
    private readonly InstanceOptions instance = new();
    private readonly Option<string?> links = Output("--links", "The result's links as a CSV table.");
    private readonly Option<string?> routes = Output("--routes", "The result's routes as a CSV table.");

    private readonly Argument<string?> resultPath = new("RESULT.json")
    {
        Description = "A result, for --links and --routes. Its model and module limit apply unless others are given.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private Option<string?>[] Outputs => [links, routes];

    public static Command Create()
    {
        var export = new ExportCommand();
        var command = new Command("export", "Write an instance as an MPS model, or a result as CSV tables.");
        export.instance.AddTo(command);
        command.Arguments.Add(export.resultPath);
        foreach (var option in export.Outputs)
            command.Options.Add(option);
        command.SetAction(export.Run);
        return command.WithExamples(
            "netdesign export instances/tiny.dow result.json --links buy.csv --routes routes.csv");
    }

    private static Option<string?> Output(string name, string description) =>
        new(name) { HelpName = "FILE", Description = $"{description} - is standard output." };

    private void Run(ParseResult parsed)
    {
        var paths = Outputs.Select(parsed.GetValue).OfType<string>().ToList();
        if (paths.Count == 0)
            throw new InputException($"say what to export, with one or more of {string.Join(", ", Outputs.Select(option => option.Name))}");
        var resultFile = parsed.GetValue(resultPath);
        var stored = resultFile is null ? null : ResultFile.Load(resultFile);
        Destination.Check(paths, [.. instance.Files(parsed), .. resultFile is null ? [] : new[] { resultFile }]);
        var network = instance.Load(parsed, stored?.Settings).Network;
        if (parsed.GetValue(links) is not null || parsed.GetValue(routes) is not null)
        {
            if (stored is null)
                throw new InputException("--links and --routes need a result: netdesign export INSTANCE RESULT.json ...");
            if (ResultVerifier.Verify(network, stored) is { } fault)
                throw new InputException($"{resultFile}: cannot be exported for this instance: {fault}");
            Write(links, stream => CsvResultWriter.WriteLinks(network, stored.Result, stream));
            Write(routes, stream => CsvResultWriter.WriteRoutes(network, stored.Result, stream));
        }

        void Write(Option<string?> option, Action<Stream> write)
        {
            if (parsed.GetValue(option) is { } path)
                Destination.Write(path, write);
        }
    }
}
