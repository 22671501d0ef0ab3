using System.CommandLine;
using NetDesign.Formats.Results;

namespace NetDesign.Cli.Commands;

/// <summary>The options of <c>solve</c> that become <see cref="SolveOptions"/>.</summary>
internal sealed class SearchOptions
{
    // Scripts pass huge numbers to mean "never"; thirty years is as good, and fits a TimeSpan.
    private const double LongestSeconds = 1e9;
    private const int MostWorkers = 4096;

    private readonly Option<double?> timeLimit = NumberOption.Create<double>(
        "--time-limit", "SECONDS", "Stop after this much wall time.", "a number of seconds, 0 or more", value => value >= 0);

    private readonly Option<long?> nodeLimit = NumberOption.Create<long>(
        "--node-limit", "N", "Stop after this many search nodes.", "a whole number, 1 or more", value => value >= 1);

    private readonly Option<long?> memoryLimit = NumberOption.Create<long>(
        "--memory-limit", "MB", "Stop at this much memory. Default: from the machine, its cgroup or Slurm.",
        "a whole number of megabytes, 1 or more", value => value is >= 1 and < 1L << 40);

    private readonly Option<double?> gap = NumberOption.Create<double>(
        "--gap", "FRACTION", "Stop when (cost - bound) / cost is at most this. Default: 1e-6.",
        "a fraction from 0 to below 1 (0.01 is 1%)", value => value is >= 0 and < 1);

    private readonly Option<int?> workers = NumberOption.Create<int>(
        "--workers", "N", "Workers in this process. Default: one a core. 0 only with --listen.",
        "a whole number from 0 to 4096", value => value is >= 0 and <= MostWorkers);

    private readonly Option<bool> rootOnly =
        new("--root-only") { Description = "Solve the root LP with linking inequalities alone, and stop." };

    private readonly Option<double?> upperBound = NumberOption.Create<double>(
        "--upper-bound", "VALUE", "A known cost; only cheaper designs are sought.", "a cost, 0 or more", value => value >= 0);

    private readonly Option<string> start =
        new("--start") { HelpName = "RESULT.json", Description = "Start from the design of an earlier result." };

    private readonly Option<string> method = new Option<string>("--method")
    {
        HelpName = "NAME",
        Description = "auto (default), or one of the textbook methods bpc2, bpc1, bc and root-heuristic.",
    }.AcceptOnlyFromAmong([.. ResultFormat.Methods.Keys]);

    private readonly Option<int?> seed = NumberOption.Create<int>(
        "--seed", "N", "Seeds the heuristics. Default: 0.", "a 32-bit whole number", _ => true);

    private readonly Option<bool> deterministic = new("--deterministic")
    {
        Description = "Run the workers in virtual time, so that the run repeats exactly. --workers may then exceed the cores.",
    };

    private readonly Option<string> checkpoint = new("--checkpoint")
    {
        HelpName = "FILE",
        Description = "Save the search here, periodically and at every stop.",
    };

    private readonly Option<double?> checkpointEvery = NumberOption.Create<double>(
        "--checkpoint-every", "SECONDS", "The time between checkpoints. Default: 300.", "a number of seconds above 0", value =>
            value > 0);

    private readonly Option<string> resume = new("--resume")
    {
        HelpName = "FILE",
        Description = "Continue the search that this checkpoint holds. Without --checkpoint, it is saved to FILE.continued-N.",
    };

    private readonly PreferOption prefer = new();

    public void AddTo(Command command)
    {
        Option[] all =
        [
            timeLimit, nodeLimit, memoryLimit, gap, workers, rootOnly, upperBound, start, method, seed, deterministic,
            checkpoint, checkpointEvery, resume, prefer.Option,
        ];
        foreach (var option in all)
            command.Options.Add(option);
    }

    public string? StartOf(ParseResult parsed) => parsed.GetValue(start);

    /// <summary>The options, with <paramref name="earlier"/> as the result that <see cref="StartOf"/> names.</summary>
    public SolveOptions Read(ParseResult parsed, SolveResult? earlier)
    {
        if (parsed.GetValue(checkpointEvery) is not null && (parsed.GetValue(checkpoint) ?? parsed.GetValue(resume)) is null)
            throw new InputException("--checkpoint-every needs --checkpoint FILE");

        var defaults = new SolveOptions();
        return new SolveOptions
        {
            TimeLimit = Duration(parsed.GetValue(timeLimit)),
            NodeLimit = parsed.GetValue(nodeLimit),
            MemoryLimitMegabytes = parsed.GetValue(memoryLimit),
            Gap = parsed.GetValue(gap) ?? defaults.Gap,
            Workers = parsed.GetValue(workers),
            RootOnly = parsed.GetValue(rootOnly),
            UpperBound = parsed.GetValue(upperBound),
            Start = earlier,
            Method = parsed.GetValue(method) is { } name ? ResultFormat.Methods[name] : defaults.Method,
            Prefer = prefer.Read(parsed),
            Seed = parsed.GetValue(seed) ?? defaults.Seed,
            Deterministic = parsed.GetValue(deterministic),
            CheckpointPath = parsed.GetValue(checkpoint),
            CheckpointInterval = Duration(parsed.GetValue(checkpointEvery)) ?? defaults.CheckpointInterval,
            ResumePath = parsed.GetValue(resume),
        };
    }

    private static TimeSpan? Duration(double? seconds) =>
        seconds is { } value ? TimeSpan.FromSeconds(Math.Min(value, LongestSeconds)) : null;
}
