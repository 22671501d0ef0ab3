using System.CommandLine;
using NetDesign.Cli.Output;
using NetDesign.Cli.Terminal;
using NetDesign.Formats.Csv;
using NetDesign.Formats.Results;
using NetDesign.Formats.Workbooks;
using NetDesign.Mip;
using NetDesign.Verification;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign export</c>: an instance as a model for another solver, or a result as tables.</summary>
internal sealed class ExportCommand
{
    private readonly InstanceOptions instance = new();
    private readonly Option<string?> mps = Output("--mps", "The instance as a model in free-format MPS.");
    private readonly Option<string?> links = Output("--links", "The result's links as a CSV table.");
    private readonly Option<string?> routes = Output("--routes", "The result's routes as a CSV table.");
    private readonly Option<string?> scenarioRoutes =
        Output("--scenario-routes", "The routes of every scenario as a CSV table; after a failure, those that move.");

    private readonly Option<string?> geoJson = Output("--geojson", "The sites and the result's links as GeoJSON, for a map.");
    private readonly Option<string?> workbook =
        Output("--workbook", "The result's costs, purchases, links and routes as an .xlsx workbook.");

    private readonly Option<string> formulation = new Option<string>("--formulation")
    {
        Description = "The model for --mps: plain counts modules, strong adds linking inequalities to it, "
            + "aggregated joins the commodities of an origin, and 0-1 has a binary for each level.",
        DefaultValueFactory = _ => "plain",
    }.AcceptOnlyFromAmong("plain", "strong", "aggregated", "0-1");

    private readonly Argument<string?> resultPath = new("RESULT.json")
    {
        Description =
            "A result, for all but --mps. The options that it records apply unless others are given.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private Option<string?>[] Outputs => [mps, links, routes, workbook, scenarioRoutes, geoJson];

    public static Command Create()
    {
        var export = new ExportCommand();
        var command = new Command("export", "Write an instance as an MPS model, or a result as CSV tables, a workbook or GeoJSON.");
        export.instance.AddTo(command);
        command.Arguments.Add(export.resultPath);
        foreach (var option in export.Outputs)
            command.Options.Add(option);
        command.Options.Add(export.formulation);
        command.SetAction(export.Run);
        return command.WithExamples(
            "netdesign export instances/tiny.dow --mps tiny.mps --formulation 0-1",
            "netdesign export instances/tiny.dow result.json --links buy.csv --routes routes.csv",
            "netdesign export instances/island/island.xlsx result.json --workbook plan.xlsx");
    }

    private static Option<string?> Output(string name, string description) =>
        new(name) { HelpName = "FILE", Description = $"{description} - is standard output." };

    private static MipModel Build(Network network, string formulation) => formulation switch
    {
        "plain" => PlainModel.Build(network, PlainVariant.Weak),
        "strong" => PlainModel.Build(network, PlainVariant.Strong),
        "aggregated" => PlainModel.Build(network, PlainVariant.Aggregated),
        _ => LevelModel.Build(network),
    };

    private void Run(ParseResult parsed)
    {
        if (Outputs.All(option => parsed.GetValue(option) is null))
            throw new InputException(
                $"say what to export, with one or more of {string.Join(", ", Outputs.Select(option => option.Name))}");
        var resultFile = parsed.GetValue(resultPath);
        var stored = resultFile is null ? null : ResultFile.Load(resultFile);
        var roles = FileRoles.Of(parsed).Reads(resultPath.Name, resultFile);
        foreach (var option in Outputs)
            Destination.Check(roles, option.Name, parsed.GetValue(option));
        var network = instance.Load(parsed, stored?.Settings).For(stored).Network;
        if (Outputs.Any(option => option != mps && parsed.GetValue(option) is not null))
        {
            if (stored is null)
                throw new InputException(
                    "--geojson, --scenario-routes, --workbook, --links and --routes need a result: netdesign export INSTANCE RESULT.json ...");
            if (ResultVerifier.Verify(network, stored) is { } fault)
                throw new InputException($"{resultFile}: cannot be exported for this instance: {fault}");
            if (parsed.GetValue(geoJson) is not null)
                GeoJsonWriter.RequireDegrees(network);
            Write(links, stream => CsvResultWriter.WriteLinks(network, stored.Result, stream));
            Write(routes, stream => CsvResultWriter.WriteRoutes(network, stored.Result, stream));
            Write(scenarioRoutes, stream => CsvResultWriter.WriteScenarioRoutes(network, stored.Result, stream));
            Write(geoJson, stream => GeoJsonWriter.Write(network, stored.Result, stream));
            Write(workbook, stream => WorkbookWriter.Write(PlanTables.All(network, stored.Result), stream));
        }

        if (parsed.GetValue(mps) is not null)
        {
            UnsolvedRules.Refuse(network, Uses.Export);
            var model = Build(network, parsed.GetRequiredValue(formulation));
            var warnings = Scaling.Warnings(network, model);
            warnings.ForEach(warning => StandardError.WriteLine($"warning: {warning}"));
            Write(mps, stream => MpsWriter.Write(model, stream, warnings));
        }

        void Write(Option<string?> option, Action<Stream> write)
        {
            if (parsed.GetValue(option) is { } path)
                Destination.Write(path, write);
        }
    }
}
