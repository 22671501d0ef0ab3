namespace NetDesign.Formats.Results;

/// <summary>The fixed words and values of the result file.</summary>
internal static class ResultFormat
{
    public const string Name = "netdesign-result";
    public const int Version = 1;

    /// <summary>JSON has no infinity. This number stands for it, so that scripts can always compare a bound.</summary>
    public const double Infinity = 1e308;

    public static IReadOnlyDictionary<string, Survivability> Survivabilities { get; } = new Dictionary<string, Survivability>
    {
        ["none"] = Survivability.None,
        ["links"] = Survivability.Links,
        ["sites"] = Survivability.Sites,
        ["links,sites"] = Survivability.Links | Survivability.Sites,
    };

    public static IReadOnlyDictionary<string, SolveMethod> Methods { get; } = new Dictionary<string, SolveMethod>
    {
        ["auto"] = SolveMethod.Auto,
        ["bpc2"] = SolveMethod.Bpc2,
        ["bpc1"] = SolveMethod.Bpc1,
        ["bc"] = SolveMethod.Bc,
        ["root-heuristic"] = SolveMethod.RootHeuristic,
    };

    public static string NameOf(SolveMethod method) => Methods.Single(name => name.Value == method).Key;

    public static string NameOf(Survivability survive) => Survivabilities.Single(name => name.Value == survive).Key;

    public static string NameOf(RouteRole role) => role == RouteRole.Working ? "working" : "backup";

    public static string NameOf(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "optimal",
        SolveStatus.GapLimit => "gap-limit",
        SolveStatus.TimeLimit => "time-limit",
        SolveStatus.NodeLimit => "node-limit",
        SolveStatus.MemoryLimit => "memory-limit",
        SolveStatus.Interrupted => "interrupted",
        SolveStatus.Infeasible => "infeasible",
        SolveStatus.Cutoff => "cutoff",
        SolveStatus.Exhausted => "exhausted",
        _ => throw new ArgumentOutOfRangeException(nameof(status)),
    };
}
