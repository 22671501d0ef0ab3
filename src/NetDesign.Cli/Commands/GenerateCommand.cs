using System.CommandLine;
using System.Numerics;
using NetDesign.Cli.Output;
using NetDesign.Formats.Classic;
using NetDesign.Generation;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign generate</c>: draws a seeded instance.</summary>
internal static class GenerateCommand
{
    public static Command Create()
    {
        var command = new Command("generate", "Draw a random, connected instance in the .dow format.");
        var usual = new InstanceRecipe(Nodes: 20, Links: 230, Commodities: 40);
        var nodes = AddNumber(command, "--nodes", "The number of nodes.", usual.Nodes);
        var links = AddNumber(command, "--links", "The number of directed links, from one a node to one for each ordered pair.", usual.Links);
        var commodities = AddNumber(command, "--commodities", "The number of commodities.", usual.Commodities);
        var capacityRatio = AddNumber(
            command, "--capacity-ratio", "Total demand over the mean module capacity; 1 is loose, 50 is tight.", usual.CapacityRatio);
        var fixedCostRatio = AddNumber(
            command, "--fixed-cost-ratio", "The mean module cost, over total demand times the mean unit cost.", usual.FixedCostRatio);
        var seed = AddNumber(command, "--seed", "The same options and seed give the same file.", usual.Seed);
        var output = new Option<string?>("--output") { HelpName = "FILE", Description = "Where to write the instance. Default: standard output." };
        command.Options.Add(output);
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(output) ?? ResultOutput.StandardOutput;
            Destination.Check(new FileRoles(), output.Name, path);
            var network = InstanceGenerator.Generate(
                new InstanceRecipe(nodes(parsed), links(parsed), commodities(parsed), capacityRatio(parsed), fixedCostRatio(parsed), seed(parsed)));
            Destination.Write(path, stream => DowWriter.Write(network, stream));
        });
        return command.WithExamples("netdesign generate --nodes 30 --links 519 --commodities 400 --capacity-ratio 40 --seed 7 --output large.dow");
    }

    /// <summary>Adds an option and returns how to get its value. The recipe checks the ranges, because they depend on each other.</summary>
    private static Func<ParseResult, T> AddNumber<T>(Command command, string name, string description, T usual)
        where T : struct, INumber<T>
    {
        var (valueName, expected) = usual is int ? ("N", "a whole number") : ("RATIO", "a number");
        var option = NumberOption.Create<T>(name, valueName, FormattableString.Invariant($"{description} Default: {usual}."), expected, _ => true);
        command.Options.Add(option);
        return parsed => parsed.GetValue(option) ?? usual;
    }
}
