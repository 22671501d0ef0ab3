using System.CommandLine;
using NetDesign.Formats.Classic;
using NetDesign.Generation;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign generate</c>: draws a seeded instance.</summary>
internal static class GenerateCommand
{
    public static Command Create()
    {
        var nodes = WithDefault("--nodes", "N", "The number of nodes.", 20);
        var links = WithDefault("--links", "N", "The number of directed links: at least one a node, at most one for each ordered pair.", 230);
        var commodities = WithDefault("--commodities", "N", "The number of commodities.", 40);
        var capacityRatio = WithDefault(
            "--capacity-ratio", "RATIO", "Total demand over the mean module capacity; 1 is loose, 50 is tight.", InstanceRecipe.UsualCapacityRatio);
        var fixedCostRatio = WithDefault(
            "--fixed-cost-ratio", "RATIO", "The mean module cost, over total demand times the mean unit cost.", InstanceRecipe.UsualFixedCostRatio);
        var seed = WithDefault("--seed", "N", "The same options and seed give the same file.", 1);
        var output = WithDefault("--output", "FILE", "Where to write the instance; - is standard output.", Destination.StandardOutput);
        var command = new Command("generate", "Draw a random, connected instance in the .dow format.")
        {
            nodes, links, commodities, capacityRatio, fixedCostRatio, seed, output,
        };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(output);
            Destination.Check([path], []);
            var network = InstanceGenerator.Generate(new InstanceRecipe(
                parsed.GetValue(nodes), parsed.GetValue(links), parsed.GetValue(commodities),
                parsed.GetValue(capacityRatio), parsed.GetValue(fixedCostRatio), parsed.GetValue(seed)));
            Destination.Write(path, stream => DowWriter.Write(network, stream));
        });
        return command.WithExamples("netdesign generate --nodes 30 --links 519 --commodities 400 --capacity-ratio 40 --seed 7 --output large.dow");
    }

    private static Option<T> WithDefault<T>(string name, string valueName, string description, T usual) =>
        new(name) { HelpName = valueName, Description = description, DefaultValueFactory = _ => usual };
}
