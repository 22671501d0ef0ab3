namespace NetDesign.Formats.Tables;

/// <summary>What the cells of a column hold. It decides which units may stand beside them.</summary>
internal enum Measure
{
    Text,

    /// <summary>A number with no unit.</summary>
    Number,

    /// <summary>A capacity or an amount of traffic.</summary>
    Flow,
    Money,
    Length,
    Delay,

    /// <summary>A latitude or longitude, which never reaches a thousand.</summary>
    Angle,
}

/// <summary>How well a heading names a column, best first.</summary>
internal enum Fit
{
    /// <summary>The column's own name, or the heading that the user chose for it.</summary>
    Exact,
    Usual,

    /// <summary>A word that people also use for other things, such as "name".</summary>
    Vague,
}

/// <summary>A column that a table may have, and the headings under which people keep it.</summary>
internal sealed record Column
{
    private readonly Dictionary<string, Fit> headings = [];

    /// <summary>Takes the usual and the vague headings as lists with commas.</summary>
    public Column(string name, Measure measure, string usual = "", string vague = "")
    {
        (Name, Measure) = (name, measure);
        foreach (var (list, fit) in new[] { (name, Fit.Exact), (usual, Fit.Usual), (vague, Fit.Vague) })
        {
            foreach (var heading in list.Split(',', StringSplitOptions.RemoveEmptyEntries))
                headings.TryAdd(Heading.Key(heading), fit);
        }
    }

    public string Name { get; }

    public Measure Measure { get; }

    public bool IsRequired { get; init; }

    /// <summary>Known, but of no use with the options given. It is skipped without a notice.</summary>
    public bool IsIdle { get; init; }

    /// <summary>Honest headings resemble its name, as "production" does "protection". Only one wrong letter counts as a slip.</summary>
    public bool HasLookalikes { get; init; }

    public IEnumerable<string> Keys => headings.Keys;

    public Fit? FitOf(string key) => headings.TryGetValue(key, out var fit) ? fit : null;
}
