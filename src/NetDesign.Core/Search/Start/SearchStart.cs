using NetDesign.Jobs;
using NetDesign.Presolve;
using NetDesign.Search.Checkpoints;
using NetDesign.Search.Disk;
using NetDesign.Verification;

namespace NetDesign.Search;

/// <summary>All that a search begins with. Preparing it reads the checkpoint, checks the start design and presolves.</summary>
/// <param name="Options">As the user gave them.</param>
/// <param name="Clock">The search's clock.</param>
/// <param name="Timestamp">When preparing began, by that clock. The time limit runs from there.</param>
/// <param name="Disk">Without one, all open nodes stay in memory.</param>
/// <param name="Presolved">The user's network and the one to search.</param>
internal sealed record SearchStart(
    SolveOptions Options, TimeProvider Clock, long Timestamp, NodeDisk? Disk, PresolvedNetwork Presolved)
{
    public RunSettings Settings => SettingsOf(Options);

    public double? UpperBound => Options.UpperBound is double.PositiveInfinity ? null : Options.UpperBound;

    /// <summary>The search to go on with, made to suit this run's gap and upper bound.</summary>
    public Checkpoint? Earlier { get; private init; }

    /// <summary>The design to start from, in the network to search.</summary>
    public Design? Design { get; private init; }

    /// <summary>What rules out every design of a new search at a glance.</summary>
    public IReadOnlyList<string> Obstacles { get; private init; } = [];

    /// <summary>What the user should hear about this start.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>
    /// With <paramref name="presolve"/>, a new search by the default method works on a simpler network where there is one.
    /// What the search can do without is left undone once the time limit has passed.
    /// </summary>
    /// <exception cref="InputException">
    /// The start design or the checkpoint does not suit the network or the options.
    /// </exception>
    public static SearchStart Prepare(
        Network network, SolveOptions options, TimeProvider clock, NodeDisk? disk = null, bool presolve = false)
    {
        UnsolvedRules.Refuse(network, Uses.Solve);
        var (timestamp, settings) = (clock.GetTimestamp(), SettingsOf(options));
        var earlier = options.ResumePath is { } path ? CheckpointFile.Read(path, network, settings, disk) : null;
        var design = options.Start is null ? null : StartDesign.From(network, options.Start).Design;
        List<string> obstacles = earlier is null ? Reachability.Problems(network, IsLate) : [];

        // The root's LP and the thesis's methods are defined on the network as given.
        var mayPresolve = presolve && settings is { Method: SolveMethod.Auto, RootOnly: false } && obstacles.Count == 0;
        var presolved = earlier?.Presolved ?? (mayPresolve ? Presolve(network, design, IsLate) : PresolvedNetwork.Least(network));
        return new SearchStart(options, clock, timestamp, disk, presolved) { Obstacles = obstacles }.Resuming(earlier).From(design);

        bool IsLate() => clock.GetElapsedTime(timestamp) >= options.TimeLimit;
    }

    private static RunSettings SettingsOf(SolveOptions options) => new(options.Method, options.RootOnly, options.Gap);

    /// <summary>A design to start from counts for more than what presolve saves.</summary>
    private static PresolvedNetwork Presolve(Network original, Design? start, Func<bool> isLate) =>
        PresolvedNetwork.Of(original, isLate) is var simpler && (start is null || simpler.Reduce(start) is not null)
            ? simpler
            : PresolvedNetwork.Least(original);

    private SearchStart Resuming(Checkpoint? earlier)
    {
        if (earlier is null)
            return this;
        var (checkpoint, note) = Resumption.Of(earlier, Settings, UpperBound);
        return this with { Earlier = checkpoint, Notes = note is null ? Notes : [.. Notes, note] };
    }

    private SearchStart From(Design? design)
    {
        const string Unfit = "The design to start from was not used: its routes do not fit the checkpoint's presolved network.";
        if (design is null)
            return this;
        return Presolved.Reduce(design) is { } carried ? this with { Design = carried } : this with { Notes = [.. Notes, Unfit] };
    }
}
