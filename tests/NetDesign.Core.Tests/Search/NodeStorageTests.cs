using NetDesign.Jobs;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Tests.Search;

public sealed class NodeStorageTests
{
    [Fact]
    public void Packed_nodes_exclude_what_plain_lists_exclude_before_and_after_a_checkpoint()
    {
        var network = new Network([new Site("a"), new Site("b")], Enumerable.Range(0, 20_000).Select(id => new Link($"{id}", 0, 1, [])), []);
        var random = new Random(1);
        var open = new List<(OpenNode Node, Decision[] Plain)> { (default, []) };
        for (var round = 0; round < 300; round++)
        {
            var leased = open.Take(random.Next(1, 4)).ToList();
            open.RemoveRange(0, leased.Count);
            var (plain, descendants) = (leased.ConvertAll(item => item.Plain), new List<Descendant>());
            for (var left = random.Next(1, 12); left > 0; left--)
            {
                var parent = random.Next(plain.Count);
                var ranges = Enumerable.Range(0, random.Next(50) == 0 ? 200 : random.Next(4)).Select(_ => AnyRange()).ToArray();
                descendants.Add(new Descendant(parent, ranges, round, round, 0, left == 1 || random.Next(3) == 0));
                plain.Add([.. plain[parent], .. ranges]);
            }

            var leaves = OpenNode.Leaves([.. leased.Select(item => item.Node)], [.. descendants]);
            Assert.Equal(descendants.Count(descendant => descendant.IsOpen), leaves.Count);
            open.AddRange(leaves.Zip(plain.Skip(leased.Count).Where((_, index) => descendants[index].IsOpen)));
        }

        using var stream = new MemoryStream();
        NodeRecords.Write(new BinaryWriter(stream), [.. open.Select(item => item.Node)]);
        stream.Position = 0;
        var read = NodeRecords.Read(new BinaryReader(stream), network, stream.Length);
        Assert.Equal(open.Select(item => (item.Node.Bound, item.Node.Depth)), read.Select(node => (node.Bound, node.Depth)));
        foreach (var ((node, expected), copy) in open.Zip(read))
        {
            Assert.True(expected.ToHashSet().SetEquals(node.Unpack().Decisions));
            Assert.True(expected.ToHashSet().SetEquals(copy.Unpack().Decisions));
        }

        Decision AnyRange()
        {
            var first = random.Next(1 << random.Next(21));
            return new LevelRange(random.Next(20_000), first, random.Next(9) == 0 ? int.MaxValue : first + random.Next(300));
        }
    }

    [Fact]
    public void A_path_keeps_decisions_of_any_kind_and_a_range_of_levels_takes_three_bytes()
    {
        Decision[] mixed = [Decision.Of((DecisionKind)127, 250_000, 9, 600), new LevelRange(5, 2, 3), Decision.Of((DecisionKind)1, 5, 0, 0)];
        var path = NodePath.Extend(null, [.. mixed]);
        Assert.Equal([(0, 5), (1, 5), (127, 250_000)], NodePath.Expand(path).Select(decision => ((int)decision.Kind, decision.Subject)));
        Assert.Equal(mixed.ToHashSet(), [.. NodePath.Expand(path)]);
        Assert.Equal([5, 2, 1], NodePath.Extend(null, [new LevelRange(5, 2, 3)])!.Packed);
    }

    [Fact]
    public void A_stored_decision_of_an_unknown_kind_is_refused()
    {
        var bytes = NodeRecords.Pack([new OpenNode(NodePath.Extend(null, [Decision.Of((DecisionKind)127, 0, 0, 0)]), 1)]);
        Assert.Throws<InvalidDataException>(() => NodeRecords.Unpack(bytes, new ToyProblem(3).Network));
    }

    [Fact]
    public void A_worker_gets_its_own_process_nodes_only_while_they_are_nearly_the_best()
    {
        var pool = new NodePool();
        foreach (var (bound, home) in new[] { (10.0, "there"), (10.5, "here"), (11, "there"), (13, "here") })
            pool.Add(new OpenNode(null, bound), home);
        Assert.Equal([10.5, 10, 11, 13], pool.Take(9, "here", slack: 1).Select(node => node.Bound));
    }
}
