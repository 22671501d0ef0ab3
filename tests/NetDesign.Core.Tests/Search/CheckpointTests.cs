using System.Security.Cryptography;
using NetDesign.Jobs;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Tests.Search;

public sealed class CheckpointTests : IDisposable
{
    private const int VersionOffset = 21;

    private static readonly ToyProblem Problem = new(3, links: 8);

    private readonly ScratchFolder folder = new();

    private string Saved => folder.PathOf("run.checkpoint");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_resumed_run_keeps_its_totals_and_reaches_the_optimum(int workers)
    {
        var first = Save(new SolveOptions { NodeLimit = 60 });
        var resumed = new SearchState(SearchStart.Prepare(Problem.Network, new SolveOptions { ResumePath = Saved }, new ManualClock()));
        Assert.Equal(first.Progress() with { Workers = 0 }, resumed.Progress());
        Assert.Equal(first.Result().History, resumed.Result().History);
        Assert.Equal(first.Knowledge.Pseudocosts.Means, resumed.Knowledge.Pseudocosts.Means);
        Assert.Equal(first.Knowledge.Guide.Multipliers, resumed.Knowledge.Guide.Multipliers);
        AssertOptimal(Resume(new SolveOptions { Workers = workers }));
        var limited = Resume(new SolveOptions { Workers = workers, NodeLimit = 10 });
        Assert.Equal(SolveStatus.NodeLimit, limited.Status);
        Assert.InRange(limited.Nodes - first.Progress().Nodes, 9, 10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_snapshot_holds_leased_nodes_and_is_not_changed_by_the_search(bool duringRoot)
    {
        var run = new ManualRun(Problem);
        var job = run.Until(duringRoot ? JobKind.Root : JobKind.Nodes);
        var snapshot = run.State.Snapshot();
        CheckpointFile.Write(snapshot, Saved);
        var before = File.ReadAllBytes(Saved);
        run.State.Release(job.Lease);
        run.Finish();
        CheckpointFile.Write(snapshot, Saved);
        Assert.Equal(before, File.ReadAllBytes(Saved));
        AssertOptimal(Resume(new SolveOptions()));
    }

    [Fact]
    public void A_run_that_reached_its_gap_or_upper_bound_can_be_resumed_to_the_optimum()
    {
        for (var percent = 1; percent < 8; percent++)
        {
            Save(new SolveOptions { Gap = percent / 200.0 });
            AssertOptimal(Resume(new SolveOptions()));
            Assert.Equal(
                SolveStatus.Cutoff, Save(new SolveOptions { UpperBound = Problem.Optimum * (1 - percent / 1000.0) }).Status);
            AssertOptimal(Resume(new SolveOptions()));
        }
    }

    [Fact]
    public void An_unfinished_tree_keeps_its_nodes_and_ends_on_the_new_terms()
    {
        var saved = Save(new SolveOptions { UpperBound = Problem.Optimum * 0.9999, NodeLimit = 30 });
        Assert.Equal(SolveStatus.NodeLimit, saved.Status);
        Assert.True(Resume(new SolveOptions { NodeLimit = 20 }).Bound > saved.Bound);
        var result = Resume(new SolveOptions());
        AssertOptimal(result);
        Assert.Contains("its open nodes are searched first", Assert.Single(result.Notes));
    }

    [Fact]
    public void A_run_that_stopped_short_of_a_wide_gap_is_resumed_to_the_narrow_one()
    {
        for (var nodes = 10; nodes < 200; nodes += 20)
        {
            Save(new SolveOptions { Gap = 0.02, NodeLimit = nodes });
            AssertOptimal(Resume(new SolveOptions()));
        }
    }

    [Fact]
    public void The_version_1_fixture_resumes_to_the_optimum()
    {
        var fixture = Repository.PathOf("tests/NetDesign.Core.Tests/Search/version-1.checkpoint");
        File.Copy(fixture, Saved, overwrite: true);
        Assert.Equal(1, File.ReadAllBytes(Saved)[VersionOffset]);
        Assert.Equal(59, Resume(new SolveOptions { NodeLimit = 0 }).Nodes);
        AssertOptimal(Resume(new SolveOptions()));
    }

    [Fact]
    public void Refusals_name_their_cause()
    {
        Assert.Contains("no such checkpoint", Refusal());
        Assert.Contains("folder", Refusal(options: new SolveOptions { ResumePath = folder.Root }));
        Save(new SolveOptions { NodeLimit = 60 });
        Assert.Contains("another instance", Refusal(new ToyProblem(4, links: 8).Network));
        Assert.Contains("other model options", Refusal(Problem.Network.WithMaxModules(2)));
        Assert.Contains("--method bpc1", Refusal(options: new SolveOptions { ResumePath = Saved, Method = SolveMethod.Bpc1 }));
        Assert.Contains("--root-only", Refusal(options: new SolveOptions { ResumePath = Saved, RootOnly = true }));
        var bytes = File.ReadAllBytes(Saved);
        bytes[VersionOffset] = CheckpointFile.Version + 1;
        File.WriteAllBytes(Saved, bytes);
        Assert.Contains("damaged", Refusal());
        File.WriteAllBytes(Saved, Sealed(bytes));
        Assert.Contains("newer", Refusal());
        File.WriteAllText(Saved, "{ \"format\": \"netdesign-result\" }");
        Assert.Contains("not a netdesign checkpoint", Refusal());
    }

    [Fact]
    public void Every_mutation_is_refused_as_damage()
    {
        foreach (var mutant in Mutants(1000))
        {
            File.WriteAllBytes(Saved, mutant);
            Assert.Contains("damaged", Refusal());
        }
    }

    [Fact]
    public void A_mutation_with_a_right_checksum_is_refused_or_gives_a_working_state_in_little_memory()
    {
        var (refused, read) = (0, 0);
        foreach (var mutant in Mutants(4000).Where(mutant => mutant.Length > SHA256.HashSizeInBytes))
        {
            File.WriteAllBytes(Saved, Sealed(mutant));
            var allocated = GC.GetAllocatedBytesForCurrentThread();
            Assert.True(Record.Exception(() => CheckpointStatus.Read(Saved)) is null or InputException);
            try
            {
                var state = new ManualRun(Problem, new SolveOptions { ResumePath = Saved }).State;
                Assert.True(state.Assign().Count > 0 || state.Status is not null);
                Assert.True(state.Result().Bound >= 0);
                read++;
            }
            catch (InputException)
            {
                refused++;
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 10 << 20);
        }

        Assert.True(refused > 100 && read > 100, $"{refused} were refused and {read} read.");
    }

    [Fact]
    public void A_write_that_fails_half_way_keeps_the_previous_checkpoint()
    {
        var snapshot = Save(new SolveOptions { NodeLimit = 60 }).Snapshot();
        Assert.ThrowsAny<SystemException>(() => CheckpointFile.Write(snapshot with { Nodes = null }, Saved));
        Assert.Single(Directory.GetFiles(folder.Root));
        AssertOptimal(Resume(new SolveOptions()));
    }

    private static void AssertOptimal(SolveResult result)
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(Problem.Optimum, result.Objective.Value, 1e-6 * Problem.Optimum);
    }

    private static byte[] Sealed(byte[] bytes) =>
        [.. bytes[..^SHA256.HashSizeInBytes], .. SHA256.HashData(bytes[..^SHA256.HashSizeInBytes])];

    private IEnumerable<byte[]> Mutants(int count)
    {
        Save(new SolveOptions { NodeLimit = 60 });
        var (original, random) = (File.ReadAllBytes(Saved), new Random(1));

        // MessagePack's nil, empty array and longest array, and the extremes of a count.
        byte[][] tokens =
            [[0xC0], [0x90], [0xDD, 0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0xFF, 0x07], [0xFF, 0xFF, 0xFF, 0x7F], [0]];
        return Enumerable.Range(0, count).Select(_ =>
        {
            var (at, token) = (random.Next(original.Length - 8), tokens[random.Next(tokens.Length)]);
            return random.Next(6) switch
            {
                0 => original[..at],
                1 => [.. original[..at], .. original[(at + random.Next(1, 8))..]],
                2 => [.. original[..at], .. token, .. original[at..]],
                3 => [.. original[..at], .. token, .. original[(at + token.Length)..]],
                _ => [.. original[..at], (byte)(original[at] ^ (1 << random.Next(8))), .. original[(at + 1)..]],
            };
        }).Where(mutant => !mutant.SequenceEqual(original));
    }

    private SearchState Save(SolveOptions options)
    {
        var run = new ManualRun(Problem, options);
        run.Finish();
        CheckpointFile.Write(run.State.Snapshot(), Saved);
        return run.State;
    }

    private SolveResult Resume(SolveOptions options) =>
        SerialSolver.Solve(Problem.Network, options with { ResumePath = Saved }, _ => new ToyEvaluator(Problem));

    private string Refusal(Network network = null, SolveOptions options = null) => Assert.Throws<InputException>(
        () => new SearchState(SearchStart.Prepare(
            network ?? Problem.Network, options ?? new SolveOptions { ResumePath = Saved }, new ManualClock()))).Message;
}
