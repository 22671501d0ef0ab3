using System.Text.RegularExpressions;

namespace NetDesign.Formats.Tables;

/// <summary>Which cells make a column ask for something.</summary>
internal enum Asks
{
    /// <summary>Any cell that is not empty, a dash or one of the harmless values.</summary>
    WithAnyValue,

    /// <summary>Two cells that differ. A table that is all of one year is simply that year's.</summary>
    WithSeveralValues,

    /// <summary>Two cells that differ in rows with the same ends, as in a time series. Others may be mere remarks.</summary>
    WithSeveralValuesForOnePair,
}

/// <summary>Something that a column or a sheet can ask for and the solver cannot do, and the names that it goes by.</summary>
/// <param name="feature">Completes "netdesign does not solve".</param>
/// <param name="tables">The kinds of table in which the headings mean it, with commas.</param>
/// <param name="headings">Whole headings, with commas.</param>
/// <param name="words">A pattern for whole words anywhere in a heading, in lower case with single spaces.</param>
internal sealed class UnsolvedRequirement(string feature, string tables, string headings = "", string? words = null)
{
    private readonly HashSet<string> keys = KeysOf(headings);
    private readonly Lazy<Regex> pattern = new(() => WholeWords(words!));

    public string Feature => feature;

    public Asks Asks { get; init; }

    /// <summary>Values that ask for nothing more than the solver does anyway, with commas.</summary>
    public string Harmless { get; init; } = "";

    /// <summary>The headings are rivals of this column, so the user's own choice of it settles the matter.</summary>
    public string? RivalOf { get; init; }

    /// <summary>A pattern like that of the words, for the name of a sheet.</summary>
    public string? Sheets { get; init; }

    public bool AppliesTo(string kind) => KeysOf(tables).Contains(kind);

    public bool HasKey(string key) => keys.Contains(key);

    public bool HasWordsOf(Heading heading) => words is not null && pattern.Value.IsMatch(heading.PlainWords);

    public bool NamesSheet(string name) => Sheets is not null && WholeWords(Sheets).IsMatch(new Heading(0, name).PlainWords);

    public bool IsHarmless(string value) => Harmless.Split(", ").Contains(value, StringComparer.OrdinalIgnoreCase);

    private static HashSet<string> KeysOf(string list) =>
        [.. list.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(Heading.Key)];

    private static Regex WholeWords(string words) => new($@"\b({words})\b", RegexOptions.ExplicitCapture);
}
