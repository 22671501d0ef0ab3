namespace NetDesign;

/// <summary>What an instance file leaves open.</summary>
public sealed record ReadOptions
{
    /// <summary>For an SNDlib network, a model name such as <c>D-B-M-N-C-A-N-N</c> or a model file; null chooses one.</summary>
    public string? Model { get; init; }

    /// <summary>For a table of links or an SNDlib network, the demands: rows, supplies, a matrix, or an SNDlib file.</summary>
    public string? DemandsPath { get; init; }

    /// <summary>The most modules on any link; null for no limit. A link's own lower limit stays.</summary>
    public int? MaxModules { get; init; }

    /// <summary>Further demand tables, each of which must fit on its own.</summary>
    public IReadOnlyList<string> MoreDemandsPaths { get; init; } = [];

    /// <summary>
    /// The single failures to survive, beside those of the file's model. <see cref="Survivability.None"/> drops those
    /// too.
    /// </summary>
    public Survivability? Survive { get; init; }

    /// <summary>
    /// A table with the columns <c>failure</c> and <c>link</c>. Links that share a failure's name fail together.
    /// </summary>
    public string? FailuresPath { get; init; }

    /// <summary>The most to spend on modules and setup; null for no limit.</summary>
    public double? Budget { get; init; }

    /// <summary>A table with the column <c>period</c>, in time order, and optionally <c>scale</c> and <c>budget</c>.</summary>
    public string? PeriodsPath { get; init; }

    /// <summary>As <see cref="Requirements.DiscountRate"/>; null is 0.</summary>
    public double? DiscountRate { get; init; }

    /// <summary>Multiplies all demands; null is 1.</summary>
    public double? ScaleDemand { get; init; }

    /// <summary>The share of its capacity that a link's load may reach; null is 1.</summary>
    public double? MaxUtilisation { get; init; }

    /// <summary>The routing of the demands that state none; null is split.</summary>
    public RoutingMode? Routing { get; init; }

    /// <summary>The most links on a path, for the demands that state no limit of their own.</summary>
    public int? MaxHops { get; init; }

    /// <summary>The same for the sum of the links' lengths.</summary>
    public double? MaxLength { get; init; }

    /// <summary>The same for the sum of the links' latencies.</summary>
    public double? MaxLatency { get; init; }

    /// <summary>The protection of the demands that state none; null is reroute.</summary>
    public Protection? Protection { get; init; }

    /// <summary>Whether every demand also flows back, as in <see cref="Network.WithBothWays"/>.</summary>
    public bool BothWays { get; init; }

    /// <summary>
    /// A table with the columns <c>link</c> and <c>demand</c>, and any of <c>unit_cost</c>, <c>weight</c> and <c>limit</c>.
    /// </summary>
    public string? LinkDemandsPath { get; init; }

    /// <summary>A table of the modules that every link without any of its own offers.</summary>
    public string? ModulesPath { get; init; }

    /// <summary>A table of the sites' coordinates and their rules on transit.</summary>
    public string? SitesPath { get; init; }

    /// <summary>The direction of those links in a table that state none; null is directed, with a notice.</summary>
    public LinkDirection? Direction { get; init; }

    /// <summary>For a column's name, such as <c>from</c> or <c>demands.from</c>, the heading that holds it.</summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>The headings of columns to leave out.</summary>
    public IReadOnlyList<string>? IgnoredColumns { get; init; }

    /// <summary>For a kind of table, such as <c>demands</c>, the name of the sheet that holds it in a workbook.</summary>
    public IReadOnlyDictionary<string, string>? Sheets { get; init; }

    /// <summary>The names of a workbook's sheets to leave out.</summary>
    public IReadOnlyList<string>? IgnoredSheets { get; init; }

    /// <summary>
    /// '.' or ',': the mark that makes a number such as 1.500 in a table a fraction. Null leaves it to the table.
    /// </summary>
    public char? DecimalMark { get; init; }

    /// <summary>The columns come from a result, so other tables than its own need not have their headings.</summary>
    internal bool ColumnsAreRecorded { get; init; }

    /// <summary>The kinds of table whose sheet comes from a result, so that they may now come from another file.</summary>
    internal IReadOnlyList<string> RecordedSheets { get; init; } = [];

    /// <summary>The failures that a result recorded, which apply where the input lists none.</summary>
    internal IReadOnlyList<Formats.NamedFailure> RecordedFailures { get; init; } = [];

    /// <summary>The periods that a result recorded, which apply where the input has no table of them.</summary>
    internal IReadOnlyList<Period> RecordedPeriods { get; init; } = [];

    /// <summary>Receives a sentence for each choice that the reader made, such as the model.</summary>
    public Action<string>? OnNotice { get; init; }
}
