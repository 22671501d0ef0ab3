using System.Globalization;
using NetDesign.Formats.Classic;
using NetDesign.Generation;
using NetDesign.Tests.Formats;

namespace NetDesign.Tests.Generation;

public class InstanceGeneratorTests
{
    [Fact]
    public void The_random_numbers_are_the_published_sequence_of_SplitMix64()
    {
        var random = new SplitMix64(1234567);
        Assert.Equal([6457827717110365317UL, 3203168211198807973UL, 9817491932198370423UL], new[] { random.Next(), random.Next(), random.Next() });
    }

    [Theory]
    [InlineData(2, 2, 5, 1, 0.5)]
    [InlineData(12, 12, 30, 8, 0)]
    [InlineData(9, 72, 1, 50, 0.0001)]
    [InlineData(100, 2000, 1400, 40, 0.005)]
    public void An_instance_has_its_size_and_ratios_and_is_connected(
        int nodes, int links, int commodities, double capacityRatio, double fixedCostRatio)
    {
        var generated = InstanceGenerator.Generate(new(nodes, links, commodities, capacityRatio, fixedCostRatio, Seed: -3));
        var network = Samples.Parse(Bytes(generated));

        Assert.Equal(generated.Lines(), network.Lines());
        Assert.Equal((nodes, commodities), (network.Nodes.Count, network.Commodities.Count(commodity => commodity.NeedsRouting)));
        Assert.Equal(links, network.Links.Where(link => link.From != link.To).DistinctBy(link => (link.From, link.To)).Count());
        Assert.Equal(capacityRatio, network.TotalDemand / network.Links.Average(link => link.Modules[0].Capacity), 0.02 * capacityRatio);
        Assert.Equal(
            fixedCostRatio,
            network.Links.Sum(link => link.Modules[0].Cost) / network.TotalDemand / network.Links.Sum(link => link.UnitCost),
            0.02 * fixedCostRatio);
        Assert.Equal(
            (nodes, nodes),
            (Reached(network.Links.ToLookup(link => link.From, link => link.To)),
            Reached(network.Links.ToLookup(link => link.To, link => link.From))));
    }

    [Theory]
    [InlineData(1, 1, 1, 1, 1, "at least 2 nodes")]
    [InlineData(5, 4, 1, 1, 1, "5 nodes need from 5 links")]
    [InlineData(5, 21, 1, 1, 1, "to 20, which join every pair")]
    [InlineData(5, 5, 0, 1, 1, "at least 1 commodity")]
    [InlineData(5, 5, 1, 0, 1, "the capacity ratio")]
    [InlineData(5, 5, 1, 1, double.NaN, "the fixed-cost ratio")]
    [InlineData(int.MaxValue, int.MaxValue, 1, 1, 1, "more than the limit")]
    public void An_impossible_recipe_is_refused(int nodes, int links, int commodities, double capacityRatio, double fixedCostRatio, string message) =>
        Samples.AssertRefused(message, () => InstanceGenerator.Generate(new(nodes, links, commodities, capacityRatio, fixedCostRatio)));

    [Fact]
    public void The_commands_in_the_readme_recreate_all_32_shipped_instances()
    {
        var commands = File.ReadLines(Repository.PathOf("instances/README.md"))
            .Where(line => line.StartsWith("netdesign generate", StringComparison.Ordinal)).ToList();
        Assert.Equal((32, 32), (commands.Count, Directory.GetFiles(Repository.PathOf("instances/generated")).Length));
        foreach (var command in commands)
        {
            var options = command.Split(' ').Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
            var recipe = new InstanceRecipe(
                (int)Number("--nodes"), (int)Number("--links"), (int)Number("--commodities"),
                Number("--capacity-ratio"), Number("--fixed-cost-ratio"), (int)Number("--seed"));
            Assert.Equal(File.ReadAllBytes(Repository.PathOf(options["--output"])), Bytes(InstanceGenerator.Generate(recipe)));

            double Number(string name) => double.Parse(options[name], CultureInfo.InvariantCulture);
        }
    }

    private static byte[] Bytes(Network network)
    {
        using var stream = new MemoryStream();
        DowWriter.Write(network, stream);
        return stream.ToArray();
    }

    private static int Reached(ILookup<int, int> next)
    {
        var reached = new List<int> { 0 };
        for (var index = 0; index < reached.Count; index++)
            reached.AddRange([.. next[reached[index]].Except(reached)]);
        return reached.Count;
    }
}
