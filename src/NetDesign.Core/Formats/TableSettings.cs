namespace NetDesign.Formats;

/// <summary>What the user said about how to read the tables. A result records it, so that it need not be said again.</summary>
internal sealed record TableSettings(
    LinkDirection? Direction, char? DecimalMark, IReadOnlyDictionary<string, string>? Columns, IReadOnlyList<string>? IgnoredColumns)
{
    public static IReadOnlyDictionary<string, LinkDirection> Directions { get; } =
        Enum.GetValues<LinkDirection>().ToDictionary(direction => direction.ToString().ToLowerInvariant());

    public static IReadOnlyDictionary<string, char> DecimalMarks { get; } =
        new Dictionary<string, char> { ["point"] = '.', ["comma"] = ',' };

    public IReadOnlyDictionary<string, string>? Sheets { get; init; }

    public IReadOnlyList<string>? IgnoredSheets { get; init; }

    /// <summary>Null if the options say nothing of the kind.</summary>
    public static TableSettings? Of(ReadOptions options) =>
        options is { Direction: null, DecimalMark: null, Columns: null, IgnoredColumns: null, Sheets: null, IgnoredSheets: null }
            ? null
            : new(options.Direction, options.DecimalMark, options.Columns, options.IgnoredColumns)
            {
                Sheets = options.Sheets,
                IgnoredSheets = options.IgnoredSheets,
            };
}
