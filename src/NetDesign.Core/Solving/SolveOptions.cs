namespace NetDesign;

/// <summary>The limits and choices of one run.</summary>
public sealed record SolveOptions
{
    /// <summary>The wall time of this run; null for no limit.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most search nodes to evaluate; null for no limit.</summary>
    public long? NodeLimit { get; init; }

    /// <summary>The most memory for this process, in megabytes; null takes it from the machine, its cgroup or Slurm.</summary>
    public long? MemoryLimitMegabytes { get; init; }

    /// <summary>Stop when (cost - bound) / cost is at most this.</summary>
    public double Gap { get; init; } = Tolerances.OptimalGap;

    /// <summary>Workers in this process; null for one a core.</summary>
    public int? Workers { get; init; }

    /// <summary>Solve the root LP with linking inequalities alone, and stop.</summary>
    public bool RootOnly { get; init; }

    /// <summary>A known cost. Only cheaper designs are sought.</summary>
    public double? UpperBound { get; init; }

    /// <summary>An earlier result for the same network, whose design is the first incumbent.</summary>
    public SolveResult? Start { get; init; }

    /// <summary>How search nodes are evaluated.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>Which routes the result takes. The purchases do not depend on it.</summary>
    public RoutePreference Prefer { get; init; }

    /// <summary>Seeds the heuristics. One worker with a node limit repeats exactly.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// Runs the workers in virtual time, so that the same network and options give the same design, bound and node count on
    /// one kind of processor. <see cref="Workers"/> may then exceed the cores. A run that the time limit stops need not repeat.
    /// </summary>
    public bool Deterministic { get; init; }

    /// <summary>Where to keep the state of the search; null for nowhere.</summary>
    public string? CheckpointPath { get; init; }

    /// <summary>The time between checkpoints. One is also written at every stop.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>
    /// A checkpoint of the same network to continue from. Without a <see cref="CheckpointPath"/>, a run that ends short of a
    /// proof saves its search beside this file, under a name that the result's notes give.
    /// </summary>
    public string? ResumePath { get; init; }
}
