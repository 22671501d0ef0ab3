using NetDesign.Jobs;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;
using NetDesign.Search.Disk;

namespace NetDesign.Tests.Search;

/// <summary>Searches whose pool does not fit their memory, against the optimum that enumeration gives.</summary>
public sealed class DiskPoolTests : IDisposable
{
    private const int VersionOffset = 21;

    /// <summary>
    /// With one megabyte that is reported nearly full, 87 nodes stay in memory. This method has no design jobs to prune
    /// early.
    /// </summary>
    private static readonly SolveOptions Tight = new() { MemoryLimitMegabytes = 1, Method = SolveMethod.Bpc2 };

    private static readonly ToyProblem Problem = new(1, links: 10);

    private readonly ScratchFolder folder = new();
    private readonly NodeDisk disk;

    public DiskPoolTests() => disk = new NodeDisk(folder.Root);

    private string Saved => folder.PathOf("run.checkpoint");

    public void Dispose()
    {
        disk.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(1, 1, SolveMethod.Bpc2)]
    [InlineData(1, 4, SolveMethod.Bpc2)]
    [InlineData(5, 1, SolveMethod.Auto)]
    [InlineData(5, 3, SolveMethod.Auto)]
    public void A_search_with_most_of_its_pool_on_disk_stays_best_first(int seed, int workers, SolveMethod method)
    {
        var (problem, mostOpen, mostInMemory) = (new ToyProblem(seed, links: 10), 0L, 0L);
        var options = Tight with { Workers = workers, Method = method };
        var roomy =
            SerialSolver.Solve(problem.Network, options with { MemoryLimitMegabytes = 1000 }, _ => new ToyEvaluator(problem));
        var result = Solve(problem, options, disk, state =>
        {
            Assert.InRange(state.Bound, 0, problem.Optimum * (1 + 1e-12));
            Assert.False(state.IsDepthFirst);
            var open = state.Progress().OpenNodes;
            (mostOpen, mostInMemory) = (Math.Max(mostOpen, open), Math.Max(mostInMemory, open - state.NodesOnDisk));
        });
        AssertOptimal(problem, result);
        Assert.True(mostOpen > 2 * mostInMemory, $"{mostInMemory} of {mostOpen} nodes were in memory");

        // The two runs lease their nodes differently, which alone moves the count by about a tenth either way.
        Assert.InRange(result.Nodes, 0, 1.3 * roomy.Nodes);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_search_goes_the_same_way_however_late_its_blocks_are_written()
    {
        using var late = new NodeDisk(folder.Root, inBackground: _ => { });
        var (waited, mostUnwritten) = (Solve(Problem, Tight, disk), 0);
        var result = Solve(Problem, Tight, late, state =>
            mostUnwritten = Math.Max(mostUnwritten, state.Snapshot().Blocks.Sum(block => block.Extent is null ? block.Count : 0)));
        AssertOptimal(Problem, result);
        Assert.Equal((waited.Nodes, waited.Bound), (result.Nodes, result.Bound));

        // The search writes for itself what a disk leaves undone for too long.
        Assert.InRange(mostUnwritten, 1, 200);
    }

    [Fact]
    public void The_tree_gives_out_what_a_sorted_list_gives_through_spills_and_prunings()
    {
        var (tree, plain, random) =
            (new SearchTree(new ColdPool(Problem.Network, disk)), new List<(double Bound, int Id)>(), new Random(1));
        var (worker, cutoff, dropped) = (new Worker(0, "w", "here", 0), 1000.0, double.PositiveInfinity);
        var infeasible = ToyEvaluator.Nothing(
            new Job { Lease = 1, Kind = JobKind.Nodes, Seed = 0, WorkBudget = 0, Nodes = [], NodeBudget = 0 });
        tree.Prune(cutoff);
        for (var step = 1; step < 6000 || plain.Count > 0; step++)
        {
            // Whole bounds make many ties. A node is known by the level that it excludes.
            if (step < 6000 && random.Next(4) > 0)
            {
                plain.Add((random.Next((int)cutoff), step));
                tree.Add(new OpenNode(NodePath.Extend(null, [new LevelRange(0, step, step)]), plain[^1].Bound), $"{step % 3}");
            }
            else if (plain.Count > 0)
            {
                var lease = tree.Lend(step, worker, new JobPlan(JobKind.Nodes, 1) { MostNodes = 1 });
                var node = Assert.Single(lease.Nodes);
                Assert.Equal(plain.Min().Bound, node.Bound);
                Assert.True(plain.Remove((node.Bound, node.Unpack().Decisions.Single().First)));
                tree.Replace(lease, infeasible);
            }

            if (step % 1000 == 0)
            {
                tree.Prune(cutoff -= 40);
                dropped = plain.Where(node => node.Bound >= cutoff).Select(node => node.Bound).Append(dropped).Min();
                plain.RemoveAll(node => node.Bound >= cutoff);
            }

            tree.Balance(mostResident: 60);
            Assert.Equal(plain.Select(node => node.Bound).Append(dropped).Min(), tree.LeastBound);
        }

        Assert.Equal(0, tree.Open);
    }

    [Fact]
    public void A_search_whose_disk_takes_nothing_says_so_and_turns_depth_first()
    {
        using var missing = new NodeDisk(folder.PathOf("missing"));
        var turned = false;
        var result = Solve(Problem, Tight, missing, state => turned |= state.IsDepthFirst);
        AssertOptimal(Problem, result);
        Assert.True(turned);
        Assert.Contains("its folder does not exist", Assert.Single(result.Notes));
    }

    [Fact]
    public void Nodes_that_are_damaged_on_disk_stop_the_search_and_stay_in_its_bound()
    {
        SearchState last = null;
        var result = Solve(Problem, Tight, disk, state =>
        {
            if (last is null && state.Snapshot().Blocks is [var block, ..] && (last = state) is not null)
                RandomAccess.Write(block.Extent.File, [(byte)~block.Read()[^2]], block.Extent.Offset + block.Extent.Length - 2);
        });
        Assert.Equal(SolveStatus.Interrupted, result.Status);
        Assert.InRange(result.Bound, 0, last.Snapshot().Blocks.Min(block => block.LeastBound));
        Assert.Contains("could not be read back", result.Notes[0]);
        Assert.Throws<IOException>(() => CheckpointFile.Write(last.Snapshot(), Saved));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_checkpoint_holds_the_nodes_on_disk(bool resumesWithDisk)
    {
        var first = Save();
        var resumed = new SearchState(SearchStart.Prepare(
            Problem.Network, Tight with { ResumePath = Saved }, new ManualClock(), resumesWithDisk ? disk : null));
        Assert.Equal(resumesWithDisk, resumed.NodesOnDisk > 0);
        Assert.Equal(NodesOf(first.Snapshot()), NodesOf(resumed.Snapshot()));
        Assert.Equal(first.Progress().OpenNodes, CheckpointStatus.Read(Saved).OpenNodes);
        AssertOptimal(Problem, Solve(Problem, Tight with { ResumePath = Saved }, resumesWithDisk ? disk : null));

        static IEnumerable<string> NodesOf(Checkpoint checkpoint) =>
            checkpoint.Blocks.SelectMany(block => NodeRecords.Unpack(block.Read(), Problem.Network)).Concat(checkpoint.Nodes)
                .Select(node => $"{node.Bound} {node.Depth} {string.Join(' ', node.Unpack().Decisions.Select(range => $"{range}").Order())}").Order();
    }

    /// <summary>
    /// Set NETDESIGN_WRITE_FIXTURES to write the file anew, which is right only while no release has read it.
    /// </summary>
    [Fact]
    public void The_version_2_fixture_resumes_to_the_optimum()
    {
        var fixture = Repository.PathOf("tests/NetDesign.Core.Tests/Search/version-2.checkpoint");
        if (Environment.GetEnvironmentVariable("NETDESIGN_WRITE_FIXTURES") is not null)
            CheckpointFile.Write(Save().Snapshot(), fixture);
        Assert.Equal(2, File.ReadAllBytes(fixture)[VersionOffset]);
        AssertOptimal(Problem, Solve(Problem, Tight with { ResumePath = fixture }, disk));
    }

    private static SolveResult Solve(
        ToyProblem problem, SolveOptions options, NodeDisk disk, Action<SearchState> watch = null) =>
        SerialSolver.Solve(problem.Network, options, _ => new ToyEvaluator(problem), disk: disk, afterOutcome: state =>
        {
            state.ReportMemory(900 << 10);
            watch?.Invoke(state);
        });

    private static void AssertOptimal(ToyProblem problem, SolveResult result)
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(problem.Optimum, result.Objective.Value, 1e-6 * problem.Optimum);
    }

    private SearchState Save()
    {
        SearchState last = null;
        Solve(Problem, Tight, disk, state =>
        {
            if ((last = state).NodesOnDisk > 100)
                state.Stop(SolveStatus.Interrupted);
        });
        Assert.True(last.NodesOnDisk > 100);
        CheckpointFile.Write(last.Snapshot(), Saved);
        return last;
    }
}
