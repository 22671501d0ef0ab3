namespace NetDesign.Search;

/// <summary>What the user should hear about a run. A topic is noted once, since a fault can recur for days.</summary>
internal sealed class NoteBook
{
    private readonly HashSet<string> topics = [];
    private readonly List<string> lines = [];

    public IReadOnlyList<string> Lines => lines;

    public void Add(string line) => lines.Add(line);

    public void AddOnce(string topic, string line)
    {
        if (topics.Add(topic))
            Add(line);
    }
}
