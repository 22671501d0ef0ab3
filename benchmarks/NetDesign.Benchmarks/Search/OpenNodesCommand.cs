using System.Diagnostics;
using System.Globalization;
using MessagePack;
using NetDesign.Jobs;
using NetDesign.Search;
using NetDesign.Search.Checkpoints;

namespace NetDesign.Benchmarks.Search;

/// <summary>Grows a tree of TG's shape in the real search state, and measures its memory, its checkpoint and its leases.</summary>
internal static class OpenNodesCommand
{
    private const int RangesPerStep = 10;
    private const int LevelsPerLease = 3;

    /// <summary>Two children that each survive with this chance double the tree in two levels: a million nodes at depth 40.</summary>
    private const double Survival = 0.7071;

    public static int Run(string[] args)
    {
        var count = args is [var text] ? int.Parse(text, CultureInfo.InvariantCulture) : 1_000_000;
        var options = new SolveOptions { Method = SolveMethod.Bpc2 };
        var path = Path.GetTempFileName();
        try
        {
            GrowAndSave(options, count, path);
            GC.Collect();
            var watch = Stopwatch.StartNew();
            var resumed = new SearchState(SearchStart.Prepare(SyntheticTree.Network, options with { ResumePath = path }, TimeProvider.System));
            Console.WriteLine($"resume: {watch.Elapsed.TotalSeconds:F2} s for {resumed.Progress().OpenNodes:N0} open nodes");
            return 0;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void GrowAndSave(SolveOptions options, int count, string path)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var state = new SearchState(SearchStart.Prepare(SyntheticTree.Network, options, TimeProvider.System));
        var (worker, random) = (state.Join("worker", "here"), new Random(1));
        var (lending, encoding, decoding, accepting) = (new Stopwatch(), new Stopwatch(), new Stopwatch(), new Stopwatch());
        long nodes = 0, nodeBytes = 0, descendants = 0, descendantBytes = 0;
        while (state.Progress().OpenNodes < count)
        {
            var job = Timed(lending, () => state.NextJob(worker)!);
            nodeBytes += Timed(encoding, () => MessagePackSerializer.Serialize(job)).Length;
            var message = MessagePackSerializer.Serialize(Branch(job, random));
            var outcome = Timed(decoding, () => MessagePackSerializer.Deserialize<Outcome>(message));
            accepting.Start();
            state.Accept(outcome, default);
            accepting.Stop();
            nodes += job.Nodes.Length;
            descendants += outcome.Descendants.Length;
            descendantBytes += message.Length;
        }

        Console.WriteLine($"a node in a job: {Each(lending, nodes)} in the state, {Each(encoding, nodes)} to encode, "
            + $"{nodeBytes / nodes} bytes");
        Console.WriteLine($"a node in an outcome: {Each(accepting, descendants)} in the state, {Each(decoding, descendants)} to decode, "
            + $"{descendantBytes / descendants} bytes");
        Console.WriteLine($"memory: {(GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6:F0} MB live, "
            + $"{Environment.WorkingSet / 1e6:F0} MB in the process");
        var watch = Stopwatch.StartNew();
        var snapshot = state.Snapshot();
        Console.WriteLine($"snapshot: {watch.ElapsedMilliseconds} ms for {snapshot.Nodes.Length:N0} open nodes");
        watch.Restart();
        CheckpointFile.Write(snapshot, path);
        Console.WriteLine($"checkpoint: {watch.Elapsed.TotalSeconds:F2} s for {new FileInfo(path).Length / 1e6:F0} MB");
        Console.WriteLine($"peak of the process: {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB");
        var sample = snapshot.Nodes.Where((_, index) => index % 1000 == 0).Select(node => node.Unpack()).ToList();
        Console.WriteLine($"mean depth {sample.Average(node => node.Depth):F1}, with {sample.Average(node => node.Decisions.Length):F0} decisions");
        GC.KeepAlive(state);
    }

    private static string Each(Stopwatch watch, long count) => $"{watch.Elapsed.TotalMicroseconds / count:F2} us";

    private static T Timed<T>(Stopwatch watch, Func<T> step)
    {
        watch.Start();
        var result = step();
        watch.Stop();
        return result;
    }

    private static Outcome Branch(Job job, Random random)
    {
        var descendants = new List<Descendant>();
        foreach (var (index, node) in job.Nodes.Index())
        {
            if (job.Kind == JobKind.Root)
                descendants.Add(new Descendant(index, [], SyntheticTree.RootBound, 0, 0, true));
            else
                Grow(index, node.Depth + 1, LevelsPerLease);
        }

        return SyntheticTree.OutcomeOf(job, descendants, 2000 * descendants.Count) with { NodesEvaluated = descendants.Count };

        void Grow(int parent, int depth, int levels)
        {
            // Near the top one child always survives, so that the tree cannot die out.
            for (var child = 0; child < 2; child++)
            {
                if (random.NextDouble() > (depth > 10 ? Survival : child == 0 ? 1 : 2 * Survival - 1))
                    continue;
                var ranges = new Decision[RangesPerStep];
                for (var index = 0; index < ranges.Length; index++)
                    ranges[index] = new LevelRange(random.Next(SyntheticTree.Network.Links.Count), random.Next(3), random.Next(3, 20));
                var bound = SyntheticTree.RootBound + depth + random.NextDouble();
                descendants.Add(new Descendant(parent, ranges, bound, depth, job.Lease, levels == 1));
                if (levels > 1)
                    Grow(job.Nodes.Length + descendants.Count - 1, depth + 1, levels - 1);
            }
        }
    }
}
