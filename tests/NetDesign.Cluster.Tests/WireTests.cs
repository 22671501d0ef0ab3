using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using MessagePack;
using NetDesign.Cluster.Wire;
using NetDesign.Jobs;

namespace NetDesign.Tests;

public class WireTests
{
    private static readonly JsonSerializerOptions Json =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [Fact]
    public void A_worker_receives_every_figure_of_a_network()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var network = RandomNetworks.Create(seed);
            var messages = InstanceHead.Describe("run", network, new RunSettings(SolveMethod.Auto, false, 0))
                .Select(message => Codec.Decode<IMessage>(Codec.Encode(message))).ToList();
            var copy = ((InstanceHead)messages[0]).ToNetwork(messages.Skip(1).Cast<LinkBatch>());
            Assert.Equal(FiguresOf(network), FiguresOf(copy));
        }
    }

    [Fact]
    public void A_worker_receives_the_general_model_with_the_same_levels_and_scenarios()
    {
        foreach (var network in Enumerable.Range(0, 200).Select(seed => new GeneralNetworks(seed).Create()))
        {
            var messages = InstanceHead.Describe("run", network, new RunSettings(SolveMethod.Auto, false, 0))
                .Select(message => Codec.Decode<IMessage>(Codec.Encode(message))).ToList();
            var copy = ((InstanceHead)messages[0]).ToNetwork(messages.Skip(1).Cast<LinkBatch>());
            Assert.Equal(Search.Checkpoints.Fingerprint.OfModel(network), Search.Checkpoints.Fingerprint.OfModel(copy));
            Assert.Equal(network.Staircases.Select(stairs => stairs.Top), copy.Staircases.Select(stairs => stairs.Top));
            Assert.Equal(network.Scenarios.Select(
                scenario => scenario.FailedLinks), copy.Scenarios.Select(scenario => scenario.FailedLinks));
        }
    }

    [Fact]
    public void Only_the_changed_parts_of_the_knowledge_travel()
    {
        var first = new Knowledge(
            10, [new Elite(10, [1])], [new LevelRange(0, 1, 2)], Pseudocosts.Empty(
                1), new RootGuide { Bound = 1, Multipliers = [3] });
        var known = KnowledgeChange.Between(null, first, withPseudocosts: false).ApplyTo(null);
        Assert.Equal(first, known);

        var second = first with { Cutoff = 9, Fixings = [], Pseudocosts = Pseudocosts.Empty(1) };
        Assert.Equal(new KnowledgeChange(
            9, null, second.Fixings, null, null), KnowledgeChange.Between(known, second, withPseudocosts: false));
        known = KnowledgeChange.Between(known, second, withPseudocosts: false).ApplyTo(known);
        Assert.Equal(second, KnowledgeChange.Between(known, second, withPseudocosts: true).ApplyTo(known));
    }

    [Fact]
    public void Every_message_has_a_number_on_the_wire()
    {
        var messages = typeof(IMessage).Assembly.GetTypes()
            .Where(type => type.IsAssignableTo(typeof(IMessage)) && !type.IsAbstract);
        Assert.Equal(messages.Select(type => type.Name).Order(), typeof(IMessage).GetCustomAttributes<UnionAttribute>()
            .Select(union => union.SubType.Name).Order());
    }

    [Fact]
    public void The_greeting_of_a_later_version_can_be_read()
    {
        var later = MessagePackSerializer.ConvertFromJson("""[5, 99, "name", 2, {"new": [1, 2]}]""");
        Assert.Equal(new Hello(5, 99, "name", 2), Codec.Decode<Hello>(later));
    }

    [Fact]
    public void A_damaged_message_is_read_or_refused_and_nothing_else()
    {
        var outcome = ToyEvaluator.Nothing(
            new Job { Lease = 1, Kind = JobKind.Nodes, Seed = 0, WorkBudget = 0, Nodes = [], NodeBudget = 0 }) with
        {
            Descendants = [new Descendant(0, [new LevelRange(1, 2, 3)], 4, 5, 6, true)],
            Designs = [new Design([1, 2], [new Route(0, 1.5, [0, 1])])],
        };
        var (whole, random, refused) = (Codec.Encode<IMessage>(new Finished(outcome, TimeSpan.Zero)), new Random(1), 0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var bytes = whole.ToArray();
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            if (Record.Exception(() => Codec.Decode<IMessage>(bytes)) is { } error)
            {
                Assert.IsType<MessagePackSerializationException>(error);
                refused++;
            }
        }

        Assert.InRange(refused, 1, 1999);
    }

    /// <summary>Every public property but the names, so that one added later cannot be forgotten on the wire.</summary>
    private static string FiguresOf(Network network) => JsonSerializer.Serialize(
        new
        {
            Nodes = network.Nodes.Count,
            Links = network.Links.Select(link => link with { Id = "" }),
            Commodities = network.Commodities.Select(commodity => commodity with { Id = "" }),
            network.ConstantCost,
        },
        Json);
}
