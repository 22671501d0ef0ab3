using System.CommandLine;

namespace NetDesign.Benchmarks.Search;

/// <summary>
/// Simulates the start of a run, then a stretch of best-first search, then one of depth-first search. An hour of a thousand
/// workers is two billion nodes, so the hour is projected from these: best first until memory is short, depth first after.
/// </summary>
internal static class ScalingCommand
{
    private const double Hour = 3600;

    public static int Run(string[] args)
    {
        var command = new Command("scaling", "Simulates the utilisation of many workers in virtual time.");
        var workers = new Option<int[]>("--workers") { DefaultValueFactory = _ => [16, 64, 256, 1024], AllowMultipleArgumentsPerToken = true };
        command.Add(workers);
        var perProcess = Number("--per-process", 32, "workers in a process");
        var startSeconds = Number("--start-seconds", 25, "virtual time before the measured stretches");
        var stretchSeconds = Number("--stretch-seconds", 10, "virtual time of each measured stretch");
        var gap = Number("--depth", 40, "the root gap, in mean gains of a branching");
        var node = Number("--node-ms", 2, "time to evaluate a node");
        var root = Number("--root-seconds", 1, "time to evaluate the root");
        var designStep = Number("--design-step-seconds", 0.3, "the most by which a design job passes its budget");
        var lease = Number("--lease-us", 300, "coordinator time for a job and its outcome");
        var leasedNode = Number("--leased-node-us", 10, "coordinator time for a node in a job");
        var descendant = Number("--descendant-us", 0.65, "coordinator time for a node in an outcome");
        var nodeBytes = Number("--leased-node-bytes", 1930, "size of a node in a job");
        var descendantBytes = Number("--descendant-bytes", 72, "size of a node in an outcome");
        var knowledgeBytes = Number("--knowledge-bytes", 9000, "size of the pseudocosts");
        var gigabits = Number("--gigabits", 10, "speed of the coordinator's network link");
        var latency = Number("--latency-ms", 0.25, "one-way delay of a message");
        var poolNodes = Number("--pool-nodes", 1e8, "open nodes at which memory is short");
        command.SetAction(line =>
        {
            double Get(Option<double> option) => line.GetValue(option);
            double Cost(double microseconds, Option<double> bytes) => 1e-6 * microseconds + 8e-9 * Get(bytes) / Get(gigabits);
            var costs = new MessageCosts(
                1e-6 * Get(lease),
                Cost(Get(leasedNode), nodeBytes),
                Cost(Get(descendant), descendantBytes),
                Cost(Get(lease) / 2, knowledgeBytes),
                1e-3 * Get(latency));
            Console.WriteLine("Shares of time: workers busy (on node jobs) and coordinator busy.\n");
            Console.WriteLine("| Workers | Start | Best first | Depth first | Memory short after | One hour, projected |");
            Console.WriteLine("|---|---|---|---|---|---|");
            foreach (var count in line.GetValue(workers)!)
            {
                var tree = new SyntheticTree(Get(node), Get(root), Get(designStep));
                var run = new ClusterSimulation(count, (int)Get(perProcess), Get(gap), tree, costs);
                Console.WriteLine($"| {count} | {Row(run, Get(startSeconds), Get(stretchSeconds), Get(poolNodes))} |");
            }
        });
        return command.Parse(args).Invoke();

        Option<double> Number(string name, double value, string meaning)
        {
            var option = new Option<double>(name) { DefaultValueFactory = _ => value, Description = meaning };
            command.Add(option);
            return option;
        }
    }

    private static string Row(ClusterSimulation run, double startSeconds, double stretchSeconds, double poolNodes)
    {
        var start = run.Advance(startSeconds);
        var room = poolNodes - run.OpenNodes;
        var bestFirst = run.Advance(stretchSeconds);
        run.RunShortOfMemory();
        run.Advance(stretchSeconds / 2);
        var depthFirst = run.Advance(stretchSeconds);
        var turn = Math.Clamp(startSeconds + room / Math.Max(1, bestFirst.PoolGrowth), startSeconds, Hour);
        var hour = (start.Utilisation * startSeconds + bestFirst.Utilisation * (turn - startSeconds)
            + depthFirst.Utilisation * (Hour - turn)) / Hour;
        return $"{Describe(start)} | {Describe(bestFirst)} | {Describe(depthFirst)} | {(turn < Hour ? $"{turn:F0} s" : "-")} | {100 * hour:F1}%";
    }

    private static string Describe(Stretch stretch) =>
        $"{100 * stretch.Utilisation:F1}% ({100 * stretch.OnNodes:F0}%), {100 * stretch.Coordinator:F0}% at {stretch.Leases:F0} leases/s";
}
