namespace NetDesign.Formats.Csv;

/// <summary>The columns of one kind of table.</summary>
/// <param name="Table">What the table lists, for messages.</param>
/// <param name="Required">Columns that every row fills.</param>
/// <param name="Optional">Columns that may be absent or empty.</param>
/// <param name="Numeric">Those of both that hold numbers.</param>
internal sealed record CsvColumns(string Table, string[] Required, string[] Optional, string[] Numeric)
{
    public static CsvColumns Links { get; } = new(
        "links",
        ["from", "to", "capacity", "module_cost"],
        ["unit_cost", "id", "direction", "existing_capacity", "setup_cost", "max_modules"],
        ["capacity", "module_cost", "unit_cost", "existing_capacity", "setup_cost", "max_modules"]);

    public static CsvColumns Demands { get; } = new("demands", ["from", "to", "amount"], ["id"], ["amount"]);

    public IEnumerable<string> All => Required.Concat(Optional);

    /// <summary>A heading's letters and digits in lower case, without a unit in brackets: "Module cost (EUR)" gives "modulecost".</summary>
    public static string Key(string heading) =>
        string.Concat(heading.TakeWhile(letter => letter is not ('(' or '[')).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public string? Named(string heading) => Key(heading) is { Length: > 0 } key ? All.FirstOrDefault(column => Key(column) == key) : null;
}
