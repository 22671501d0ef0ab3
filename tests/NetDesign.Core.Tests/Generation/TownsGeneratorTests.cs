using NetDesign.Formats.Csv;
using NetDesign.Generation;

namespace NetDesign.Tests;

public sealed class TownsGeneratorTests
{
    [Fact]
    public void No_single_link_splits_the_towns()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var network = TownsGenerator.Generate(new TownsRecipe(3 + seed, MostDemands: 1, Seed: seed));
            foreach (var failed in network.Links)
            {
                var reached = new HashSet<int> { 0 };
                while (network.Links.FirstOrDefault(link => link != failed && reached.Contains(link.From) != reached.Contains(link.To)) is { } next)
                    reached.UnionWith([next.From, next.To]);
                Assert.Equal(network.Nodes.Count, reached.Count);
            }
        }
    }

    [Theory]
    [InlineData(1000, 380)]
    [InlineData(57, 57)]
    public void Demands_join_all_pairs_or_as_many_distinct_ones_as_asked(int most, int expected)
    {
        var demands = TownsGenerator.Generate(new TownsRecipe(20, most)).Commodities;
        Assert.Equal(expected, demands.Count);
        Assert.Equal(expected, demands.Where(demand => demand.NeedsRouting).DistinctBy(demand => (demand.Origin, demand.Destination)).Count());
    }

    [Fact]
    public void Direction_and_setup_costs_leave_the_map_and_the_demands_alone()
    {
        var usual = TownsGenerator.Generate(new TownsRecipe(12));
        var other = TownsGenerator.Generate(new TownsRecipe(12, Direction: LinkDirection.Directed, HasSetupCosts: false));

        Assert.Equal(usual.Commodities, other.Commodities);
        Assert.Equal(
            usual.Links.SelectMany(link => new[] { (link.From, link.To, link.Modules[2]), (link.To, link.From, link.Modules[2]) }),
            other.Links.Select(link => (link.From, link.To, link.Modules[2])));
        Assert.All(usual.Links, link => Assert.Equal(link.ExistingCapacity > 0 ? 0 : 90 * (link.Modules[0].Cost - 3000), link.SetupCost));
        Assert.All(other.Links, link => Assert.Equal(0, link.SetupCost));
    }

    [Fact]
    public void The_tables_read_back_as_the_same_network()
    {
        using var folder = new ScratchFolder();
        var drawn = TownsGenerator.Generate(new TownsRecipe(15, Direction: LinkDirection.Undirected));
        var (links, demands) = (folder.PathOf("towns/links.csv"), folder.PathOf("towns/demands.csv"));
        TownsWriter.Write(drawn, links, demands);

        var read = NetworkReader.Read(links, new ReadOptions { DemandsPath = demands });

        Assert.Equal(Describe(drawn), Describe(read));

        static IEnumerable<string> Describe(Network network) =>
        [
            .. network.Links.Select(link => $"{network.Nodes[link.From]} {network.Nodes[link.To]} {link.Direction} "
                + $"{link.ExistingCapacity} {link.SetupCost} {string.Join(' ', link.Modules)}"),
            .. network.Commodities.Select(demand => $"{network.Nodes[demand.Origin]} {network.Nodes[demand.Destination]} {demand.Amount}"),
        ];
    }
}
