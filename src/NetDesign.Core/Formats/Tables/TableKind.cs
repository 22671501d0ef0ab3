namespace NetDesign.Formats.Tables;

/// <summary>The columns of one kind of table.</summary>
/// <param name="Name">What the table lists, in the plural.</param>
/// <param name="Columns">A heading that fits two of them goes to the earlier, unless that has a better one.</param>
internal sealed record TableKind(string Name, Column[] Columns)
{
    private readonly HashSet<string> keys = [.. Columns.SelectMany(column => column.Keys)];

    /// <summary>How many of its columns a row must name to be the header.</summary>
    public int FewestColumns { get; init; } = 2;

    /// <summary>What a heading of this table may ask for, and is not solved.</summary>
    public IReadOnlyList<UnsolvedRequirement> Unsolved { get; init; } = [];

    /// <summary>Headings that mean something else than a column that they resemble, by their keys.</summary>
    public string[] Foreign { get; init; } = [];

    /// <summary>A cost column for each module size may stand in for the columns capacity and module_cost.</summary>
    public bool AllowsSizes { get; init; }

    public IEnumerable<string> Required => Columns.Where(column => column.IsRequired).Select(column => column.Name);

    /// <summary>The most literal reading of the heading that means something in this table, or null.</summary>
    public string? KeyOf(Heading heading) =>
        heading.Keys.FirstOrDefault(key => keys.Contains(key) || Unsolved.Any(each => each.HasKey(key)) || Foreign.Contains(key));

    /// <summary>What a heading that holds no column asks for, or null.</summary>
    public UnsolvedRequirement? RequirementOf(Heading heading) =>
        Unsolved.FirstOrDefault(each => heading.Keys.Any(each.HasKey)) ?? Unsolved.FirstOrDefault(each => each.HasWordsOf(heading));

    public Fit? FitOf(Heading heading, Column column) => KeyOf(heading) is { } key ? column.FitOf(key) : null;
}
