using CsvHelper.Configuration.Attributes;

namespace NetDesign.Cli.Bench;

/// <summary>One run, and one line of the CSV file. Its columns are these properties, in snake case.</summary>
internal sealed record BenchRow
{
    /// <summary>The path from the CSV file's folder, so that a benchmark can be resumed from anywhere.</summary>
    public string Instance { get; init; } = "";

    public string Model { get; init; } = "";

    public string Method { get; init; } = "";

    public int Workers { get; init; }

    public double TimeLimit { get; init; }

    public bool RootOnly { get; init; }

    public string Group { get; init; } = "";

    public string Status { get; init; } = "";

    public double? Objective { get; init; }

    public double? Bound { get; init; }

    public double? RootBound { get; init; }

    /// <summary>1 without a design, and 0 for a proof that there is none.</summary>
    public double Gap => GapTo(Bound);

    /// <summary>From the root bound to this run's best design.</summary>
    public double? RootGap => RootBound is null && Status != "infeasible" ? null : GapTo(RootBound);

    public long? Nodes { get; init; }

    public double ProcessSeconds { get; init; }

    public double? SolveSeconds { get; init; }

    public double PeakMegabytes { get; init; }

    /// <summary>Empty, or what is wrong with the answer, or why there is none.</summary>
    public string Problem { get; init; } = "";

    /// <summary>The time within our solve at which it had a design.</summary>
    public double? FirstDesignSeconds { get; init; }

    public int Seed { get; init; }

    [Ignore]
    public (string, string, string, int, double, bool, int) Key => (Instance, Model, Method, Workers, TimeLimit, RootOnly, Seed);

    [Ignore]
    public string Name => $"{Path.GetFileName(Instance)} {Model}".TrimEnd();

    [Ignore]
    public bool IsPeer => Peer.Names.Contains(Method);

    [Ignore]
    public bool IsSolved => Status is "optimal" or "infeasible";

    /// <summary>The time that is compared. We pay for our whole process; a peer is not charged for the code around it, which is ours.</summary>
    [Ignore]
    public double Seconds => IsPeer ? SolveSeconds ?? ProcessSeconds : ProcessSeconds;

    private double GapTo(double? bound) => Status == "infeasible" ? 0 : SolveResult.GapOf(Objective, bound ?? 0) ?? 1;
}
