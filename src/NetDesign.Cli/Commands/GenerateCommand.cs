using System.CommandLine;
using System.Numerics;
using NetDesign.Cli.Output;
using NetDesign.Formats.Classic;
using NetDesign.Formats.Csv;
using NetDesign.Generation;

namespace NetDesign.Cli.Commands;

/// <summary><c>netdesign generate</c>: draws a seeded instance.</summary>
internal sealed class GenerateCommand
{
    private static readonly InstanceRecipe Usual = new(Nodes: 20, Links: 230, Commodities: 40);

    private readonly Option<int?> nodes = Number("--nodes", "The number of nodes.", Usual.Nodes);

    private readonly Option<int?> links =
        Number("--links", "The number of directed links, from one a node to one for each ordered pair.", Usual.Links);

    private readonly Option<int?> commodities = Number(
        "--commodities",
        "The number of commodities. With --towns, every pair has one, up to this many or 40000.",
        Usual.Commodities);

    private readonly Option<double?> capacityRatio =
        Number("--capacity-ratio", "Total demand over the mean module capacity; 1 is loose, 50 is tight.", Usual.CapacityRatio);

    private readonly Option<double?> fixedCostRatio =
        Number("--fixed-cost-ratio", "The mean module cost, over total demand times the mean unit cost.", Usual.FixedCostRatio);

    private readonly Option<int?> towns = NumberOption.Create<int>(
        "--towns", "N", "Draw a planner's network of this many towns, as a folder of tables.", "a whole number", _ => true);

    private readonly Option<string> direction = new Option<string>("--direction")
    {
        Description = "With --towns: how links use their capacity. Default: bidirected.",
    }.AcceptOnlyFromAmong("directed", "bidirected", "undirected");

    private readonly Option<bool> noSetupCosts =
        new("--no-setup-costs") { Description = "With --towns: a new link costs only its modules." };

    private readonly Option<int?> seed = Number("--seed", "The same options and seed give the same file.", Usual.Seed);

    private readonly Option<string?> output = new("--output")
    {
        HelpName = "FILE",
        Description = "Where to write the instance; a folder with --towns. Default: standard output.",
    };

    public static Command Create()
    {
        var generate = new GenerateCommand();
        var command = new Command("generate", "Draw a random, connected instance: a .dow file, or a planner's network of towns.")
        {
            generate.nodes, generate.links, generate.commodities, generate.capacityRatio, generate.fixedCostRatio,
            generate.towns, generate.direction, generate.noSetupCosts, generate.seed, generate.output,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(generate.towns) is { } count)
                generate.DrawTowns(parsed, count);
            else
                generate.DrawDow(parsed);
        });
        return command.WithExamples(
            "netdesign generate --nodes 30 --links 519 --commodities 400 --capacity-ratio 40 --seed 7 --output large.dow",
            "netdesign generate --towns 200 --direction undirected --output towns-200");
    }

    /// <summary>The recipes check the ranges, because they depend on each other.</summary>
    private static Option<T?> Number<T>(string name, string description, T usual)
        where T : struct, INumber<T>
    {
        var (valueName, expected) = usual is int ? ("N", "a whole number") : ("RATIO", "a number");
        var help = FormattableString.Invariant($"{description} Default: {usual}.");
        return NumberOption.Create<T>(name, valueName, help, expected, _ => true);
    }

    private static void Refuse(ParseResult parsed, string cause, params Option[] options)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException($"{given.Name} {cause}");
    }

    private void DrawDow(ParseResult parsed)
    {
        Refuse(parsed, "needs --towns", direction, noSetupCosts);
        var path = parsed.GetValue(output) ?? ResultOutput.StandardOutput;
        Destination.Check(new FileRoles(), output.Name, path);
        var network = InstanceGenerator.Generate(new InstanceRecipe(
            parsed.GetValue(nodes) ?? Usual.Nodes, parsed.GetValue(links) ?? Usual.Links,
            parsed.GetValue(commodities) ?? Usual.Commodities, parsed.GetValue(capacityRatio) ?? Usual.CapacityRatio,
            parsed.GetValue(fixedCostRatio) ?? Usual.FixedCostRatio, parsed.GetValue(seed) ?? Usual.Seed));
        Destination.Write(path, stream => DowWriter.Write(network, stream));
    }

    private void DrawTowns(ParseResult parsed, int count)
    {
        Refuse(parsed, "does not go with --towns, whose map sets links and prices", nodes, links, capacityRatio, fixedCostRatio);
        if (parsed.GetValue(output) is not { } folder || folder == ResultOutput.StandardOutput)
            throw new InputException("--towns writes two tables, so it needs a folder as --output");
        string[] tables = [Path.Combine(folder, "links.csv"), Path.Combine(folder, "demands.csv")];
        if (Array.Find(tables, File.Exists) is { } kept)
            throw new InputException($"{kept} exists already; name a new folder");
        var recipe = new TownsRecipe(count, HasSetupCosts: !parsed.GetValue(noSetupCosts));
        recipe = recipe with
        {
            MostDemands = parsed.GetValue(commodities) ?? recipe.MostDemands,
            Direction = Enum.Parse<LinkDirection>(parsed.GetValue(direction) ?? $"{recipe.Direction}", ignoreCase: true),
            Seed = parsed.GetValue(seed) ?? recipe.Seed,
        };
        TownsWriter.Write(TownsGenerator.Generate(recipe), tables[0], tables[1]);
    }
}
