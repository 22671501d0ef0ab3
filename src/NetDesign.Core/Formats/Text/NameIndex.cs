namespace NetDesign.Formats.Text;

/// <summary>Numbers the names of one kind in the order in which they were added.</summary>
internal sealed class NameIndex(string kind)
{
    private const int MostCompared = 20_000;
    private readonly Dictionary<string, int> indices = [];

    public NameIndex(string kind, IEnumerable<string> names)
        : this(kind)
    {
        foreach (var name in names)
            Add(name);
    }

    /// <summary>The index of a name. An unknown one is refused, with the nearest as a suggestion.</summary>
    public int this[string name] => indices.TryGetValue(name, out var index)
        ? index
        : throw new InputException($"unknown {kind} {Names.Quote(name)}"
            + (Names.Nearest(name, indices.Keys.Take(MostCompared)) is { } nearest ? $"; did you mean {Names.Quote(nearest)}?" : ""));

    public bool Contains(string name) => indices.ContainsKey(name);

    public void RequireNew(string name)
    {
        if (string.IsNullOrEmpty(name))
            throw new InputException($"a {kind} has no name");
        if (Contains(name))
            throw new InputException($"{kind} {Names.Quote(name)} is defined twice");
    }

    public void Add(string name)
    {
        RequireNew(name);
        indices.Add(name, indices.Count);
    }
}
