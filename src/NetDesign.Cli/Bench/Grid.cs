using NetDesign.Formats.Csv;
using NetDesign.Generation;

namespace NetDesign.Cli.Bench;

/// <summary>A grid of generated planners' networks, which shows at what size or shape of input the solver becomes weak.</summary>
internal static class Grid
{
    public static readonly string[] Forms = ["short", "full"];

    /// <summary>Each size both plain and survivable, and every other value of the full grid's axes at least twice.</summary>
    private static readonly Cell[] Short =
    [
        new(20, Traffic: 100), new(20, Traffic: 10_000, Direction: LinkDirection.Directed, Survives: true),
        new(20, HasSetupCosts: false, Direction: LinkDirection.Undirected, Survives: true),
        new(50), new(50, Traffic: 100, HasSetupCosts: false, Survives: true), new(50, Direction: LinkDirection.Directed),
        new(100, Survives: true), new(100, HasSetupCosts: false, Direction: LinkDirection.Undirected),
        new(200), new(200, Traffic: 10_000, HasSetupCosts: false, Direction: LinkDirection.Directed), new(200, Survives: true),
        new(500), new(500, Survives: true),
    ];

    private static IEnumerable<Cell> Full =>
        from towns in (int[])[20, 50, 100, 200, 500]
        from traffic in (int[])[1, 100, 10_000]
        from hasSetupCosts in (bool[])[true, false]
        from direction in Enum.GetValues<LinkDirection>()
        from survives in (bool[])[false, true]
        select new Cell(towns, traffic, hasSetupCosts, direction, survives);

    /// <summary>The cells of a form. Their networks are drawn into <paramref name="folder"/> when a run needs them.</summary>
    public static IEnumerable<BenchInstance> Instances(string form, string folder) =>
        (form == "short" ? Short : Full).Select(cell => new BenchInstance(Path.Combine(folder, cell.Name), new ReadOptions
        {
            DemandsPath = Path.Combine(folder, $"demands-{cell.Towns}.csv"),
            ScaleDemand = cell.Traffic == 1 ? null : cell.Traffic,
            Survive = cell.Survives ? Survivability.Links : null,
        })
        {
            Group = $"{cell.Towns} sites{(cell.Survives ? ", survivable" : "")}",
            Recipe = new TownsRecipe(cell.Towns, cell.Towns > 200 ? 20_000 : 40_000, cell.Direction, cell.HasSetupCosts),
        });

    public static void Draw(TownsRecipe recipe, BenchInstance cell) =>
        TownsWriter.Write(TownsGenerator.Generate(recipe), cell.Path, cell.Options.DemandsPath!);

    /// <summary>
    /// Whether a peer's model is small enough to be built in seconds: it has a flow for each scenario, origin and arc, and
    /// these networks have about four arcs a town. Beyond a million flows, a run only fills the memory.
    /// </summary>
    public static bool SuitsPeers(TownsRecipe recipe, ReadOptions options)
    {
        var arcs = 4.0 * recipe.Towns;
        var scenarios = options.Survive is null ? 1 : recipe.Direction == LinkDirection.Directed ? arcs : arcs / 2;
        return scenarios * recipe.Towns * arcs <= 1e6;
    }

    private sealed record Cell(
        int Towns, int Traffic = 1, bool HasSetupCosts = true, LinkDirection Direction = LinkDirection.Bidirected,
        bool Survives = false)
    {
        public string Name => $"towns-{Towns}-{Direction.ToString().ToLowerInvariant()}{(HasSetupCosts ? "" : "-no-setup")}.csv";
    }
}
